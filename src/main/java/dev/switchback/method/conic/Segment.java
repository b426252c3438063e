package dev.switchback.method.conic;

import dev.switchback.cone.NonNegativeCone;
import dev.switchback.cone.ZeroCone;
import dev.switchback.function.structure.Cone;

/** Consecutive rows, whose slacks are cut into vectors that each lie in the cone. */
public record Segment(int from, int to, Cone cone) {
  /** Whether the slacks are 0. */
  public boolean equality() {
    return cone instanceof ZeroCone;
  }

  /** Whether the slacks are at least 0. */
  public boolean inequality() {
    return cone instanceof NonNegativeCone;
  }
}
