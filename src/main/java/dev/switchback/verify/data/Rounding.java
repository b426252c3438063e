package dev.switchback.verify.data;

/**
 * Every allowance for rounding, as a share of the magnitudes that were summed. The manual's page on
 * the verifier derives them.
 */
public final class Rounding {
  /** The spacing of doubles at 1, which is twice the unit roundoff. */
  public static final double ULP = Math.ulp(1.0);

  /** In a computed value or subgradient. */
  public static final double EVALUATION = 4 * ULP;

  /** In a weighted sum of subgradients. */
  public static final double GRADIENT = 2 * ULP;

  /** The violation of a row that no point of doubles need avoid. */
  public static final double ROW = 16 * ULP;

  /** The gap that is left by the allowances in a bound and the rounding in the objective. */
  public static final double GAP = 1e-14;

  /** An objective and a gap that are both this small are 0, once no more progress is made. */
  public static final double ZERO_OPTIMUM = 1e-11;

  /** An entry of a gradient, or a row's change along a ray, has cancelled if it is this small. */
  public static final double CANCELLED = 1e-12;

  /** A residual up to this share is the rounding of the sum alone, whatever the data are. */
  public static final double RESIDUAL = 1e-14;

  /**
   * {@link #CANCELLED} against the largest column, since one linear solve sets the weights for all.
   */
  public static final double CANCELLED_OVERALL = 1e-13;

  /** In a proof of infeasibility, a column must also cancel this far by itself. */
  public static final double CANCELLED_ALONE = 1e-3;

  /**
   * No more than this share of the objective's own subgradient ever counts as 0. Otherwise
   * dependent rows with huge multipliers would cancel any objective.
   */
  public static final double OF_OBJECTIVE = 1e-10;

  /** Far beyond the data, a residual that counts as 0 is worth at most this share of the bound. */
  public static final double OF_VALUE = 1e-8;

  /** How far a point may lie outside a simplex or a ball after a long run of steps. */
  public static final double OF_DOMAIN = 1e-10;

  private Rounding() {}
}
