package dev.switchback.method.level;

/** Counts the evaluations since anything improved, so that a run never loops. */
final class Patience {
  private final int dimension;
  private int idle;
  private int sinceGain;
  private double merit = Double.POSITIVE_INFINITY;
  private double gap = Double.POSITIVE_INFINITY;
  private double violation = Double.POSITIVE_INFINITY;
  private double length;
  private double markedGap = Double.POSITIVE_INFINITY;
  private int sinceMark;

  Patience(int dimension) {
    this.dimension = dimension;
  }

  /**
   * Notes an evaluation. Each kind of progress is measured against its best so far.
   *
   * @param noticeable the least fall of the merit that counts
   * @param newViolation the best point's violation beyond the tolerance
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
    if (newViolation < 0.99 * violation) {
      // The penalties may have risen on the way here.
      violation = newViolation;
      merit = Double.POSITIVE_INFINITY;
    }
    if (merit - newMerit > noticeable) {
      merit = newMerit;
      sinceGain = 0;
      length = 0;
    }
    if (newGap > 0 && newGap < 0.99 * gap) {
      gap = newGap;
      length = 0;
    }
    if (newLength >= 1.05 * length && (newLength > 0 || sinceGain == 0)) {
      length = newLength;
      idle = 0;
    }
  }

  /** Whether the search for a better point or a wider proof has had its share. */
  boolean searchedEnough() {
    return sinceGain > (dimension <= 300 ? 100 + 5 * dimension : 300);
  }

  /** Whether the gap has long failed to fall to a third. */
  boolean slow() {
    return sinceMark > 100 + dimension;
  }

  boolean exhausted() {
    return idle > 200 + 10 * Math.min(dimension, 300);
  }
}
