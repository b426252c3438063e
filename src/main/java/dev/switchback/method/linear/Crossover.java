package dev.switchback.method.linear;

import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * From an optimal point inside a face to a basis, by HiGHS's crossover. That wants exact
 * complementarity, which only bounds can have, so each inequality becomes ⟨a, x⟩ − s = 0.
 */
final class Crossover {
  private Crossover() {}

  /**
   * Null if HiGHS finds none. It replaces the program that HiGHS holds.
   *
   * @param duals of the rows, positive where a lower bound binds
   */
  static Highs.@Nullable Basis basis(
      Highs highs, LinearProgram program, double[] point, double[] duals) {
    int n = program.columns();
    int[] loose =
        IntStream.range(0, program.rows())
            .filter(i -> program.atLeast()[i] < program.atMost()[i])
            .toArray();
    double[] lower = joined(program.lower(), program.atLeast(), loose);
    double[] upper = joined(program.upper(), program.atMost(), loose);
    double[] values = new double[program.rows()];
    program.matrix().multiply(point, values);
    double[] x = joined(point, values, loose);
    double[] z = new double[n];
    program.matrix().addTransposed(0, duals.length, duals, z);
    Vectors.subtract(program.cost(), z, z);
    z = joined(z, duals, loose);
    complement(x, z, lower, upper);

    RowList rows = new RowList();
    rows.copyAll(program);
    double[] sides = program.atLeast().clone();
    for (int k = 0; k < loose.length; k++) {
      rows.set(loose[k], n + k, -1);
      sides[loose[k]] = 0;
    }
    double[] cost = Arrays.copyOf(program.cost(), x.length);
    highs.load(
        new LinearProgram(cost, 0, lower, upper, rows.matrix(x.length), sides, sides, new int[0]));
    if (!highs.crossover(x, z, duals)) {
      return null;
    }
    Highs.Basis found = highs.basis();
    for (int k = 0; k < loose.length; k++) {
      if (found.rows()[loose[k]] != Highs.Basis.BASIC) {
        found.rows()[loose[k]] = found.columns()[n + k];
      }
    }
    return new Highs.Basis(Arrays.copyOf(found.columns(), n), found.rows());
  }

  private static double[] joined(double[] ofColumns, double[] ofRows, int[] chosen) {
    double[] all = Arrays.copyOf(ofColumns, ofColumns.length + chosen.length);
    System.arraycopy(Vectors.pick(ofRows, chosen), 0, all, ofColumns.length, chosen.length);
    return all;
  }

  /** Of the distance to a bound and its multiplier, the smaller share of its kind becomes 0. */
  private static void complement(double[] x, double[] z, double[] lower, double[] upper) {
    double length = Vectors.sumAbs(x);
    double steepness = Vectors.sumAbs(z);
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(lower[j], Math.min(upper[j], x[j]));
      double bound = z[j] > 0 ? lower[j] : upper[j];
      if (Math.abs(x[j] - bound) * steepness <= Math.abs(z[j]) * length && z[j] != 0) {
        x[j] = bound;
      } else {
        z[j] = 0;
      }
    }
  }
}
