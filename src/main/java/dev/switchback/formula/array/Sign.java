package dev.switchback.formula.array;

/** What is known of the sign of every entry of an array. */
public enum Sign {
  ZERO,
  NON_NEGATIVE,
  NON_POSITIVE,
  UNKNOWN;

  public static Sign of(boolean nonNegative, boolean nonPositive) {
    if (nonNegative) {
      return nonPositive ? ZERO : NON_NEGATIVE;
    }
    return nonPositive ? NON_POSITIVE : UNKNOWN;
  }

  public static Sign of(double... entries) {
    boolean nonNegative = true;
    boolean nonPositive = true;
    for (double entry : entries) {
      nonNegative &= entry >= 0;
      nonPositive &= entry <= 0;
    }
    return of(nonNegative, nonPositive);
  }

  public boolean nonNegative() {
    return this == ZERO || this == NON_NEGATIVE;
  }

  public boolean nonPositive() {
    return this == ZERO || this == NON_POSITIVE;
  }

  public Sign negated() {
    return of(/* nonNegative= */ nonPositive(), /* nonPositive= */ nonNegative());
  }

  /** Of a sum, and of two arrays side by side. */
  public Sign plus(Sign other) {
    return of(nonNegative() && other.nonNegative(), nonPositive() && other.nonPositive());
  }

  public Sign times(Sign other) {
    if (this == ZERO || other == ZERO) {
      return ZERO;
    }
    return this == UNKNOWN || other == UNKNOWN ? UNKNOWN : of(this == other, this != other);
  }

  /** Of the larger of the two. */
  public Sign max(Sign other) {
    return of(nonNegative() || other.nonNegative(), nonPositive() && other.nonPositive());
  }
}
