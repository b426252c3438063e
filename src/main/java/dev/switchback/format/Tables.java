package dev.switchback.format;

import dev.switchback.format.common.Signatures;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.csv.CsvFile;
import dev.switchback.format.npy.NpyFile;
import dev.switchback.format.sparse.LibsvmFile;
import dev.switchback.format.sparse.MatrixMarketFile;
import dev.switchback.format.text.TextFile;
import java.io.IOException;
import java.io.InputStream;

/** Reads a table in whichever format its content shows. */
public final class Tables {
  private Tables() {}

  /**
   * Checks the whole file, and then gives its rows to the sink. Only a doubtful last row is refused
   * after that.
   */
  public static Table read(InputStream file, ReadOptions options, ReadLimits limits, RowSink sink)
      throws IOException {
    try (SpooledInput spool = new SpooledInput(file)) {
      Format given = options.format();
      if (given == Format.NPY || (given == null && NpyFile.begins(spool.head()))) {
        options.refuseUnused(Format.NPY);
        return NpyFile.read(spool, limits, new TableBuilder(sink));
      }
      Signatures.refuseBinary(spool.head());
      return TextFile.read(
          spool, options.encoding(), text -> read(text, options, limits, new TableBuilder(sink)));
    }
  }

  private static Table read(
      TextFile text, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    table.readWith("encoding", text.encoding().name());
    if (text.guessed()) {
      table.warn(
          "The file is not UTF-8, and was read in the Western code page windows-1252. If its letters look wrong, give 'encoding'.");
    }
    Format format =
        options.format() == null ? Signatures.recognise(text.start()) : options.format();
    options.refuseUnused(format);
    return switch (format) {
      case LIBSVM -> LibsvmFile.read(text, options, limits, table);
      case MATRIX_MARKET -> MatrixMarketFile.read(text, limits, table);
      default -> CsvFile.read(text, options, limits, table);
    };
  }
}
