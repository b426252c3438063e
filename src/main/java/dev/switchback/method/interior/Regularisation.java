package dev.switchback.method.interior;

import dev.switchback.method.interior.kkt.KktSolver;
import dev.switchback.method.interior.kkt.Sides;
import org.jspecify.annotations.Nullable;

/**
 * The numbers on the diagonal of the scaled KKT matrix. They act as proximal terms, so they slow
 * the steps but do not move the answer. A solve's bias grows with them and its rounding error
 * falls, so once refinement no longer suffices they move to where the errors would be equal.
 */
public final class Regularisation {
  private static final double LEAST = 1e-16;
  private static final double MOST = 1e-6;

  /** The limits on one change. */
  private static final double FALL = 0.03;

  private static final double RISE = 100;

  /** A solve that misses its tolerance by this factor would raise the embedding's residual. */
  private static final double HARMFUL = 100;

  /** No bias explains a miss by this factor: the factor itself is wrong. */
  private static final double SPOILT = 1e4;

  private Sides value;
  private KktSolver.@Nullable Errors worst;

  Regularisation(double first) {
    this(new Sides(first, first));
  }

  public Regularisation(Sides first) {
    value = first;
  }

  public Sides value() {
    return value;
  }

  /** Starts on the solves of a new factor. */
  public void forget() {
    worst = null;
  }

  public void observe(KktSolver.Errors errors) {
    if (!(errors.left() <= (worst == null ? 1 : worst.left()))) {
      worst = errors;
    }
  }

  /** Moves the values. Returns whether rounding spoilt the step, which must then be found again. */
  public boolean adapt() {
    if (worst == null) {
      return false;
    }
    if (!(worst.left() <= SPOILT)) {
      value = new Sides(moved(value.columns(), RISE), moved(value.rows(), RISE));
      return true;
    }
    Sides bias = worst.bias();
    double larger = Math.max(bias.columns(), bias.rows());
    double balance = Math.sqrt(larger * worst.rounding());
    value =
        new Sides(
            moved(value.columns(), balance / bias.columns()),
            moved(value.rows(), balance / bias.rows()));
    return worst.left() > HARMFUL && worst.rounding() > larger;
  }

  private static double moved(double from, double factor) {
    double limited = Double.isNaN(factor) ? RISE : Math.max(FALL, Math.min(RISE, factor));
    return Math.max(LEAST, Math.min(MOST, limited * from));
  }
}
