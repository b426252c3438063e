package dev.switchback.method;

import dev.switchback.function.Term;

/** term(x) ≤ atMost. */
public record ConvexConstraint(String name, Term term, double atMost) implements Constraint {

  @Override
  public int rows() {
    return 1;
  }

  @Override
  public double lower(int row) {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public double upper(int row) {
    return atMost;
  }

  @Override
  public void values(double[] x, double[] out) {
    out[0] = term.value(x);
  }
}
