package dev.switchback.format.cbf;

import dev.switchback.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Σ values[k]·x[columns[k]] + constant. A column may come twice, and then counts as the sum. */
record AffineRow(int[] columns, double[] values, double constant) {

  static AffineRow variable(int column) {
    return new AffineRow(new int[] {column}, new double[] {1}, 0);
  }

  static AffineRow of(Matrix matrix, int row, double constant) {
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    matrix.forEachEntry(
        row,
        (column, value) -> {
          columns.add(column);
          values.add(value);
        });
    return new AffineRow(columns.build().toArray(), values.build().toArray(), constant);
  }

  static AffineRow sum(List<AffineRow> rows) {
    return new AffineRow(
        rows.stream().flatMapToInt(row -> Arrays.stream(row.columns)).toArray(),
        rows.stream().flatMapToDouble(row -> Arrays.stream(row.values)).toArray(),
        rows.stream().mapToDouble(AffineRow::constant).sum());
  }

  AffineRow times(double factor) {
    return new AffineRow(
        columns, Arrays.stream(values).map(value -> factor * value).toArray(), factor * constant);
  }

  AffineRow minus(AffineRow other) {
    return sum(List.of(this, other.times(-1)));
  }
}
