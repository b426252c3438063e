package dev.switchback.dataset;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column's finite numbers. The figures are null if it has none, as a text or date column has. */
record ColumnSummary(
    String name,
    @Nullable Double min,
    @Nullable Double max,
    @Nullable Double mean,
    @Schema(description = "Whether it holds exactly two numbers, as two classes do")
        boolean twoValued) {

  static List<ColumnSummary> of(StoredDataset dataset) {
    Table table = dataset.table();
    Tally[] tallies =
        Stream.generate(Tally::new)
            .limit(Math.min(table.columns(), Dataset.MOST_COLUMNS))
            .toArray(Tally[]::new);
    dataset.scan(
        table.rows(),
        (chunk, i, row) -> {
          for (int entry = chunk.start()[i]; entry < chunk.start()[i + 1]; entry++) {
            int column = chunk.column(i, entry);
            if (column < tallies.length) {
              tallies[column].add(chunk.values()[entry], 1);
            }
          }
        });
    return IntStream.range(0, tallies.length).mapToObj(j -> of(table, j, tallies[j])).toList();
  }

  private static ColumnSummary of(Table table, int column, Tally tally) {
    // A sparse table leaves its zeros out.
    tally.add(0, table.rows() - tally.cells);
    return tally.numbers == 0 || table.levels().containsKey(column)
        ? new ColumnSummary(table.name(column), null, null, null, false)
        : new ColumnSummary(
            table.name(column),
            tally.min,
            tally.max,
            tally.mean,
            tally.min < tally.max && !tally.hasThird);
  }

  private static final class Tally {
    private long cells;
    private long numbers;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;
    private double mean;
    private boolean hasThird;

    void add(double value, long times) {
      cells += times;
      if (times > 0 && Double.isFinite(value)) {
        hasThird |= min < max && value != min && value != max;
        min = Math.min(min, value);
        max = Math.max(max, value);
        numbers += times;
        double share = (double) times / numbers;
        mean = (1 - share) * mean + share * value;
      }
    }
  }
}
