package dev.switchback.method.switching;

import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.verify.running.RunningCut;
import dev.switchback.verify.running.RunningCuts;
import dev.switchback.verify.running.RunningEvidence;
import dev.switchback.verify.running.RunningOracle;
import org.jspecify.annotations.Nullable;

/** Algorithm 5's goal: a decision for every round. The loss changes, so there is no lower bound. */
final class Regret extends Goal {
  private final long rounds;

  Regret(Program program, Scheme scheme, RunningOracle oracle, long rounds) {
    super(program, scheme, oracle);
    this.rounds = rounds;
  }

  /** The cuts are those of the present search for a decision, and give that search its exit. */
  @Override
  @Nullable StopReason after(RunningCut cut, double stepSize, double[] x, double excess) {
    RunningCuts cuts = certificate.cuts();
    if (!cut.productive()) {
      cuts.add(cut, stepSize, x);
      // Most searches end within a few steps.
      return cuts.count() >= 8 && reviewDue(cuts.count()) ? refuteFeasibility() : null;
    }
    if (cuts.count() > 0) {
      cuts.clear();
      restartReviews();
    }
    return tally.productive() == rounds ? StopReason.GUARANTEED : null;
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
  RunningEvidence.Theorem theorem() {
    return RunningEvidence.Theorem.REGRET;
  }

  @Override
  Standing standing(@Nullable StopReason claim) {
    return standingAt(tally.mean(), Double.NaN, Double.NaN, null);
  }
}
