package dev.switchback.method;

import org.jspecify.annotations.Nullable;

/**
 * A state that offers a point and takes one step. A step evaluates functions only at the point on
 * offer, so jobs and studies share every method. The same evaluations give the same points.
 */
public interface Method extends AutoCloseable {

  /**
   * The point on offer, inside the domain. The array belongs to the method, and the next step
   * evaluates at what it then holds: a study that is played again writes its stored point there.
   */
  double[] point();

  /** Evaluates at the point on offer and moves on. Not to be called once there is a verdict. */
  void step();

  /** The claim that the method has reached, or null while it can go on. */
  @Nullable Status verdict();

  /** The best point and bound so far. It evaluates nothing, and leaves the state as it was. */
  Standing standing();

  @Override
  default void close() {}
}
