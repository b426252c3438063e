package dev.switchback.method.interior;

import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.verify.duality.Multipliers;

/**
 * Where one attempt of the interior-point method ends, with nothing proved. It serves callers to
 * whom any multipliers are safe, and for whom a verifier would cost more than the steps.
 *
 * @param multipliers of the optimum, or of a conflict if their objective weight is 0
 * @param settled whether the steps converged, to the one or the other
 */
public record Estimate(Multipliers multipliers, double objective, boolean settled) {
  private static final double RELATIVE_GAP = 1e-9;

  /** The steps end at this share of the first gap at the latest. */
  private static final double LAST_DIGIT = 1e-14;

  /**
   * When the steps may end early, as the optimum is plainly on one side of a value.
   *
   * @param share of the first gap, from which the objective means something
   * @param above the gap allowed above the value, as a share of the distance to it
   * @param below the same below it
   */
  public record Enough(double value, double share, double above, double below) {
    private boolean isReached(Iterates at) {
      double excess = Double.isFinite(value) ? at.objective() - value : 0;
      double allowed = Math.max(above * excess, -below * excess);
      return at.gapShare() <= LAST_DIGIT
          || (at.gapShare() <= share
              && at.gap() <= Math.max(allowed, RELATIVE_GAP * Math.abs(at.objective())));
    }
  }

  /** So many steps towards a conflict make its multipliers good enough. */
  private static final int DIVERGING_STEPS = 4;

  /** For a program without an oracle. */
  public static Estimate of(Program program, Enough enough, Allowance allowance) {
    Attempt attempt = Attempt.ALL.get(0);
    try (Canonicalisation form = Canonicalisation.of(program, attempt.gram(), allowance);
        Iterates at =
            new Iterates(
                form.program(), new Scaling(form.program(), allowance), attempt, allowance)) {
      at.start(attempt);
      int diverging = 0;
      while (!enough.isReached(at) && diverging < DIVERGING_STEPS && at.advance()) {
        allowance.checkInterrupt();
        diverging = at.diverging() && at.embedding.tau < 1e-6 ? diverging + 1 : 0;
      }
      Embedding end = at.embedding;
      if (at.diverging() && end.dualCost < 0 && !enough.isReached(at)) {
        double[] z = at.scaling.dual(end.point.z(), -end.dualCost);
        double[] x = at.scaling.primal(end.point.x(), 1);
        return new Estimate(form.invert(new ConicPoint(x, z, 0)), Double.POSITIVE_INFINITY, true);
      }
      return new Estimate(
          form.invert(new ConicPoint(at.x(), at.multipliers(), 1)),
          at.objective(),
          !at.diverging() && at.gapShare() <= enough.share);
    }
  }
}
