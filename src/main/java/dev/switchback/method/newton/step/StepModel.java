package dev.switchback.method.newton.step;

/** A positive semidefinite B, which stands for the Hessian of the smooth part. */
public interface StepModel extends AutoCloseable {
  /** Minimises ⟨gradient, d⟩ + ½·dᵀBd + h(x + d). */
  Step minimise(double[] x, double[] gradient);

  /** Learns from a step and the change that it made in the gradient, if the model learns at all. */
  default void update(double[] step, double[] change) {}

  @Override
  default void close() {}
}
