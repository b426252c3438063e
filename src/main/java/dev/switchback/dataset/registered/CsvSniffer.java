package dev.switchback.dataset.registered;

import dev.switchback.format.Delimiters;
import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.RowSink;
import dev.switchback.format.Table;
import dev.switchback.format.Tables;
import dev.switchback.format.common.ZipArchive;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.TableFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds how a registered table's CSV files are written, from the start of the first, as an upload
 * would.
 */
final class CsvSniffer {
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final int LEAST_LINE_BYTES = 1 << 12;

  static final RowSink NOWHERE =
      new RowSink() {
        @Override
        public void dense(double[] row) {}

        @Override
        public void sparse(int[] columns, double[] values, int count) {}
      };

  private CsvSniffer() {}

  /** The table that the sample holds. Refuses what only an upload's reader can read. */
  static Table sample(
      Cluster cluster, Listing listing, FolderKeys keys, ReadOptions options, ReadLimits limits)
      throws IOException {
    byte[] head = cluster.head(listing.files().get(0).path(), SAMPLE_BYTES);
    boolean whole = head.length < SAMPLE_BYTES;
    // Rows of totals are looked for later, among all the cells.
    ReadOptions own =
        new ReadOptions(
            options.format(),
            options.encoding(),
            options.delimiter(),
            options.decimalComma(),
            options.header(),
            null,
            Set.of(),
            Boolean.FALSE,
            inFiles(options.text(), keys),
            List.of(),
            options.missing(),
            null,
            null,
            List.of(),
            null,
            List.of(),
            null,
            null);
    Table table =
        Tables.read(
            new ByteArrayInputStream(head, 0, whole ? head.length : wholeLines(head)),
            own,
            limits,
            NOWHERE);
    Map<String, String> reading = table.reading();
    if (table.format() != Format.CSV || ZipArchive.begins(head)) {
      throw RemoteFailure.invalid(
          "Only Parquet and CSV can be registered by uri. Upload this file, or convert it.");
    } else if (!reading.getOrDefault("skip", "0").equals("0")
        || reading.containsKey("headerRows")) {
      throw plain("lines above the table, or a header of several rows");
    } else if ("space".equals(reading.get("delimiter"))) {
      throw plain("runs of spaces between cells");
    } else if (!Arrays.equals("\n".getBytes(encoding(table)), new byte[] {'\n'})) {
      throw plain("UTF-16 or UTF-32");
    }
    return table;
  }

  private static List<String> inFiles(List<String> columns, FolderKeys keys) {
    return columns.stream().filter(name -> !keys.has(name)).toList();
  }

  private static RemoteFailure plain(String found) {
    return RemoteFailure.invalid(
        "The first file has %s, which Spark's reader does not take. Write the table as Parquet or as plain CSV, or upload it."
            .formatted(found));
  }

  /** The length up to the last line end outside quotes, or else up to the last one. */
  private static int wholeLines(byte[] head) {
    int last = 0;
    int outside = 0;
    boolean quoted = false;
    for (int k = 0; k < head.length; k++) {
      quoted ^= head[k] == '"';
      last = head[k] == '\n' || head[k] == '\r' ? k + 1 : last;
      outside = quoted ? outside : last;
    }
    return outside > head.length / 2 ? outside : last;
  }

  private static Charset encoding(Table sample) {
    return Charset.forName(sample.reading().getOrDefault("encoding", "UTF-8"));
  }

  static TableFiles.Csv layout(Table sample, boolean multiLine) {
    char delimiter =
        Delimiters.parse(sample.reading().getOrDefault("delimiter", "comma")).orElseThrow();
    return new TableFiles.Csv(
        sample.columns(),
        delimiter,
        sample.header() != null,
        multiLine,
        encoding(sample).name(),
        "comma".equals(sample.reading().get("decimal")));
  }

  /** Spark takes each file's columns by position, so a file with other names would be misread. */
  static void requireOneHeader(Cluster cluster, Listing listing, Table sample) {
    List<Listing.Entry> files = listing.files();
    String header = firstLine(cluster.head(files.get(0).path(), SAMPLE_BYTES), sample);
    for (Listing.Entry file : files.subList(1, files.size())) {
      String own =
          firstLine(cluster.head(file.path(), LEAST_LINE_BYTES + 4 * header.length()), sample);
      if (!own.equals(header)) {
        throw RemoteFailure.invalid(
            "The first line of %s differs from that of %s. Give every file the same header, or move this one out of the folder."
                .formatted(file.path(), files.get(0).path()));
      }
    }
  }

  private static String firstLine(byte[] head, Table sample) {
    return new String(head, encoding(sample))
        .lines()
        .findFirst()
        .orElse("")
        .replaceAll("[\uFEFF\"]", "");
  }
}
