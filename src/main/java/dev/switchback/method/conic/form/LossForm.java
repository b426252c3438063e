package dev.switchback.method.conic.form;

import dev.switchback.function.LossRows;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.verify.duality.PieceDual;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A row term in conic form: the loss's {@link ConicForm}, once for each row. The data enters
 * exactly one conic row for each of its own, so that all else can be eliminated ahead of it.
 */
final class LossForm {
  private final ConicBuilder builder;
  private final Summation sum;
  private final Selection over;
  private final LossRows data;
  private final ConicForm form;
  private final ReductionForm reduction;
  private final int count;

  /** The first column of each of the form's variables. It is −1 for r if that has no columns. */
  private final int[] columns;

  /** The rows that r enters, and its coefficient in each. */
  private int[] dataRows = new int[0];

  private double[] dataFactors = new double[0];

  /** The coefficient on r that goes straight into the sum. */
  private double directCost;

  LossForm(ConicBuilder builder, Summation sum, Piece piece, Shape.Losses shape) {
    this.builder = builder;
    this.sum = sum;
    over = piece.over();
    data = shape.rows();
    form = ConicForm.of(shape.loss());
    reduction = ReductionForm.of(builder, sum, piece.weight(), shape.reduction(), shape.weights());
    count = reduction.kept().length;
    columns = new int[form.variables()];
    for (int v = 0; v < columns.length; v++) {
      if (v == 0 && !residualNeedsColumns()) {
        columns[v] = -1;
      } else {
        columns[v] =
            form.isNonNegative(v)
                ? builder.addNonNegativeVariables(count)
                : builder.addVariables(count);
      }
    }
    addRequirements();
    addCost();
    addData();
  }

  private boolean residualNeedsColumns() {
    Predicate<ConicForm.Affine> uses = affine -> affine.coefficients()[0] != 0;
    long rows =
        Stream.concat(form.zeros().stream(), form.nonNegatives().stream()).filter(uses).count();
    return rows + (!reduction.additive() && uses.test(form.cost()) ? 1 : 0) > 1
        || form.square(0) > 0
        || form.memberships().stream().anyMatch(cone -> cone.entries().stream().anyMatch(uses));
  }

  private void addRequirements() {
    form.zeros().forEach(affine -> fill(builder.addLinearRows(count, true), 1, affine));
    form.nonNegatives().forEach(affine -> fill(builder.addLinearRows(count, false), 1, affine));
    for (ConicForm.Membership membership : form.memberships()) {
      int first = builder.addCones(count, membership.cone());
      for (int e = 0; e < membership.entries().size(); e++) {
        fill(first + e, membership.cone().size(), membership.entries().get(e));
      }
    }
    if (columns[0] >= 0) {
      int first = builder.addLinearRows(count, true);
      IntStream.range(0, count).forEach(k -> builder.add(first + k, columns[0] + k, -1));
      dataRows = IntStream.range(first, first + count).toArray();
      dataFactors = Vectors.filled(count, 1);
    }
  }

  /** Writes the affine function into the rows first, first + stride, and so on. */
  private void fill(int first, int stride, ConicForm.Affine affine) {
    for (int k = 0; k < count; k++) {
      builder.addConstant(first + stride * k, affine.constant());
      for (int v = columns[0] < 0 ? 1 : 0; v < columns.length; v++) {
        builder.add(first + stride * k, columns[v] + k, affine.coefficients()[v]);
      }
    }
    if (columns[0] < 0 && affine.coefficients()[0] != 0) {
      dataRows = IntStream.range(0, count).map(k -> first + stride * k).toArray();
      dataFactors = Vectors.filled(count, affine.coefficients()[0]);
    }
  }

  private void addCost() {
    double[] costs = form.cost().coefficients();
    for (int v = columns[0] < 0 ? 1 : 0; v < columns.length; v++) {
      for (int k = 0; k < count; k++) {
        reduction.add(builder, sum, k, columns[v] + k, costs[v]);
      }
      if (form.square(v) > 0) {
        addSquares(columns[v], form.square(v));
      }
    }
    for (int k = 0; k < count && !reduction.additive(); k++) {
      builder.addConstant(reduction.rows()[k], -reduction.factors()[k] * form.cost().constant());
    }
    if (reduction.additive()) {
      sum.addConstant(form.cost().constant() * Vectors.sum(reduction.factors()));
      directCost = columns[0] < 0 ? costs[0] : 0;
    } else if (columns[0] < 0 && costs[0] != 0) {
      dataRows = reduction.rows();
      dataFactors = reduction.factors().clone();
      Vectors.scale(-costs[0], dataFactors);
    }
  }

  /** A sum takes squares as they are. Otherwise each row needs a cone of its own. */
  private void addSquares(int first, double factor) {
    if (reduction.additive()) {
      IntStream.range(0, count)
          .forEach(k -> sum.addSquare(first + k, factor * reduction.factors()[k]));
      return;
    }
    int bounds = builder.addVariables(count);
    int cones = builder.addCones(count, Cone.rotated(3));
    for (int k = 0; k < count; k++) {
      builder.add(cones + 3 * k, bounds + k, 1);
      builder.addConstant(cones + 3 * k + 1, 0.5);
      builder.add(cones + 3 * k + 2, first + k, 1);
      reduction.add(builder, sum, k, bounds + k, factor);
    }
  }

  private void addData() {
    int[] kept = reduction.kept();
    if (directCost != 0) {
      double[] factors = new double[data.count()];
      for (int k = 0; k < count; k++) {
        factors[kept[k]] = directCost * reduction.factors()[k] * data.sign(kept[k]);
        sum.addConstant(-directCost * reduction.factors()[k] * data.offsets()[kept[k]]);
      }
      double[] gradient = new double[over.size()];
      data.matrix().addTransposed(0, factors.length, factors, gradient);
      sum.add(1, gradient, over);
    }
    if (dataRows.length > 0) {
      double[] signed = new double[count];
      for (int k = 0; k < count; k++) {
        signed[k] = dataFactors[k] * data.sign(kept[k]);
        builder.addConstant(dataRows[k], -dataFactors[k] * data.offsets()[kept[k]]);
      }
      builder.addData(builder.select(data.matrix(), kept), over, dataRows, signed);
    }
  }

  /** Each residual's coefficient in the Lagrangian, cost − ⟨z, rows⟩. */
  PieceDual dual(ConicPoint point) {
    double[] u = new double[data.count()];
    double direct = directCost * sum.multiplier(point);
    for (int k = 0; k < count; k++) {
      double indirect = dataRows.length > 0 ? dataFactors[k] * point.z()[dataRows[k]] : 0;
      u[reduction.kept()[k]] = direct * reduction.factors()[k] - indirect;
    }
    return new PieceDual(u, reduction.shares(point), List.of());
  }
}
