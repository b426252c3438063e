package dev.switchback.solve;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.Draw;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Rows;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A small problem built around its answer: a linear term is added that makes the optimality
 * conditions hold at a chosen point, with active constraints and an active domain.
 */
record KnownProblem(Program program, double[] answer, double optimum) {

  /** With {@code ridge} the functions are not Lipschitz on an unbounded domain. */
  static KnownProblem of(Draw draw, Draw.Shape shape, boolean ridge) {
    int n = draw.random.nextInt(2, 6);
    Domain domain = draw.domain(shape, n);
    double[] outside = draw.normal(n, 0.6);
    double[] answer = outside.clone();
    domain.project(answer);
    // The Lagrangian's slope at the answer, starting from a normal to the domain.
    double[] slope = new double[n];
    Vectors.subtract(outside, answer, slope);
    Vectors.scale(0.2, slope);
    Term loss = function(draw, n, ridge);
    loss.evaluate(answer, 1, slope);
    Term curved = function(draw, n, ridge);
    double level = curved.evaluate(answer, draw.random.nextDouble(0.5), slope);
    List<Constraint> constraints =
        List.of(rows(draw, answer, slope), new ConvexConstraint("curved", curved, level));
    Vectors.scale(-1, slope);
    Term objective = new SumTerm(List.of(loss, new LinearTerm(slope, draw.random.nextGaussian())));
    return new KnownProblem(
        new Program(objective, constraints, domain), answer, objective.value(answer));
  }

  private static Term function(Draw draw, int n, boolean ridge) {
    Matrix a = draw.matrix(draw.normalRows(12, n));
    Rows rows =
        draw.random.nextBoolean()
            ? new LossRows(a, draw.normal(12, 0.5), KinkedLoss.ABSOLUTE)
            : new DistanceRows(a);
    List<Term> terms = new ArrayList<>();
    terms.add(new RowTerm(rows, Reduction.MEAN, draw.positive(12, 0.5, 0.2)));
    if (draw.random.nextBoolean()) {
      terms.add(Draw.penalty(KinkedLoss.ABSOLUTE, Vectors.filled(n, 0.1)));
    }
    if (ridge) {
      terms.add(Draw.penalty(new SquaredLoss(), Vectors.filled(n, 0.15)));
    }
    return new SumTerm(terms);
  }

  /** One row at its upper bound, one at its lower bound, and one slack. */
  private static Constraint rows(Draw draw, double[] answer, double[] slope) {
    double[][] a = draw.normalRows(3, answer.length);
    double[] at = Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, answer)).toArray();
    Vectors.addScaled(draw.random.nextDouble(0.3), a[0], slope);
    Vectors.addScaled(-draw.random.nextDouble(0.3), a[1], slope);
    return new LinearConstraint(
        "rows",
        draw.matrix(a),
        Selection.all(answer.length),
        new double[] {Double.NEGATIVE_INFINITY, at[1], at[2] - 1},
        new double[] {at[0], at[1] + 2, at[2] + 0.5});
  }

  /** The largest excess at x, from the definitions. */
  double violation(double[] x) {
    double violation = 0;
    for (Constraint constraint : program.constraints()) {
      double[] values = new double[constraint.rows()];
      constraint.values(x, values);
      for (int i = 0; i < values.length; i++) {
        violation = Math.max(violation, values[i] - constraint.upper(i));
        violation = Math.max(violation, constraint.lower(i) - values[i]);
      }
    }
    return violation;
  }
}
