package dev.switchback.model.term;

import dev.switchback.function.LossRows;
import dev.switchback.function.Rows;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** −log(⟨a_i,x⟩ − b_i). The least residual on the domain bounds each row's derivative. */
public record NegativeLogRows(MatrixSource matrix, VectorSource offsets, Origin origin)
    implements ModelRows {

  @Override
  public Rows build(BuildContext context) {
    Matrix loaded = context.loader().matrix(matrix);
    double[] b = offsets.read();
    double[] least = new double[b.length];
    for (int i = 0; i < least.length; i++) {
      least[i] = minimum(loaded, i, context) - b[i];
      if (!(least[i] > 0 || (least[i] == 0 && hasEntries(loaded, i)))) {
        throw origin.refuse(
            "Row %s of Ax − b %s within the domain, but its logarithm needs it above 0 there, whatever the constraints say. Narrow the domain, such as to a box with \"lower\": 0, so that the row cannot be negative."
                .formatted(
                    i,
                    Double.isFinite(least[i])
                        ? "reaches " + Words.number(least[i])
                        : "has no lower bound"));
      }
    }
    return LossRows.negativeLog(loaded, b, least);
  }

  /** A row that may reach 0 is accepted, unless it is 0 everywhere. */
  private static boolean hasEntries(Matrix matrix, int row) {
    boolean[] found = {false};
    matrix.forEachEntry(row, (j, value) -> found[0] |= value != 0);
    return found[0];
  }

  /** The least ⟨a_row, x⟩ on the domain, at a cost that follows the row's entries. */
  private static double minimum(Matrix matrix, int row, BuildContext context) {
    DoubleStream.Builder entries = DoubleStream.builder();
    IntStream.Builder read = IntStream.builder();
    matrix.forEachEntry(
        row,
        (j, value) -> {
          entries.add(value);
          read.add(context.variables().applyAsInt(j));
        });
    double[] coefficients = entries.build().toArray();
    int[] variables = read.build().toArray();
    if (coefficients.length == 0) {
      return 0;
    }
    Domain domain = context.domain();
    if (domain instanceof Box box) {
      return new Box(pick(box.lower(), variables), pick(box.upper(), variables))
          .minimum(coefficients);
    }
    if (domain instanceof Ball ball) {
      return new Ball(pick(ball.center(), variables), ball.radius()).minimum(coefficients);
    }
    // A simplex and an ℓ1 ball treat all variables alike, so one zero stands for the unread ones.
    int size = Math.min(coefficients.length + 1, domain.dimension());
    Domain small =
        domain instanceof Simplex simplex
            ? new Simplex(size, simplex.total())
            : new L1Ball(size, ((L1Ball) domain).radius());
    return small.minimum(Arrays.copyOf(coefficients, size));
  }

  private static double[] pick(double[] vector, int[] variables) {
    return Arrays.stream(variables).mapToDouble(j -> vector[j]).toArray();
  }
}
