package dev.switchback.method.level;

import dev.switchback.linalg.Matrix;
import dev.switchback.method.LinearConstraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sinkhorn's scaling of a table of squares, with one line for each function and each linear row. It
 * finds factors t_p and column sizes d_j such that t_p·square_pj/d_j averages 1 along every line
 * and column, so that neither a constraint's scale nor a column's shapes the metric.
 */
final class Equilibration {
  private static final int PASSES = 20;

  /** Of a larger constraint, evenly spaced rows with about this many entries are read. */
  private static final long ENTRIES = 200_000;

  private record Line(int[] columns, double[] squares) {}

  private final List<Line> lines = new ArrayList<>();
  private final int dimension;

  /** d, or 0 for a column that no line has. */
  final double[] sizes;

  Equilibration(int dimension) {
    this.dimension = dimension;
    sizes = new double[dimension];
  }

  void add(double[] squares) {
    int[] columns =
        IntStream.range(0, dimension)
            .filter(j -> squares[j] > 1e-290 && squares[j] < 1e290)
            .toArray();
    lines.add(new Line(columns, Arrays.stream(columns).mapToDouble(j -> squares[j]).toArray()));
  }

  void add(LinearConstraint constraint) {
    Matrix matrix = constraint.matrix();
    int[] columns = new int[matrix.columns()];
    double[] squares = new double[matrix.columns()];
    int[] count = new int[1];
    for (int i = 0; i < matrix.rows(); i += (int) (1 + matrix.entries() / ENTRIES)) {
      count[0] = 0;
      matrix.forEachEntry(
          i,
          (j, value) -> {
            columns[count[0]] = constraint.over().index(j);
            squares[count[0]++] = Math.max(1e-200, Math.min(1e200, value * value));
          });
      lines.add(new Line(Arrays.copyOf(columns, count[0]), Arrays.copyOf(squares, count[0])));
    }
  }

  /** Finds the column sizes, and returns each line's factor in the order of adding. */
  double[] solve() {
    double[] factors = new double[lines.size()];
    Arrays.fill(factors, 1);
    int[] counts = new int[dimension];
    lines.forEach(line -> Arrays.stream(line.columns).forEach(j -> counts[j]++));
    for (int pass = 0; pass < (lines.size() == 1 ? 1 : PASSES); pass++) {
      Arrays.fill(sizes, 0);
      for (int p = 0; p < factors.length; p++) {
        Line line = lines.get(p);
        for (int k = 0; k < line.columns.length; k++) {
          sizes[line.columns[k]] += factors[p] * line.squares[k] / counts[line.columns[k]];
        }
      }
      for (int p = 0; p < factors.length; p++) {
        Line line = lines.get(p);
        double sum = 0;
        for (int k = 0; k < line.columns.length; k++) {
          sum += line.squares[k] / sizes[line.columns[k]];
        }
        factors[p] = sum > 0 ? line.columns.length / sum : 0;
      }
    }
    return factors;
  }
}
