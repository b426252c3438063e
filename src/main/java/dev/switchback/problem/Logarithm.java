package dev.switchback.problem;

import dev.switchback.function.LossRows;
import dev.switchback.function.Rows;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds −log r_i, once the domain is shown to keep every r_i positive. */
final class Logarithm {
  private final Domain domain;
  private final Placement placement;
  private final Matrix matrix;

  private Logarithm(Domain domain, Placement placement, Matrix matrix) {
    this.domain = domain;
    this.placement = placement;
    this.matrix = matrix;
  }

  static Rows rows(Parts parts) {
    Matrix matrix = parts.matrix(TermTypes.A);
    double[] offsets = parts.vector(TermTypes.B, 0);
    Logarithm rows = new Logarithm(parts.assembly().domain(), parts.placement(), matrix);
    double[] least = new double[offsets.length];
    for (int i = 0; i < least.length; i++) {
      least[i] = rows.minimum(i) - offsets[i];
      if (!(least[i] > 0)) {
        throw parts.refuse(
            parts.values().node(),
            "Row %s of Ax − b %s within the domain, but its logarithm needs it above 0 there, whatever the constraints say. Narrow the domain, such as to a box with \"lower\": 1e-6."
                .formatted(
                    i,
                    Double.isFinite(least[i])
                        ? "reaches " + Words.number(least[i])
                        : "has no lower bound"));
      }
    }
    return LossRows.negativeLog(matrix, offsets, least);
  }

  /** The least ⟨a_row, x⟩ on the domain, at a cost that follows the row's entries. */
  private double minimum(int row) {
    DoubleStream.Builder entries = DoubleStream.builder();
    IntStream.Builder read = IntStream.builder();
    matrix.forEachEntry(
        row,
        (j, value) -> {
          entries.add(value);
          read.add(placement.variable(j));
        });
    double[] slope = entries.build().toArray();
    int[] variables = read.build().toArray();
    if (slope.length == 0) {
      return 0;
    }
    if (domain instanceof Box box) {
      return new Box(pick(box.lower(), variables), pick(box.upper(), variables)).minimum(slope);
    }
    if (domain instanceof Ball ball) {
      return new Ball(pick(ball.center(), variables), ball.radius()).minimum(slope);
    }
    // A simplex and an ℓ1 ball treat all variables alike, so one zero stands for the unread ones.
    int size = Math.min(slope.length + 1, domain.dimension());
    Domain small =
        domain instanceof Simplex simplex
            ? new Simplex(size, simplex.total())
            : new L1Ball(size, ((L1Ball) domain).radius());
    return small.minimum(Arrays.copyOf(slope, size));
  }

  private static double[] pick(double[] vector, int[] variables) {
    return Arrays.stream(variables).mapToDouble(j -> vector[j]).toArray();
  }
}
