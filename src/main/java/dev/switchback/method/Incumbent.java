package dev.switchback.method;

import dev.switchback.linalg.Vectors;

/** The best evaluated point: the lowest within a violation, or failing that the least violated. */
public final class Incumbent {
  private final double allowed;
  private final double[] point;
  private double objective = Double.NaN;
  private double violation = Double.NaN;

  public Incumbent(double[] start, double allowedViolation) {
    point = start.clone();
    allowed = allowedViolation;
  }

  public void offer(double[] x, double value, double excess) {
    double mine = Math.max(allowed, violation);
    double theirs = Math.max(allowed, excess);
    if (Double.isNaN(objective) || theirs < mine || (theirs == mine && value < objective)) {
      Vectors.copy(x, point);
      objective = value;
      violation = excess;
    }
  }

  /** A copy of the point, which is the start until one is offered. */
  public double[] point() {
    return point.clone();
  }

  /** NaN until a point is offered. */
  public double objective() {
    return objective;
  }

  /** NaN until a point is offered. */
  public double violation() {
    return violation;
  }

  public void transfer(Tape tape) {
    tape.numbers(point);
    objective = tape.number(objective);
    violation = tape.number(violation);
  }
}
