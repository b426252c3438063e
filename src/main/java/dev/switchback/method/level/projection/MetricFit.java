package dev.switchback.method.level.projection;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.CutEvaluation;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.data.Equilibration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Fits the first metric to the data of the objective and of the constraints. */
public final class MetricFit {

  private MetricFit() {}

  public static Metric of(
      LevelProblem problem, CutEvaluation first, boolean full, BooleanSupplier interrupted) {
    int n = problem.dimension;
    Equilibration table = new Equilibration(n);
    List<Curvature> curvatures = new ArrayList<>();
    for (Part part : problem.parts) {
      if (part.evaluated != null) {
        Term function =
            part.isObjective()
                ? problem.program.objective()
                : ((ConvexConstraint) problem.program.constraints().get(part.constraint)).term();
        boolean room = full && (long) curvatures.size() * n * n <= Tuning.FULL_ENTRIES;
        double variation = variation(part, function, first.values()[part.index]);
        Curvature curvature = new Curvature(function, first.x(), variation, room, interrupted);
        double[] squares = new double[n];
        Arrays.setAll(
            squares, j -> curvature.diagonal[j] > 0 ? curvature.diagonal[j] : curvature.tilt[j]);
        curvatures.add(curvature);
        table.add(squares, Selection.all(n));
      }
    }
    problem
        .linear
        .values()
        .forEach(rows -> table.addRows(rows.constraint.matrix(), rows.constraint.over()));
    Shards.check(interrupted);
    double[] factors = table.solve();
    double[] diagonal = new double[n];
    double[] matrix = new double[0];
    for (int p = 0; p < curvatures.size(); p++) {
      double factor = factors[p] * (p == 0 ? 1 : Tuning.CONSTRAINT_SHARE / (curvatures.size() - 1));
      Curvature curvature = curvatures.get(p);
      Vectors.addScaled(factor, curvature.diagonal, diagonal);
      if (curvature.matrix.length > matrix.length) {
        matrix = new double[n * n];
      }
      Vectors.addScaled(factor, curvature.matrix, matrix);
    }
    double round =
        problem.program.domain() instanceof Ball ball
            ? factors[0]
                * Tuning.BALL_SHARE
                * Vectors.norm(first.subgradient(problem.objective()))
                / ball.radius()
            : 0;
    for (int j = 0; j < n; j++) {
      diagonal[j] =
          (diagonal[j] > 0 ? diagonal[j] : table.size(j)) + (Double.isFinite(round) ? round : 0);
      if (matrix.length > 0) {
        matrix[j * n + j] = diagonal[j];
      }
    }
    if (matrix.length > 0) {
      // Along a direction that the data leaves flat, a linear term would dwarf all other gradients.
      double[] gradient = first.subgradient(problem.objective());
      double share =
          Tuning.SUBGRADIENT_SHARE
              * factors[0]
              / variation(problem.objective(), problem.program.objective(), first.values()[0]);
      for (int k = 0; k < matrix.length; k++) {
        matrix[k] += share * gradient[k / n] * gradient[k % n];
      }
    }
    return matrix.length > 0 ? Metric.full(matrix, n) : Metric.diagonal(diagonal);
  }

  /** About how much the function changes between the start and the answer. */
  private static double variation(Part part, Term function, double atStart) {
    double floor = function.floor();
    double base = Double.isFinite(floor) ? floor : 0;
    double variation = part.isObjective() ? 0 : Math.abs(part.bound - base);
    if (variation == 0) {
      variation = Math.abs(atStart - base);
    }
    return variation > 0 ? variation : 1;
  }
}
