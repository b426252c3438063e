package dev.switchback.verify.duality;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.List;

/**
 * value + ⟨gradient, x − anchor⟩, which lies below objectiveWeight·f(x) at every x that meets the
 * constraints. The domain has no part in it. Evidence of the wrong shape gives a value of NaN.
 *
 * @param value with the allowance for its rounding already taken off
 * @param ridge it still lies below with Σ ridge_j·(x_j − anchor_j)² added
 * @param magnitudes for each entry of the gradient, the sum of the magnitudes added into it
 * @param objectiveMagnitudes the objective's share of them
 * @param multipliers by constraint and row, as they were used
 * @param coneDuals by constraint, the dual vectors that were used; empty for other constraints
 */
public record DualMinorant(
    double[] anchor,
    double value,
    double[] gradient,
    double[] ridge,
    double[] magnitudes,
    double[] objectiveMagnitudes,
    double objectiveWeight,
    double[][] multipliers,
    double[][] coneDuals) {

  /** Sums the Lagrangian at the given multipliers, in one pass over the program's data. */
  public static DualMinorant of(Program program, Multipliers given) {
    int n = program.dimension();
    AffineSum sum = new AffineSum(given.anchor().length == n ? given.anchor() : new double[n]);
    double[][] used = program.zeroMultipliers();
    double[][] duals = new double[used.length][0];
    double weight = given.objectiveWeight();
    double[] ofObjective = new double[n];
    if (sum.require(
        given.anchor().length == n && weight >= 0 && given.constraints().size() == used.length)) {
      Selection all = Selection.all(n);
      PieceMinorant.addAll(Piece.of(program.objective(), all), weight, given.objective(), sum);
      Vectors.copy(sum.magnitudes, ofObjective);
      for (int k = 0; k < used.length; k++) {
        Constraint constraint = program.constraints().get(k);
        Multipliers.Dual dual = given.constraints().get(k);
        if (constraint instanceof ConeConstraint cones) {
          duals[k] = dual.rows().clone();
          addCones(cones, duals[k], sum, used[k]);
        } else {
          add(constraint, dual, all, sum, used[k]);
        }
      }
    }
    return new DualMinorant(
        sum.anchor,
        sum.value(),
        sum.gradient,
        sum.ridge,
        sum.magnitudes,
        ofObjective,
        weight,
        used,
        duals);
  }

  private static void add(
      Constraint constraint, Multipliers.Dual dual, Selection all, AffineSum sum, double[] used) {

    if (!sum.require(dual.rows().length == used.length)) {
      return;
    }
    for (int i = 0; i < used.length; i++) {
      double multiplier = dual.rows()[i];
      double bound = multiplier > 0 ? constraint.upper(i) : constraint.lower(i);
      if (Double.isFinite(bound)) {
        used[i] = multiplier;
        sum.addConstant(-multiplier * bound);
      }
    }
    if (constraint instanceof LinearConstraint linear) {
      sum.addRows(linear.matrix(), linear.over(), used);
    } else {
      List<Piece> pieces = Piece.of(((ConvexConstraint) constraint).term(), all);
      PieceMinorant.addAll(pieces, used[0], dual.pieces(), sum);
    }
  }

  /** −⟨z, Ax − b⟩ ≤ 0 for z in the dual cone. */
  private static void addCones(ConeConstraint cones, double[] z, AffineSum sum, double[] used) {
    if (sum.require(z.length == cones.matrix().rows())) {
      for (int i = 0; i < used.length; i++) {
        cones.cone().moveIntoDual(z, i * cones.cone().size());
        used[i] = cones.cone().multiplier(z, i * cones.cone().size());
      }
      double[] negated = z.clone();
      Vectors.scale(-1, negated);
      sum.addResiduals(cones.matrix(), cones.over(), negated, cones.offsets());
    }
  }
}
