package dev.switchback.method.engine;

import java.util.List;

/**
 * How far each number of a linear program can move, alone, with the same optimal basis.
 *
 * @param costs by variable, of its coefficient in the objective
 * @param rows by constraint and row, of the nearer bound; empty for one that is not linear
 */
public record Sensitivity(List<Interval> costs, List<List<Interval>> rows) {
  /** An open end is infinite. */
  public record Interval(double from, double to) {}
}
