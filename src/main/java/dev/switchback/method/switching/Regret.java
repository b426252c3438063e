package dev.switchback.method.switching;

import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import org.jspecify.annotations.Nullable;

/** Algorithm 5's goal: a decision for every round. The loss changes, so there is no lower bound. */
final class Regret extends Goal {
  private final long rounds;

  Regret(Program program, Scheme scheme, Oracle oracle, long rounds) {
    super(program, scheme, oracle);
    this.rounds = rounds;
  }

  /** The cuts are those of the present search for a decision, and give that search its exit. */
  @Override
  @Nullable Claim after(Cut cut, double stepSize, double[] x, double excess) {
    CutModel cuts = certificate.cuts();
    if (!cut.productive()) {
      cuts.add(cut, stepSize, x);
      // Most searches end within a few steps.
      return cuts.count() >= 8 && reviewDue(cuts.count()) ? certificate.refuteFeasibility() : null;
    }
    if (cuts.count() > 0) {
      cuts.clear();
      restartReviews();
    }
    return tally.productive() == rounds ? Claim.GUARANTEED : null;
  }

  /** κ = ε/2 + δ + M²Θ²/(Nε) − (J/N)·ε/2, which is ε + δ + (Θ² − credit)/(N·h). */
  double bound() {
    double size = ((StepSizes.Fixed) scheme.steps()).objective().size();
    double unearned = scheme.theta().squared() - tally.credit();
    return scheme.threshold() + unearned / (tally.productive() * size);
  }

  @Override
  double fraction() {
    return (double) tally.productive() / rounds;
  }

  @Override
  Standing standing(@Nullable Claim claim) {
    return standingAt(tally.mean(), Double.NaN, Double.NaN, null);
  }
}
