package dev.switchback.format;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.Signatures;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.ZipArchive;
import dev.switchback.format.csv.CsvFile;
import dev.switchback.format.excel.WorkbookFile;
import dev.switchback.format.npy.NpyFile;
import dev.switchback.format.npy.NpzFile;
import dev.switchback.format.parquet.ParquetFile;
import dev.switchback.format.sparse.LibsvmFile;
import dev.switchback.format.sparse.MatrixMarketFile;
import dev.switchback.format.text.TextFile;
import java.io.IOException;
import java.io.InputStream;

/** Reads a table in whichever format its content shows. */
public final class Tables {
  private Tables() {}

  /**
   * Gives the file's rows to the sink. A refusal may still follow some rows, which are then void.
   */
  public static Table read(InputStream file, ReadOptions options, ReadLimits limits, RowSink sink)
      throws IOException {
    try (SpooledInput spool = new SpooledInput(file)) {
      Format given = options.format();
      TableBuilder table = new TableBuilder(sink);
      byte[] head = spool.head();
      if (given == Format.NPY || (given == null && NpyFile.begins(head))) {
        options.refuseUnused(Format.NPY);
        return NpyFile.read(spool, options, limits, table);
      } else if (given == Format.PARQUET || (given == null && ParquetFile.begins(head))) {
        options.refuseUnused(Format.PARQUET);
        return ParquetFile.read(spool, options, limits, table);
      } else if (given == Format.XLSX
          || given == Format.NPZ
          || (given == null && ZipArchive.begins(head))) {
        return readArchive(spool, options, limits, table);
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

  private static Table readArchive(
      SpooledInput spool, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    if (!ZipArchive.begins(spool.head())) {
      Signatures.refuseBinary(spool.head());
      throw Refusals.invalid(
          "The file is no ZIP archive, as .xlsx and .npz files are. Leave 'format' out.");
    }
    try (ZipArchive archive = new ZipArchive(spool, limits)) {
      boolean sparse =
          options.format() == null ? NpzFile.holds(archive) : options.format() == Format.NPZ;
      options.refuseUnused(sparse ? Format.NPZ : Format.XLSX);
      return sparse
          ? NpzFile.read(archive, limits, table)
          : WorkbookFile.read(archive, options, limits, table);
    }
  }
}
