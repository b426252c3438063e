package dev.switchback.method.separable;

import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Curve;
import java.util.Arrays;

/**
 * The multipliers u of a curve's losses, which steps bring to u = w·ℓ′(r). Each step follows a line
 * through a point (r̂, w·ℓ′(r̂)) of that graph.
 *
 * <p>Where bounds keep r in the loss's domain, r̂ is r. If ℓ′ is also negative there, as for a
 * logarithm, u stays so and scales the line's slope, as in a primal–dual barrier method. Any other
 * r̂ is r or (ℓ′)⁻¹(u/w), whichever is nearer to the last: Newton's method overshoots in one of the
 * two, and cycles on |r|^1.5.
 */
final class Slopes {
  private final ConicLoss loss;
  private final boolean confined;
  private final boolean negative;
  private final int[] columns;
  private final double[] factors;
  private final double[] offsets;
  private final double[] weights;
  private final double[] multipliers;
  private final double[] anchors;
  private final double[] curvatures;

  /** The change in u if r stays, without and with the predictor's second-order term. */
  private final double[] misses;

  private final double[] bends;
  private final double[] moves;

  /** For columns in these units, and an objective times the factor. */
  Slopes(Curve curve, double[] units, double objectiveFactor) {
    loss = curve.loss();
    confined = loss.nonNegativeDomain();
    negative = confined && loss.greatestSubgradient() <= 0;
    columns = curve.columns();
    int count = columns.length;
    factors = Vectors.pick(units, columns);
    for (int k = 0; k < count; k++) {
      factors[k] *= curve.factors()[k];
    }
    offsets = curve.offsets();
    weights = curve.weights().clone();
    Vectors.scale(objectiveFactor, weights);
    multipliers = new double[count];
    anchors = new double[count];
    curvatures = new double[count];
    misses = new double[count];
    bends = new double[count];
    moves = new double[count];
  }

  private double residual(int k, double[] x) {
    return factors[k] * x[columns[k]] - offsets[k];
  }

  /** Adds a square for each loss that no bound draws towards r = 0, to ½·xᵀDx − ⟨right, x⟩. */
  void addSquares(double[] diagonal, double[] right) {
    for (int k = 0; k < columns.length && !confined; k++) {
      diagonal[columns[k]] += 1;
      right[columns[k]] += offsets[k] / factors[k];
    }
  }

  /** Where a loss has no finite curvature above 0, its first line is taken a margin away. */
  void start(double[] x, double margin) {
    for (int k = 0; k < columns.length; k++) {
      double r = residual(k, x);
      anchors[k] = isRegular(loss.curvature(r)) ? r : margin * Math.abs(factors[k]);
      multipliers[k] = weights[k] * loss.derivative(anchors[k]);
    }
  }

  private static boolean isRegular(double curvature) {
    return curvature > 1e-100 && curvature < 1e100;
  }

  void addGradient(double[] out) {
    for (int k = 0; k < columns.length; k++) {
      out[columns[k]] += factors[k] * multipliers[k];
    }
  }

  double value(double[] x) {
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += weights[k] * loss.value(residual(k, x));
    }
    return sum;
  }

  /** Takes the lines, and returns about what their misses add to the duality gap. */
  double linearise(double[] x) {
    double gap = 0;
    for (int k = 0; k < columns.length; k++) {
      gap += linearise(k, residual(k, x));
    }
    return gap;
  }

  private double linearise(int k, double r) {
    double at = confined ? r : nearer(r, k);
    double curvature = loss.curvature(at);
    if (!confined && !isRegular(curvature)) {
      at = anchors[k];
      curvature = loss.curvature(at);
    }
    double slope = weights[k] * loss.derivative(at);
    anchors[k] = at;
    curvatures[k] = weights[k] * curvature * (negative ? multipliers[k] / slope : 1);
    misses[k] = slope + curvatures[k] * (r - at) - multipliers[k];
    double size = Math.abs(misses[k]);
    return size * Math.min(size / curvatures[k], Math.abs(moves[k]));
  }

  private double nearer(double r, int k) {
    double other = loss.inverseDerivative(multipliers[k] / weights[k]);
    return Math.abs(other - anchors[k]) < Math.abs(r - anchors[k]) ? other : r;
  }

  void addCurvature(double[] diagonal) {
    for (int k = 0; k < columns.length; k++) {
      diagonal[columns[k]] += factors[k] * factors[k] * curvatures[k];
    }
  }

  /** Subtracts the change that a step of 0 would make in the gradient. */
  void aim(double[] right) {
    for (int k = 0; k < columns.length; k++) {
      right[columns[k]] -= factors[k] * (misses[k] + bends[k]);
    }
  }

  private double change(int k, double[] dx) {
    return misses[k] + bends[k] + curvatures[k] * factors[k] * dx[columns[k]];
  }

  void straighten() {
    Arrays.fill(bends, 0);
  }

  /** Mehrotra's term for the product u·r, after so much of the predictor's step. */
  void bend(double[] dx, double share) {
    for (int k = 0; k < columns.length && negative; k++) {
      bends[k] = 0;
      bends[k] = -share * change(k, dx) * factors[k] * dx[columns[k]] / anchors[k];
    }
  }

  /** The longest step, up to the given length, that keeps negative multipliers so. */
  double stepLength(double[] dx, double most) {
    double length = most;
    for (int k = 0; k < columns.length && negative; k++) {
      double change = change(k, dx);
      length = multipliers[k] + length * change > 0 ? -multipliers[k] / change : length;
    }
    return length;
  }

  void move(double length, double[] dx) {
    for (int k = 0; k < columns.length; k++) {
      multipliers[k] += length * change(k, dx);
      moves[k] = length * factors[k] * dx[columns[k]];
    }
  }

  /** The multipliers after a further move along the last lines. */
  double[] multipliers(double[] dx) {
    double[] moved = multipliers.clone();
    for (int k = 0; k < columns.length; k++) {
      moved[k] += curvatures[k] * factors[k] * dx[columns[k]];
    }
    return moved;
  }
}
