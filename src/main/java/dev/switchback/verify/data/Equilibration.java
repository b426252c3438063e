package dev.switchback.verify.data;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.PatternMemo;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Sinkhorn's scaling of a table of squares, with one line for each function and each linear row. It
 * finds factors t_p and column sizes d_j such that t_p·square_pj/d_j averages 1 along every line
 * and column, so that neither a constraint's scale nor a column's shapes the metric.
 */
public final class Equilibration {
  private static final int PASSES = 20;

  /** A pass that moves no factor by this share is the last. */
  private static final double SETTLED = 1e-3;

  /** Of a larger constraint, evenly spaced rows with about this many entries are read. */
  private static final long ENTRIES = 200_000;

  private static final long KEPT_ENTRIES = 30_000;

  private record Sizes(double[] byColumn) {}

  private record Line(int[] columns, double[] squares) {
    void addTo(double[] sums, double factor) {
      for (int k = 0; k < columns.length; k++) {
        sums[columns[k]] += factor * squares[k];
      }
    }

    void count(int[] counts) {
      for (int column : columns) {
        counts[column]++;
      }
    }

    double dot(double[] weights) {
      double sum = 0;
      for (int k = 0; k < columns.length; k++) {
        sum += squares[k] * weights[columns[k]];
      }
      return sum;
    }
  }

  private final List<Line> lines = new ArrayList<>();

  private final double[] sizes;

  public Equilibration(int dimension) {
    sizes = new double[dimension];
  }

  /** Adds one line, with a square for each selected variable. */
  public void add(double[] squares, Selection over) {
    int[] columns = new int[squares.length];
    double[] used = new double[squares.length];
    int count = 0;
    for (int k = 0; k < squares.length; k++) {
      columns[count] = over.index(k);
      used[count] = squares[k];
      count += squares[k] > 1e-290 && squares[k] < 1e290 ? 1 : 0;
    }
    lines.add(new Line(Arrays.copyOf(columns, count), Arrays.copyOf(used, count)));
  }

  /** Adds a line for each row. */
  public void addRows(Matrix matrix, Selection over) {
    int[] columns = new int[matrix.columns()];
    double[] squares = new double[matrix.columns()];
    int[] count = new int[1];
    for (int i = 0; i < matrix.rows(); i += (int) (1 + matrix.entries() / ENTRIES)) {
      count[0] = 0;
      matrix.forEachEntry(
          i,
          (j, value) -> {
            columns[count[0]] = over.index(j);
            squares[count[0]++] = Math.max(1e-200, Math.min(1e200, value * value));
          });
      lines.add(new Line(Arrays.copyOf(columns, count[0]), Arrays.copyOf(squares, count[0])));
    }
  }

  /**
   * Drops the lines with one entry in a column that a longer line has too. They fit any d, and
   * would only slow the iteration, so that a large coefficient stayed unbalanced.
   */
  void dropSingletons() {
    int[] compared = new int[sizes.length];
    lines.stream().filter(line -> line.columns.length > 1).forEach(line -> line.count(compared));
    lines.removeIf(line -> line.columns.length == 1 && compared[line.columns[0]] > 0);
  }

  /** d once it is solved, or 0 for a column that no line has. */
  public double size(int column) {
    return sizes[column];
  }

  /** The column sizes. A small table's are kept, since a model's next call often has the same. */
  double[] sizes(PatternMemo memo) {
    Supplier<Sizes> solved =
        () -> {
          solve();
          return new Sizes(sizes);
        };
    long entries = lines.stream().mapToLong(line -> line.columns.length).sum();
    if (entries > KEPT_ENTRIES) {
      return solved.get().byColumn();
    }
    IntBuffer content = IntBuffer.allocate(1 + lines.size() + 3 * (int) entries).put(sizes.length);
    for (Line line : lines) {
      content.put(line.columns.length).put(line.columns);
      for (double square : line.squares) {
        long bits = Double.doubleToRawLongBits(square);
        content.put((int) bits).put((int) (bits >>> Integer.SIZE));
      }
    }
    return memo.get(Sizes.class, solved, content.array()).byColumn();
  }

  /** Finds the column sizes, and returns each line's factor in the order of adding. */
  public double[] solve() {
    // Starting from equal lines makes the result independent of each line's units.
    double[] factors =
        lines.stream()
            .mapToDouble(line -> line.squares.length / Vectors.sum(line.squares))
            .toArray();
    int[] counts = new int[sizes.length];
    lines.forEach(line -> line.count(counts));
    double[] inverses = new double[sizes.length];
    double change = 1;
    for (int pass = 0; pass < (lines.size() == 1 ? 1 : PASSES) && !(change < SETTLED); pass++) {
      Arrays.fill(sizes, 0);
      for (int p = 0; p < factors.length; p++) {
        lines.get(p).addTo(sizes, factors[p]);
      }
      average(counts, inverses);
      change = 0;
      for (int p = 0; p < factors.length; p++) {
        double sum = lines.get(p).dot(inverses);
        double next = sum > 0 ? lines.get(p).columns.length / sum : 0;
        change = Math.max(change, sum > 0 ? Math.abs(next / factors[p] - 1) : 0);
        factors[p] = next;
      }
    }
    return factors;
  }

  private void average(int[] counts, double[] inverses) {
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] /= Math.max(1, counts[j]);
      inverses[j] = 1 / sizes[j];
    }
  }
}
