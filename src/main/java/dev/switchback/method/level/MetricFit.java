package dev.switchback.method.level;

import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConvexConstraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Fits the first metric to the data of the objective and of the constraints. */
final class MetricFit {
  /** The constraints' part in the metric, against the objective's 1. */
  private static final double CONSTRAINT_SHARE = 0.3;

  /** An active ball of radius r bends the Lagrangian by about ‖∇f‖/r. */
  private static final double BALL_SHARE = 0.3;

  /** The part of the objective's first slope. */
  private static final double SLOPE_SHARE = 0.01;

  /** Further constraints give their diagonal alone, which bounds the memory. */
  private static final long FULL_ENTRIES = 8_000_000;

  private MetricFit() {}

  static Metric of(Model model, Evaluation first, boolean full, BooleanSupplier interrupted) {
    int n = model.dimension;
    Equilibration table = new Equilibration(n);
    List<Curvature> curvatures = new ArrayList<>();
    for (Part part : model.parts) {
      if (part.evaluated != null) {
        Term function =
            part.isObjective()
                ? model.program.objective()
                : ((ConvexConstraint) model.program.constraints().get(part.constraint)).term();
        boolean room = full && (long) curvatures.size() * n * n <= FULL_ENTRIES;
        double variation = variation(part, function, first.values()[part.index]);
        Curvature curvature = new Curvature(function, n, variation, room, interrupted);
        double[] squares = new double[n];
        Arrays.setAll(
            squares, j -> curvature.diagonal[j] > 0 ? curvature.diagonal[j] : curvature.tilt[j]);
        curvatures.add(curvature);
        table.add(squares);
      }
    }
    model.linear.values().forEach(rows -> table.add(rows.constraint));
    double[] factors = table.solve();
    double[] diagonal = new double[n];
    double[] matrix = new double[0];
    for (int p = 0; p < curvatures.size(); p++) {
      double factor = factors[p] * (p == 0 ? 1 : CONSTRAINT_SHARE / (curvatures.size() - 1));
      Curvature curvature = curvatures.get(p);
      Vectors.addScaled(factor, curvature.diagonal, diagonal);
      if (curvature.matrix.length > matrix.length) {
        matrix = new double[n * n];
      }
      Vectors.addScaled(factor, curvature.matrix, matrix);
    }
    double round =
        model.program.domain() instanceof Ball ball
            ? factors[0] * BALL_SHARE * Vectors.norm(first.slope(model.objective())) / ball.radius()
            : 0;
    for (int j = 0; j < n; j++) {
      diagonal[j] =
          (diagonal[j] > 0 ? diagonal[j] : table.sizes[j]) + (Double.isFinite(round) ? round : 0);
      if (matrix.length > 0) {
        matrix[j * n + j] = diagonal[j];
      }
    }
    if (matrix.length > 0) {
      // Along a direction that the data leaves flat, a linear term would dwarf all other slopes.
      double[] slope = first.slope(model.objective());
      double share =
          SLOPE_SHARE
              * factors[0]
              / variation(model.objective(), model.program.objective(), first.values()[0]);
      for (int k = 0; k < matrix.length; k++) {
        matrix[k] += share * slope[k / n] * slope[k % n];
      }
    }
    return matrix.length > 0 ? Metric.full(matrix, n) : Metric.diagonal(diagonal);
  }

  /** About how much the function changes between the start and the answer. */
  private static double variation(Part part, Term function, double atStart) {
    double floor = function.floor();
    double base = Double.isFinite(floor) ? floor : 0;
    double variation = part.isObjective() ? 0 : Math.abs(part.limit - base);
    if (variation == 0) {
      variation = Math.abs(atStart - base);
    }
    return variation > 0 ? variation : 1;
  }
}
