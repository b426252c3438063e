package dev.switchback.method.conic;

import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A growing list of matrix entries. Repeats stand for their sum. */
public final class Triplets {
  private int[] rows = new int[64];
  private int[] columns = new int[64];
  private double[] values = new double[64];
  private int size;

  public void add(int row, int column, double value) {
    if (size == rows.length) {
      expect(size);
    }
    rows[size] = row;
    columns[size] = column;
    values[size++] = value;
  }

  /** Makes room for so many more entries. */
  public void expect(long more) {
    if (size + more > rows.length) {
      int capacity = Math.toIntExact(Math.max(size + more, size + size / 2L));
      rows = Arrays.copyOf(rows, capacity);
      columns = Arrays.copyOf(columns, capacity);
      values = Arrays.copyOf(values, capacity);
    }
  }

  /** Drops the entries at the chosen positions, and frees their room. */
  public void removeIf(IntPredicate chosen) {
    int[] kept = IntStream.range(0, size).filter(chosen.negate()).toArray();
    rows = Arrays.stream(kept).map(k -> rows[k]).toArray();
    columns = Arrays.stream(kept).map(k -> columns[k]).toArray();
    values = Vectors.pick(values, kept);
    size = kept.length;
    expect(64);
  }

  /** Receives the entries of a matrix. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int row, int column, double value);
  }

  public void forEach(Visitor visitor) {
    for (int k = 0; k < size; k++) {
      visitor.visit(rows[k], columns[k], values[k]);
    }
  }

  public SparseMatrix toMatrix(int height, int width) {
    return SparseMatrix.ofTriplets(
        height, width, Arrays.copyOf(rows, size), Arrays.copyOf(columns, size), values);
  }

  public int size() {
    return size;
  }

  /** The list's own array, valid until the next entry is added. So are the next two. */
  public int[] rows() {
    return rows;
  }

  public int[] columns() {
    return columns;
  }

  public double[] values() {
    return values;
  }

  /** out += Mx. */
  void multiply(double[] x, double[] out) {
    for (int k = 0; k < size; k++) {
      out[rows[k]] += values[k] * x[columns[k]];
    }
  }

  /** out += Mᵀz. */
  void multiplyTransposed(double[] z, double[] out) {
    for (int k = 0; k < size; k++) {
      out[columns[k]] += values[k] * z[rows[k]];
    }
  }
}
