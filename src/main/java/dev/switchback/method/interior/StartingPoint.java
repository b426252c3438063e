package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.interior.cones.ConeBlock;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.kkt.KktSolver;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.interior.kkt.Sides;
import java.util.Arrays;

/** Mehrotra's start: least-squares slacks and multipliers, moved well inside their cones. */
final class StartingPoint {
  private static final double REGULARISATION = 1e-8;

  private StartingPoint() {}

  /** The point's multipliers and the slacks come in at the cones' centres. */
  static void find(
      ConicProgram program, ConeBlock cones, KktSolver kkt, KktVector point, double[] slacks) {

    double[] centre = slacks.clone();
    cones.scale(new Pair(centre, centre), 1);
    kkt.factor(new Sides(REGULARISATION, REGULARISATION));
    KktVector right = KktVector.zeros(program);
    KktVector dual = KktVector.zeros(program);
    Vectors.addScaled(-1, program.c(), right.x());
    kkt.solve(right, dual);
    Arrays.fill(right.x(), 0);
    Vectors.copy(program.b(), right.z());
    kkt.solve(right, point);
    if (program.isQuadratic()) {
      point.add(1, dual);
      dual.set(1, point);
    }
    cones.multiply(point.z(), slacks);
    Vectors.scale(-1, slacks);
    double[] z = point.z();
    Vectors.copy(dual.z(), z);
    Vectors.addScaled(Math.max(0, -1.5 * cones.margin(slacks)) + 1e-2, centre, slacks);
    Vectors.addScaled(Math.max(0, -1.5 * cones.margin(z)) + 1e-2, centre, z);
    double product = Vectors.dot(slacks, z);
    double forSlacks = product / (2 * Vectors.dot(centre, z));
    Vectors.addScaled(product / (2 * Vectors.dot(centre, slacks)), centre, z);
    Vectors.addScaled(forSlacks, centre, slacks);
  }
}
