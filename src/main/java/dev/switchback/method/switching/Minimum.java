package dev.switchback.method.switching;

import dev.switchback.method.Bound;
import dev.switchback.method.Incumbent;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Tape;
import org.jspecify.annotations.Nullable;

/** The deterministic methods' goal: the theorem's rule, or before it a certified gap. */
final class Minimum extends Goal {
  private final SwitchingMethod.Ending ending;
  private final Incumbent best;
  private double lowestFeasible = Double.POSITIVE_INFINITY;

  Minimum(Program program, Scheme scheme, Oracle oracle, SwitchingMethod.Ending ending) {
    super(program, scheme, oracle);
    this.ending = ending;
    best = new Incumbent(scheme.start(), ending.tolerance().violation());
  }

  @Override
  @Nullable Claim after(Cut cut, double stepSize, double[] x, double excess) {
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
  private @Nullable Claim reviewFeasibility() {
    Claim claim = certificate.refuteFeasibility();
    return claim == null && fraction() > 4 ? Claim.ROUNDING : claim;
  }

  private @Nullable Claim review() {
    certificate.tighten();
    if (beatsRegion(lowestFeasible + ending.valueError())) {
      return Claim.BETTER_BEYOND_THETA;
    }
    if (ending.early()
        && certificate.closes(best.objective(), best.violation(), ending.tolerance())) {
      return Claim.OPTIMAL;
    }
    if (!ruleMet()) {
      return null;
    }
    return certificate.confirmsTheorem() ? Claim.GUARANTEED : Claim.ROUNDING;
  }

  @Override
  Standing standing(@Nullable Claim claim) {
    boolean closed =
        ending.tolerance().met(best.objective(), certificate.globalBound(), best.violation());
    if (Claim.GUARANTEED.equals(claim)) {
      Bound bound = certificate.report(closed);
      return standingAt(tally.mean(), tally.meanValue(), scheme.threshold(), bound);
    }
    Bound bound = certificate.report(closed || Claim.BETTER_BEYOND_THETA.equals(claim));
    return standingAt(best.point(), best.objective(), best.violation(), bound);
  }

  @Override
  void transfer(Tape tape) {
    super.transfer(tape);
    best.transfer(tape);
    lowestFeasible = tape.number(lowestFeasible);
  }
}
