package dev.switchback.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.dataset.registered.Registration;
import dev.switchback.dataset.registered.Surveyor;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.remote.LoopCluster;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Fold;
import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Location;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.json.JsonMapper;

/**
 * A table gives the same cells in every format, uploaded or registered. SparkIT adds Parquet on
 * Spark.
 */
class SameCellsTest {
  private final Cluster cluster = new LoopCluster();

  @TempDir Path root;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("tables", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyWayGivesTheSameCells(int seed) throws IOException {
    RandomTable table = new RandomTable(seed, 4 + seed % 20 * 3);
    List<String> lines = new String(table.csv(), UTF_8).lines().toList();
    Files.write(root.resolve("1.csv"), lines.subList(0, 3));
    Files.writeString(
        root.resolve("2.csv"),
        lines.get(0) + "\n" + String.join("\n", lines.subList(3, lines.size())));
    Surveyor.Found found = new Surveyor(cluster, folder(), ReadOptions.NONE, Cells.LIMITS).survey();
    String stored = JsonMapper.shared().writeValueAsString(found.registration());
    Map.of(
            "CSV", Cells.of(table.csv()),
            "workbook", Cells.of(table.workbook()),
            "Parquet", Cells.of(table.parquet()),
            "JSON", Cells.of(table.jsonLines()),
            "ZIP", Cells.of(Workbook.zip(Map.of("t/t.xlsx", table.workbook()))),
            "registered", scan(found.table(), stored))
        .forEach(
            (way, cells) -> {
              assertThat(cells.table().header()).as(way).isEqualTo(table.names());
              assertThat(cells.byRow()).as(way).isEqualTo(table.expected());
              for (int j = 0; j < table.names().size(); j++) {
                Table.Gap gap = cells.table().gaps().get(j);
                assertThat(cells.column(table.names().get(j)))
                    .filteredOn(cell -> cell == null)
                    .hasSize(gap == null ? 0 : gap.count());
              }
            });
  }

  /** The description and the registration are as release 0.2.0 stored them. */
  @Test
  void anEarlierRegistrationKeepsItsCells() throws IOException {
    Files.writeString(
        root.resolve("1.csv"), "n;k;d\n1,5;a\u00A0;2024-01-31\ninf;b;2024-02-01 09:30\n");
    String description =
        """
        {"format": "CSV", "rows": 2, "columns": 3, "sparse": false, "entries": 6, "header": ["n", "k", "d"],
         "levels": {"1": ["a\u00A0", "b"], "2": []}, "gaps": {"0": {"count": 1, "row": -1, "line": 0, "text": ""}},
         "reading": {}, "warnings": [], "dates": {"2": []}, "counters": []}""";
    String registration =
        """
        {"uri": "", "fingerprint": "", "markers": ["NA", "inf"], "csv": {"columns": 3, "delimiter": ";",
         "header": true, "multiLine": false, "encoding": "UTF-8", "decimalComma": true}}""";
    assertThat(scan(JsonMapper.shared().readValue(description, Table.class), registration).byRow())
        .hasToString("[[1.5, a\u00A0, 2024-01-31], [null, b, 2024-02-01T09:30:00]]");
  }

  private Folder folder() {
    Location location = Location.parse(root.toString());
    return new Folder(location, List.of(location));
  }

  private Cells scan(Table table, String stored) {
    Registration registration = JsonMapper.shared().readValue(stored, Registration.class);
    Map<Integer, TableColumn> columns = new TreeMap<>();
    for (int j = 0; j < table.columns(); j++) {
      columns.put(
          j,
          new TableColumn(
              table.name(j), table.kind(j), table.levels().getOrDefault(j, List.of()), 0));
    }
    TableScan scan =
        new TableScan(
            new TableFiles(folder(), "", registration.csv()),
            columns,
            registration.rules(table),
            7);
    return new Cells(
        table, List.of(cluster.scan(scan, new AllRows(table.columns()), Cluster.UNINTERRUPTED)));
  }

  private record AllRows(int width) implements Fold<Batch, double[][]> {
    @Override
    public double[][] over(Iterator<Batch> batches, int partition) {
      List<double[]> rows = new ArrayList<>();
      batches.forEachRemaining(
          batch ->
              IntStream.range(0, batch.rows())
                  .forEach(
                      i ->
                          rows.add(
                              IntStream.range(0, width)
                                  .mapToDouble(j -> batch.stored(j)[i])
                                  .toArray())));
      return rows.toArray(double[][]::new);
    }

    @Override
    public double[][] merge(double[][] one, double[][] other) {
      return Stream.concat(Stream.of(one), Stream.of(other)).toArray(double[][]::new);
    }
  }
}
