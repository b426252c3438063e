package dev.switchback.method.switching;

import dev.switchback.method.Bound;
import dev.switchback.method.Incumbent;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Tape;
import dev.switchback.verify.running.RunningCut;
import dev.switchback.verify.running.RunningEvidence;
import dev.switchback.verify.running.RunningOracle;
import org.jspecify.annotations.Nullable;

/** The deterministic methods' goal: the theorem's rule, or before it a certified gap. */
final class Minimum extends Goal {
  private final SwitchingMethod.Ending ending;
  private final Incumbent best;
  private double lowestFeasible = Double.POSITIVE_INFINITY;

  Minimum(Program program, Scheme scheme, RunningOracle oracle, SwitchingMethod.Ending ending) {
    super(program, scheme, oracle);
    this.ending = ending;
    best = new Incumbent(scheme.start(), ending.tolerance().violation());
  }

  @Override
  @Nullable StopReason after(RunningCut cut, double stepSize, double[] x, double excess) {
    certificate.cuts().add(cut, stepSize, x);
    if (cut.productive()) {
      best.offer(x, cut.value, Math.max(0, excess));
      lowestFeasible = excess <= 0 ? Math.min(lowestFeasible, cut.value) : lowestFeasible;
    }
    boolean firstAnswer = cut.productive() && tally.productive() == 1;
    boolean due = reviewDue(tally.steps()) || firstAnswer || ruleMet() || ending.remote();
    if (!due) {
      return null;
    }
    return tally.productive() == 0 ? reviewFeasibility() : review();
  }

  /** With I = 0 at the stopping rule, the cuts refute feasibility unless rounding prevents it. */
  private @Nullable StopReason reviewFeasibility() {
    StopReason claim = refuteFeasibility();
    return claim == null && fraction() > 4 ? StopReason.ROUNDING : claim;
  }

  private @Nullable StopReason review() {
    certificate.tighten();
    if (beatsRegion(lowestFeasible + ending.valueError())) {
      return StopReason.BETTER_BEYOND_THETA;
    }
    if (ending.early()
        && certificate.closes(best.objective(), best.violation(), ending.tolerance())) {
      return StopReason.OPTIMAL;
    }
    if (!ruleMet()) {
      return null;
    }
    return certificate.confirmsTheorem() ? StopReason.GUARANTEED : StopReason.ROUNDING;
  }

  @Override
  RunningEvidence.Theorem theorem() {
    return RunningEvidence.Theorem.MINIMUM;
  }

  @Override
  Standing standing(@Nullable StopReason claim) {
    boolean closed =
        ending.tolerance().met(best.objective(), certificate.globalBound(), best.violation());
    if (StopReason.GUARANTEED.equals(claim)) {
      Bound bound = certificate.report(closed);
      return standingAt(tally.mean(), tally.meanValue(), scheme.threshold(), bound);
    }
    Bound bound = certificate.report(closed || StopReason.BETTER_BEYOND_THETA.equals(claim));
    return standingAt(best.point(), best.objective(), best.violation(), bound);
  }

  @Override
  void transfer(Tape tape) {
    super.transfer(tape);
    best.transfer(tape);
    lowestFeasible = tape.number(lowestFeasible);
  }
}
