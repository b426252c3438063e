package dev.switchback.method.level;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.Norm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConvexConstraint;

/**
 * The scale of the data: how far from the origin, in the columns' scales, its farthest feature
 * lies. Features are kinks, points, rows, finite bounds, and where a quadratic overtakes a slope.
 */
final class Extent {
  private final Norm norm;
  private final double[] scales;
  private double farthest;

  private Extent(Metric metric) {
    norm = metric.columnNorm();
    scales = metric.scales;
  }

  static double of(Model model, Metric metric, double[] start) {
    Extent extent = new Extent(metric);
    extent.see(extent.norm.primal(start));
    for (int j = 0; j < start.length; j++) {
      extent.see(model.lower[j] * metric.scales[j]);
      extent.see(model.upper[j] * metric.scales[j]);
    }
    for (LinearRows rows : model.linear.values()) {
      for (int i = 0; i < rows.constraint.rows(); i++) {
        extent.see(rows.constraint.lower(i) / rows.length(i));
        extent.see(rows.constraint.upper(i) / rows.length(i));
      }
    }
    extent.addFunction(model.program.objective(), 0, start);
    for (var constraint : model.program.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        extent.addFunction(convex.term(), convex.atMost(), start);
      }
    }
    return extent.farthest;
  }

  private void addFunction(Term function, double limit, double[] start) {
    var whole = function.growth(norm);
    double slope = whole.within(norm.primal(start));
    see(limit / slope);
    see(Math.sqrt(Math.abs(limit) / whole.linear()));
    addTerms(function, slope);
  }

  private void addTerms(Term function, double slope) {
    for (PlacedTerm summand : PlacedTerm.summands(function, scales.length)) {
      Norm local = norm.on(summand.over());
      see(slope / summand.growth(norm).linear());
      if (summand.term() instanceof RowTerm term && term.rows() instanceof LossRows rows) {
        addRows(rows.matrix(), rows.offsets(), local);
      } else if (summand.term() instanceof RowTerm term && term.rows() instanceof DistanceRows) {
        Matrix points = term.rows().matrix();
        see(Vectors.maxAbs(Norm.EUCLIDEAN.rowNorms(points)) * Vectors.maxAbs(scales));
      } else if (summand.term() instanceof NormTerm term) {
        addRows(term.matrix(), term.offsets(), local);
      } else if (summand.term() instanceof LinearTerm term) {
        see(term.constant() / local.dual(term.coefficients()));
      } else if (summand.term() instanceof QuadraticTerm term) {
        see(term.linear().constant() / local.dual(term.linear().coefficients()));
      } else if (summand.term() instanceof MaxTerm term) {
        for (Term branch : term.branches()) {
          addTerms(new PlacedTerm(branch, summand.weight(), summand.over()), slope);
        }
      }
    }
  }

  private void addRows(Matrix matrix, double[] offsets, Norm local) {
    double[] lengths = local.rowNorms(matrix);
    for (int i = 0; i < lengths.length; i++) {
      see(offsets[i] / lengths[i]);
    }
  }

  private void see(double distance) {
    if (Double.isFinite(distance)) {
      farthest = Math.max(farthest, Math.abs(distance));
    }
  }
}
