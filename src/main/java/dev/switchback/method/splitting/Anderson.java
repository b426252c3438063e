package dev.switchback.method.splitting;

import dev.switchback.linalg.Cholesky;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Anderson's acceleration of v ← v + g(v), of type II: the next point is the combination of the
 * last few plain steps whose residuals g combine to the least norm.
 */
final class Anderson {
  static final int MEMORY = 12;

  /** Added to the diagonal of the residuals' Gram matrix, as a share of each entry. */
  private static final double RIDGE = 1e-10;

  /** Without a fixed point it would leap for ever, so it may go only so many plain steps. */
  private static final double LONGEST = 1e3;

  /** The changes of g, and of v + g, from one point to the next. */
  private final double[][] residualChanges;

  private final double[][] imageChanges;
  private final double[][] gram = new double[MEMORY][MEMORY];
  private final double[] products = new double[MEMORY];
  private final double[] lastResidual;
  private final double[] lastImage;
  private int seen;

  Anderson(int length) {
    residualChanges = new double[MEMORY][length];
    imageChanges = new double[MEMORY][length];
    lastResidual = new double[length];
    lastImage = new double[length];
  }

  void forget() {
    seen = 0;
  }

  /** Puts v where the plain step from the last point went, and forgets the past. */
  void retreat(double[] v) {
    Vectors.copy(lastImage, v);
    forget();
  }

  /** Moves v, given its residual. Returns whether that was more than the plain step. */
  boolean advance(double[] v, double[] residual) {
    Vectors.addScaled(1, residual, v);
    int count = Math.min(seen, MEMORY);
    if (count > 0) {
      int slot = (seen - 1) % MEMORY;
      Vectors.subtract(residual, lastResidual, residualChanges[slot]);
      Vectors.subtract(v, lastImage, imageChanges[slot]);
      for (int k = 0; k < count; k++) {
        gram[slot][k] = Vectors.dot(residualChanges[slot], residualChanges[k]);
        gram[k][slot] = gram[slot][k];
        products[k] += gram[slot][k];
      }
      products[slot] = Vectors.dot(residualChanges[slot], residual);
    }
    Vectors.copy(residual, lastResidual);
    Vectors.copy(v, lastImage);
    seen++;
    double[] weights = weights(count);
    for (int k = 0; k < weights.length; k++) {
      Vectors.addScaled(-weights[k], imageChanges[k], v);
    }
    if (!(Vectors.distance(v, lastImage) <= LONGEST * Vectors.norm(residual))) {
      retreat(v);
      return false;
    }
    return weights.length > 0;
  }

  private double[] weights(int count) {
    double[] system = new double[count * count];
    Arrays.setAll(
        system, p -> gram[p / count][p % count] * (p / count == p % count ? 1 + RIDGE : 1));
    Optional<Cholesky> factor = count == 0 ? Optional.empty() : Cholesky.of(system, count);
    if (factor.isEmpty()) {
      return new double[0];
    }
    double[] weights = Arrays.copyOf(products, count);
    factor.get().solve(weights);
    factor.get().solveTransposed(weights);
    return weights;
  }
}
