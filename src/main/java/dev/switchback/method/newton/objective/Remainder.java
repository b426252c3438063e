package dev.switchback.method.newton.objective;

/** What is left of a program beside its smooth parts, as far as a line search needs it. */
public interface Remainder {
  /** Its value at a feasible point. */
  double value(double[] x);

  /** value(to) − value(from). The step is to − from before its rounding. */
  default double change(double[] from, double[] step, double[] to) {
    return value(to) - value(from);
  }
}
