package dev.switchback.method.level;

import dev.switchback.method.level.state.Tuning;

/** Counts the evaluations since anything improved, so that a run never loops. */
final class StallDetector {
  private final int dimension;
  private int idle;
  private int sinceGain;
  private double merit = Double.POSITIVE_INFINITY;
  private double gap = Double.POSITIVE_INFINITY;
  private double violation = Double.POSITIVE_INFINITY;
  private double length;
  private double markedGap = Double.POSITIVE_INFINITY;
  private int sinceMark;

  StallDetector(int dimension) {
    this.dimension = dimension;
  }

  /**
   * Notes an evaluation. Each kind of progress is measured against its best so far.
   *
   * @param noticeable the least fall of the merit that counts
   * @param newViolation the best point's violation beyond the tolerance, in tolerances
   * @param newLength the step's; while the centre stays, better cuts push the point farther
   */
  void note(
      double newMerit, double noticeable, double newGap, double newViolation, double newLength) {
    idle++;
    sinceGain++;
    sinceMark++;
    if (newGap < markedGap / 3) {
      markedGap = newGap;
      sinceMark = 0;
    }
    if (newViolation < Tuning.IMPROVED * violation) {
      // The penalties may have risen on the way here.
      violation = newViolation;
      merit = Double.POSITIVE_INFINITY;
    }
    if (merit - newMerit > noticeable) {
      merit = newMerit;
      sinceGain = 0;
      length = 0;
    }
    if (newGap > 0 && newGap < Tuning.IMPROVED * gap) {
      gap = newGap;
      length = 0;
    }
    if (newLength >= Tuning.LENGTHENED * length && (newLength > 0 || sinceGain == 0)) {
      length = newLength;
      idle = 0;
    }
  }

  /** Takes back a fall of the merit that was only an estimate. */
  void correct(double trueMerit) {
    merit = Math.max(merit, trueMerit);
  }

  /** Whether the search for a better point or a wider proof has gone on long enough. */
  boolean searchedEnough() {
    return sinceGain > Tuning.searchEvaluations(dimension);
  }

  /** Whether the gap has long failed to fall to a third. */
  boolean slow() {
    return sinceMark > Tuning.slowEvaluations(dimension);
  }

  boolean exhausted() {
    return idle > Tuning.idleEvaluations(dimension);
  }
}
