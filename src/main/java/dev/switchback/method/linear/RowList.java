package dev.switchback.method.linear;

import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.method.conic.Triplets;
import java.util.Arrays;

/** A growing list of rows atLeast ≤ ⟨a, x⟩ ≤ atMost. Repeated entries stand for their sum. */
public final class RowList {
  private final Triplets entries = new Triplets();
  private double[] atLeast = new double[16];
  private double[] atMost = new double[16];
  private int size;

  /** Adds an empty row, and returns its number. */
  public int add(double least, double most) {
    if (size == atLeast.length) {
      atLeast = Arrays.copyOf(atLeast, 2 * size);
      atMost = Arrays.copyOf(atMost, 2 * size);
    }
    atLeast[size] = least;
    atMost[size] = most;
    return size++;
  }

  public void set(int row, int column, double value) {
    if (value != 0) {
      entries.add(row, column, value);
    }
  }

  /** Adds one of the program's rows, times a factor above 0. */
  public int copy(LinearProgram program, int i, double factor) {
    int row = add(factor * program.atLeast()[i], factor * program.atMost()[i]);
    program.matrix().forEachEntry(i, (j, value) -> set(row, j, factor * value));
    return row;
  }

  public void copyAll(LinearProgram program) {
    for (int i = 0; i < program.rows(); i++) {
      copy(program, i, 1);
    }
  }

  public int size() {
    return size;
  }

  public SparseMatrix matrix(int columns) {
    return matrix(entries, size, columns);
  }

  public double[] atLeast() {
    return Arrays.copyOf(atLeast, size);
  }

  public double[] atMost() {
    return Arrays.copyOf(atMost, size);
  }

  /** The program with these rows in place of its own. */
  public LinearProgram in(LinearProgram program) {
    return program.withRows(matrix(program.columns()), atLeast(), atMost());
  }

  static SparseMatrix matrix(Triplets entries, int rows, int columns) {
    return SparseMatrix.ofTriplets(
        rows,
        columns,
        Arrays.copyOf(entries.rows(), entries.size()),
        Arrays.copyOf(entries.columns(), entries.size()),
        Arrays.copyOf(entries.values(), entries.size()));
  }
}
