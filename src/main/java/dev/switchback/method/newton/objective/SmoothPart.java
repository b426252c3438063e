package dev.switchback.method.newton.objective;

import dev.switchback.verify.duality.PieceDual;
import java.util.function.BooleanSupplier;

/**
 * A differentiable summand, which remembers its last evaluation. Its model is a Hessian B that is
 * fixed by {@link #freeze}, and may come from a sample of its rows.
 */
interface SmoothPart extends AutoCloseable {
  /** Returns the value at x, and adds the gradient. */
  double evaluate(double[] x, double[] gradient);

  /**
   * An estimate from about so many rows for each column, or this part if that would save little.
   */
  default SmoothPart sample(double rowsPerColumn) {
    return this;
  }

  /** How many rows such a sample has, as a share of all. */
  default double sampledShare(double rowsPerColumn) {
    return 1;
  }

  /** The entries of data that such a sample has. */
  default long sampledEntries(double rowsPerColumn) {
    return 0;
  }

  /** Fixes B at the last point of the part that this one was sampled from, or at its own. */
  void freeze(double damping);

  /** How far the curvature has moved from the frozen one, as a share of it. */
  double drift(double damping);

  /** Whether the Hessian is the same everywhere. */
  boolean quadratic();

  /**
   * Adds B's entries to out[a][b], for a ≤ b and a &lt; leading.
   *
   * @param position each variable's place in out, or −1
   */
  void addHessian(int[] position, int leading, double[][] out, BooleanSupplier interrupted);

  /** Adds an estimate of B's diagonal. */
  void addDiagonal(double[] out);

  /**
   * Moves the multipliers of the last evaluation by what B predicts for the step, as far as they
   * stay dual feasible, and adds the change that this makes in the gradient.
   */
  void correct(double[] step, double[] gradient);

  /** The multipliers of the whole piece, as last corrected for the step to the anchor. */
  PieceDual dualAt(double[] anchor);

  /**
   * (Σ|u_i|)² / Σ w_i, for multipliers u and curvatures w. Times B_jj it is about (Σ|u_i·a_ij|)².
   */
  double squaredMagnitude();

  /** The estimated seconds of an evaluation. */
  double passSeconds();

  /** The estimated seconds of the Hessian of all rows, on this share of the columns. */
  double hessianSeconds(double columnShare);

  /** Frees a sample's copy of the rows. */
  @Override
  default void close() {}
}
