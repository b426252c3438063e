package dev.switchback.problem.objective;

import dev.switchback.model.Objectives.Ratio;

/** Where a ratio's optimum is sought. It only chooses levels, and no claim rests on it. */
final class Bracket {
  /** After so many of Dinkelbach's steps, every other level halves the bracket. */
  private static final int PLAIN_STEPS = 4;

  /** While the bracket is open, each level is this many times as far from the offset. */
  private static final double GROWTH = 4;

  private final Ratio ratio;

  /** The highest level that had no better point. */
  private double floor = Double.NEGATIVE_INFINITY;

  /** The lowest level whose solve was unbounded or failed. */
  private double ceiling = Double.POSITIVE_INFINITY;

  private int steps;

  Bracket(Ratio ratio) {
    this.ratio = ratio;
  }

  double floor() {
    return floor;
  }

  double ceiling() {
    return ceiling;
  }

  void raise(double level) {
    floor = Math.max(floor, level);
  }

  void lower(double level) {
    ceiling = Math.min(ceiling, level);
  }

  boolean isNarrowerThan(double share) {
    return Double.isFinite(ceiling - floor) && ceiling - floor <= share * Math.abs(ceiling);
  }

  /**
   * The next level, among those whose solves are convex.
   *
   * @param aim just below the best ratio so far; +∞ without one
   */
  double next(double aim) {
    boolean aims = aim < ceiling && (++steps <= PLAIN_STEPS || steps % 2 == 0 || aim <= floor);
    double level = aims ? aim : probe(Math.min(aim, ceiling));
    level = ratio.concave() ? level : Math.min(level, ratio.offset());
    return ratio.convex() ? level : Math.max(level, ratio.offset());
  }

  private double probe(double top) {
    if (Double.isFinite(top)) {
      return Double.isFinite(floor) ? (floor + top) / 2 : top - stride(top);
    }
    return Double.isFinite(floor) ? floor + stride(floor) : ratio.offset();
  }

  private double stride(double from) {
    return from == ratio.offset() ? 1 : (GROWTH - 1) * Math.abs(from - ratio.offset());
  }
}
