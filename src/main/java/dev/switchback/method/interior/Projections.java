package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.interior.cones.ProductCone;
import dev.switchback.method.interior.kkt.KktSolver;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.interior.kkt.Sides;
import java.util.Arrays;

/**
 * Moves of the embedding's point onto its equations. Each is least in the last factor's metric, so
 * it falls on the entries that are far from their bounds.
 */
record Projections(
    Embedding at,
    ConicProgram program,
    ProductCone cones,
    KktSolver kkt,
    double[] slacks,
    Sides rounding) {
  /** The point moved so that its own residual vanishes up to rounding. */
  KktVector exact() {
    return without(at.residual);
  }

  KktVector without(KktVector residual) {
    KktVector moved = KktVector.zeros(program);
    kkt.solve(residual, moved);
    kkt.refine(residual, moved, rounding);
    moved.add(1, at.point);
    return moved;
  }

  /** The point moved to τ = 0: to Px + Aᵀz = 0 if dual, and otherwise to Ax + s = 0 and Px = 0. */
  KktVector withoutTau(boolean dual) {
    KktVector right = KktVector.zeros(program);
    right.set(1, at.residual);
    if (dual) {
      Vectors.addScaled(at.tau, program.c(), right.x());
      Arrays.fill(right.z(), 0);
    } else {
      program.multiplyQuadratic(at.point.x(), right.x());
      Vectors.scale(-1, right.x());
      Vectors.addScaled(-at.tau, program.b(), right.z());
    }
    return without(right);
  }

  /**
   * The matrices' least eigenvalue after so many times the move to Ax + s = bτ, less its error. It
   * is NaN if the factor is too coarse to find that move.
   */
  double marginBeyondResidual(double length) {
    KktVector right = KktVector.zeros(program);
    Vectors.copy(at.residual.z(), right.z());
    KktVector move = KktVector.zeros(program);
    kkt.solve(right, move);
    double share = Embedding.ACCURACY;
    double allowed = Math.max(rounding.rows(), share * share * at.residual.norms().rows());
    if (!(kkt.refine(right, move, new Sides(Double.MAX_VALUE, allowed)).left() <= 1)) {
      return Double.NaN;
    }
    double[] moved = slacks.clone();
    Vectors.addScaled(length, at.residual.z(), moved);
    Vectors.scale(-length, move.x());
    program.addProduct(move.x(), moved);
    return cones.matrices().stream().mapToDouble(block -> block.margin(moved)).min().orElseThrow()
        - allowed / share;
  }
}
