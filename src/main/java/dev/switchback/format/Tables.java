package dev.switchback.format;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.Signatures;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.ZipArchive;
import dev.switchback.format.csv.CsvFile;
import dev.switchback.format.excel.WorkbookFile;
import dev.switchback.format.json.JsonFile;
import dev.switchback.format.npy.NpyFile;
import dev.switchback.format.npy.NpzFile;
import dev.switchback.format.parquet.ParquetFile;
import dev.switchback.format.sparse.LibsvmFile;
import dev.switchback.format.sparse.MatrixMarketFile;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;

/** Reads a table in whichever format its content shows. */
public final class Tables {
  private Tables() {}

  /**
   * Gives the file's rows to the sink. A refusal may still follow some rows, which are then void.
   */
  public static Table read(InputStream file, ReadOptions options, ReadLimits limits, RowSink sink)
      throws IOException {
    try (SpooledInput spool = new SpooledInput(file)) {
      return read(spool, options, limits, () -> new TableBuilder(sink), true);
    }
  }

  /**
   * Reads a file, or the one inside it.
   *
   * @param tables gives a fresh builder for each attempt
   * @param outermost false inside an archive, where no further one is opened
   */
  private static Table read(
      SpooledInput spool,
      ReadOptions options,
      ReadLimits limits,
      Supplier<TableBuilder> tables,
      boolean outermost)
      throws IOException {
    Format given = options.format();
    byte[] head = spool.head();
    if (ZipArchive.begins(head)) {
      try (ZipArchive archive = new ZipArchive(spool, limits)) {
        return outermost && !WorkbookFile.holds(archive) && !NpzFile.holds(archive)
            ? readZipped(archive, options, limits, tables)
            : readParts(archive, options, limits, tables.get());
      }
    } else if (given == Format.NPY || (given == null && NpyFile.begins(head))) {
      options.refuseUnused(Format.NPY);
      return NpyFile.read(spool, options, limits, tables.get());
    } else if (given == Format.PARQUET || (given == null && ParquetFile.begins(head))) {
      options.refuseUnused(Format.PARQUET);
      return ParquetFile.read(spool, options, limits, tables.get());
    }
    Signatures.refuseBinary(head);
    if (given == Format.XLSX || given == Format.NPZ) {
      throw Refusals.invalid(
          "The file is no ZIP archive, as .xlsx and .npz files are. Leave 'format' out.");
    }
    return TextFile.read(
        spool, options.encoding(), text -> read(text, options, limits, tables.get()));
  }

  private static Table read(
      TextFile text, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    table.readWith("encoding", text.encoding().name());
    if (text.guessed()) {
      table.warn(
          "The file is not UTF-8, and was read in the Western code page windows-1252. If its letters look wrong, give 'encoding'.");
    }
    String start = text.start();
    Signatures.requireText(start, options.delimiter());
    Format format = options.format() == null ? Signatures.recognise(start) : options.format();
    options.refuseUnused(format);
    return switch (format) {
      case JSON -> JsonFile.read(text, options, limits, table);
      case LIBSVM -> LibsvmFile.read(text, options, limits, table);
      case MATRIX_MARKET -> MatrixMarketFile.read(text, limits, table);
      default -> CsvFile.read(text, options, limits, table);
    };
  }

  private static Table readZipped(
      ZipArchive archive, ReadOptions options, ReadLimits limits, Supplier<TableBuilder> tables)
      throws IOException {
    String name = archive.onlyTable();
    try (InputStream entry = archive.openWhole(name);
        SpooledInput spool = new SpooledInput(entry)) {
      // Only the end shows a wrong checksum, and a reader may stop before it.
      spool.length(Long.MAX_VALUE);
      Supplier<TableBuilder> noting =
          () -> {
            TableBuilder table = tables.get();
            if (archive.files().size() > 1) {
              table.warn(
                  "Only %s was read. The archive's other files seem to be notes."
                      .formatted(Spelling.quote(name)));
            }
            return table;
          };
      return read(spool, options, limits, noting, false);
    }
  }

  private static Table readParts(
      ZipArchive archive, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    Format found = NpzFile.holds(archive) ? Format.NPZ : Format.XLSX;
    Format format = options.format() == null ? found : options.format();
    if (format != Format.NPZ && format != Format.XLSX) {
      throw Refusals.invalid(
          "The file is a ZIP archive, as Excel workbooks and .npz files are. Leave 'format' out.");
    }
    options.refuseUnused(format);
    return format == Format.NPZ
        ? NpzFile.read(archive, limits, table)
        : WorkbookFile.read(archive, options, limits, table);
  }
}
