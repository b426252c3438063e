package dev.switchback.verify.duality;

import java.util.List;

/**
 * An engine's dual point, in the order of {@link dev.switchback.function.structure.Piece#of}.
 *
 * @param anchor where tangents are taken, and where the minorant's value is given
 * @param objectiveWeight 1 for a lower bound, and 0 for a proof of infeasibility
 * @param constraints one for each of the program's
 */
public record Multipliers(
    double[] anchor, double objectiveWeight, List<PieceDual> objective, List<Dual> constraints) {
  /**
   * One constraint's multipliers.
   *
   * @param rows one a row, negative where a lower bound binds; for cones, the dual vectors
   * @param pieces for a convex constraint, those of its function
   */
  public record Dual(double[] rows, List<PieceDual> pieces) {}
}
