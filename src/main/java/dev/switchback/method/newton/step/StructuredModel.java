package dev.switchback.method.newton.step;

/** The exact Hessian of all rows in all variables, in a form that is smaller than a dense one. */
public interface StructuredModel extends StepModel {
  /** The estimated seconds of {@link #refresh}, or +∞ if the model is too large. */
  double seconds();

  /** The estimated seconds of a step. */
  double stepSeconds();

  /** Does any work that the estimates depend on. */
  default void analyse() {}

  /** Takes the curvatures that are frozen now, and says whether there was the memory for it. */
  boolean refresh();

  /** B's diagonal, as of the last refresh. */
  double[] diagonal();
}
