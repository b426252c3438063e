package dev.switchback.function.structure;

import dev.switchback.cone.ExponentialCone;
import dev.switchback.cone.NonNegativeCone;
import dev.switchback.cone.PowerCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.cone.TriangleCone;
import dev.switchback.cone.ZeroCone;

/**
 * A closed convex cone of vectors r with so many entries. Its methods read and write the entries of
 * an array from a given position on. Each cone has a direction e, along which violations are
 * measured.
 */
public interface Cone {
  Cone ZERO = new ZeroCone();
  Cone NON_NEGATIVE = new NonNegativeCone();
  Cone EXPONENTIAL = new ExponentialCone();

  static Cone secondOrder(int size) {
    return new SecondOrderCone(size);
  }

  static Cone rotated(int size) {
    return new RotatedCone(size);
  }

  static Cone power(double alpha) {
    return new PowerCone(alpha);
  }

  int size();

  /** The least t that puts r + t·e in the cone. It is convex in r, and negative inside. */
  double violation(double[] r, int at);

  /** The violation once each entry r_k has moved towards the cone by at most moves_k. */
  double leastViolation(double[] r, double[] moves);

  /** Moves z into the dual cone, so that ⟨z, r⟩ ≥ 0 for every r of this one. */
  void moveIntoDual(double[] z, int at);

  /** ⟨z, e⟩: for a dual z, the rate at which the optimum falls as a violation is allowed. */
  double multiplier(double[] z, int at);

  <R> R accept(Visitor<R> visitor);

  /** One method for each cone, so that a new one does not compile until every reader takes it. */
  interface Visitor<R> {
    R zero();

    R nonNegative();

    R secondOrder(SecondOrderCone cone);

    R rotated(RotatedCone cone);

    R exponential();

    R power(PowerCone cone);

    R semidefinite(SemidefiniteCone cone);

    R triangle(TriangleCone cone);
  }
}
