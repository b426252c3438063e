package dev.switchback.method.switching;

import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Tape;
import dev.switchback.verify.running.RunningCertificate;
import dev.switchback.verify.running.RunningCut;
import dev.switchback.verify.running.RunningEvidence;
import dev.switchback.verify.running.RunningOracle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a run is for: which cuts it keeps, when it ends, and what its answer is. */
abstract sealed class Goal permits Minimum, ExpectedMinimum, Regret {
  final Scheme scheme;
  final RunningCertificate certificate;
  final Tally tally;
  private long nextReview;

  Goal(Program program, Scheme scheme, RunningOracle oracle) {
    this.scheme = scheme;
    certificate = new RunningCertificate(program, scheme.premises(), oracle);
    tally = new Tally(scheme);
  }

  /**
   * Takes in a step that the tally has counted, and returns the claim that ends the run, if any.
   *
   * @param excess for a productive step, the largest excess of any row at x
   */
  abstract @Nullable StopReason after(RunningCut cut, double stepSize, double[] x, double excess);

  /** The answer so far, once there has been a productive step. */
  abstract Standing standing(@Nullable StopReason claim);

  /** The share of the stopping rule that has been met. */
  double fraction() {
    return tally.credit() / scheme.theta().squared();
  }

  final boolean ruleMet() {
    return tally.credit() >= scheme.theta().target();
  }

  /** A review costs some steps' work, so one comes only when the count has grown by a 32nd. */
  final boolean reviewDue(long count) {
    if (count < nextReview) {
      return false;
    }
    nextReview = count + 1 + count / 32;
    return true;
  }

  /** What follows if the cuts, all of constraints, are positive everywhere or within Θ². */
  final @Nullable StopReason refuteFeasibility() {
    if (certificate.refutesFeasibility()) {
      return StopReason.infeasible(certificate.conflict());
    }
    return certificate.refutesFeasibilityWithinTheta() ? StopReason.NOTHING_WITHIN_THETA : null;
  }

  /** What the goal's theorem is about. */
  abstract RunningEvidence.Theorem theorem();

  final void restartReviews() {
    nextReview = 0;
  }

  /** Whether a feasible point of this value shows Θ² to be too small. */
  final boolean beatsRegion(double value) {
    double rounding = 1e-12 * Math.abs(value) + 1e-6 * scheme.objectiveGap();
    return value + rounding < certificate.regionalBound();
  }

  final Standing standingAt(double[] x, double objective, double violation, @Nullable Bound bound) {
    return new Standing(x, objective, violation, bound, List.of(), tally.productive(), List.of());
  }

  void transfer(Tape tape) {
    certificate.transfer(tape);
    tally.transfer(tape);
    nextReview = tape.count(nextReview);
  }
}
