package dev.switchback.dataset;

import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.RowSink;
import dev.switchback.format.Table;
import dev.switchback.format.Tables;
import dev.switchback.problem.ProblemException;
import dev.switchback.table.Dates;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A file read without the service, with every cell at hand. */
record Cells(Table table, List<double[]> rows) {
  static final ReadLimits LIMITS =
      new ReadLimits(1_000_000, 1000, 1000, 50_000_000, 10_000, Cells::reserve, 1 << 28);

  /** Stands for the memory budget of a small service. */
  private static void reserve(long bytes) {
    if (bytes > 1 << 28) {
      throw new ProblemException(
          ProblemException.Kind.TOO_LARGE, "", "This needs more memory than there is.");
    }
  }

  static Cells of(byte[] file) {
    return of(file, LIMITS);
  }

  static Cells of(byte[] file, ReadLimits limits) {
    List<double[]> rows = new ArrayList<>();
    RowSink sink =
        new RowSink() {
          @Override
          public void dense(double[] row) {
            rows.add(row.clone());
          }

          @Override
          public void sparse(int[] columns, double[] values, int count) {
            rows.add(Arrays.copyOf(values, count));
          }
        };
    try {
      return new Cells(
          Tables.read(new ByteArrayInputStream(file), ReadOptions.NONE, limits, sink), rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] resource(String name) {
    try (InputStream in = Cells.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Doubles for numbers, ISO strings for dates, strings for text, and null for missing cells. */
  List<Object> column(String name) {
    int j = table.header().indexOf(name);
    return rows.stream().map(row -> Double.isNaN(row[j]) ? null : cell(j, row[j])).toList();
  }

  List<List<Object>> byRow() {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.length)
                    .mapToObj(j -> Double.isNaN(row[j]) ? null : cell(j, row[j]))
                    .toList())
        .toList();
  }

  private Object cell(int j, double value) {
    return switch (table.kind(j)) {
      case NUMBER -> value;
      case DATE -> Dates.format(value);
      case TEXT -> table.levels().get(j).get((int) value);
    };
  }
}
