package dev.switchback.verify;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.Rounding;
import dev.switchback.verify.duality.Recession;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks directions along which the objective is said to fall for ever. */
record RayCheck(Program program, DataProfile data) {
  /** Entries below each of these shares of the largest may be noise, and are tried as 0. */
  private static final double[] NOISE = {0, 1e-12, 1e-9, 1e-6, 1e-4};

  /** The objective must fall by this share of the magnitudes that its rate sums. */
  private static final double FALLS = 1e-9;

  /**
   * A checked direction, whose largest entry is ±1.
   *
   * @param sublinear whether f falls along it only as a logarithm or a root does
   * @param inexact whether it needs rows that rise by more than rounding to count as level
   */
  record Ray(double[] direction, boolean sublinear, boolean inexact) {}

  /** The direction, if f falls along it and it is a ray of the domain and of every constraint. */
  @Nullable Ray check(double[] direction) {
    if (!(program.domain() instanceof Box box
        && direction.length == program.dimension()
        && Vectors.isFinite(direction))) {
      return null;
    }
    double[] ray = unblocked(box, direction);
    double length = data.length(ray);
    for (double share : NOISE) {
      Arrays.setAll(ray, j -> Math.abs(ray[j]) * data.scales()[j] <= share * length ? 0 : ray[j]);
      if (recedes(ray, Rounding.CANCELLED)) {
        double largest = Vectors.maxAbs(ray);
        return new Ray(
            Arrays.stream(ray).map(entry -> entry / largest).toArray(),
            Recession.of(program.objective(), ray, Rounding.CANCELLED).endless(),
            !recedes(ray, Rounding.RESIDUAL));
      }
    }
    return null;
  }

  /** f∞(d) &lt; 0, and every constraint's recession function is at most 0 along d. */
  private boolean recedes(double[] ray, double tolerance) {
    Recession objective = Recession.of(program.objective(), ray, tolerance);
    // With a rate of 0 the other rows never rise, so one endless row takes the sum down with it.
    return (objective.rate() < -FALLS * objective.magnitude()
            || (objective.endless() && objective.rate() <= 0))
        && program.constraints().stream().allMatch(each -> Recession.allows(each, ray, tolerance))
        && (isSteep(objective, ray) || !Recession.grazesMatrix(program, ray));
  }

  /**
   * A direction within ε of a singular matrix's cone may lie √ε from every true ray, or ε^¼ where
   * two faces nest. So f∞(d) ≤ −2·ε^¼·‖c‖·‖d‖ is asked of it, for the objective's linear part c.
   */
  private boolean isSteep(Recession objective, double[] ray) {
    double[] costs = new double[ray.length];
    for (Piece piece : Piece.of(program.objective(), ray.length)) {
      if (piece.shape() instanceof Shape.Linear linear) {
        Vectors.addScaled(piece.weight(), linear.coefficients(), piece.over().open(costs));
        piece.over().scatter(costs);
      }
    }
    double size = Math.max(objective.magnitude(), data.dualLength(costs) * data.length(ray));
    return objective.rate() <= -2 * Math.pow(Rounding.CANCELLED, 0.25) * size
        || (objective.endless() && objective.rate() == 0);
  }

  /** Whether f grows faster than linearly along the direction, even without its small entries. */
  boolean turnsUpwards(double[] direction) {
    double least = NOISE[NOISE.length - 1] * data.length(direction);
    double[] ray = new double[direction.length];
    Arrays.setAll(ray, j -> Math.abs(direction[j]) * data.scales()[j] <= least ? 0 : direction[j]);
    return !Piece.hasOracle(program.objective(), Selection.all(ray.length))
        && Recession.of(program.objective(), ray, NOISE[NOISE.length - 1]).rate()
            == Double.POSITIVE_INFINITY;
  }

  /** The direction without the entries that run into a bound. */
  static double[] unblocked(Box box, double[] direction) {
    double[] ray = new double[direction.length];
    Arrays.setAll(
        ray,
        j ->
            Double.isFinite(direction[j] > 0 ? box.upper()[j] : box.lower()[j]) ? 0 : direction[j]);
    return ray;
  }
}
