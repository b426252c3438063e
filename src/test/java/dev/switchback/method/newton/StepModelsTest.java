package dev.switchback.method.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.PlacedTerm;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.SmoothProblem.Addition;
import dev.switchback.method.newton.SmoothProblem.Design;
import dev.switchback.method.newton.SmoothProblem.Family;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.DenseModel;
import dev.switchback.method.newton.step.DescentModel;
import dev.switchback.method.newton.step.DiagonalModel;
import dev.switchback.method.newton.step.LimitedMemoryBfgs;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.newton.step.SparseModel;
import dev.switchback.method.newton.step.Step;
import dev.switchback.method.newton.step.StepModel;
import dev.switchback.method.newton.step.StructuredModel;
import dev.switchback.method.newton.step.WideModel;
import dev.switchback.method.reduction.Runs;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The Newton method's derivatives and models, against differences of the terms' own gradients. */
class StepModelsTest {
  /** A smooth objective that is frozen at a random point. */
  private static final class At implements AutoCloseable {
    final SmoothProblem problem;
    final SplitObjective split;
    final SmoothSum sum;
    final Resources resources;
    final double[] x;
    final double[] gradient;

    At(Family family, Addition addition, Design design, int m, int n) {
      problem = new SmoothProblem(family, addition, design, m, n, 3);
      split = new SplitObjective(problem.program(), false);
      sum = split.smooth();
      resources = new Resources(Runs.task(problem.program()));
      x = new SplittableRandom(1).doubles(n, 0, 0.2).toArray();
      gradient = new double[n];
      sum.evaluate(x, gradient);
      sum.freeze(0);
    }

    /** The smooth pieces' gradient at x + length·direction. */
    double[] slope(double length, double[] direction) {
      double[] point = x.clone();
      Vectors.addScaled(length, direction, point);
      double[] slope = new double[x.length];
      split
          .smoothPieces()
          .forEach(
              piece ->
                  new PlacedTerm(piece.term(), piece.weight(), piece.over())
                      .evaluate(point, 1, slope));
      return slope;
    }

    /** The Hessian times the direction. */
    double[] product(double[] direction) {
      double length = 1e-6 / Vectors.norm(direction);
      double[] change = slope(length, direction);
      Vectors.addScaled(-1, slope(-length, direction), change);
      Vectors.scale(0.5 / length, change);
      return change;
    }

    /** At the model's minimum, g + Bd + ∂h holds 0. */
    void assertMinimises(StepModel model, double share) {
      Step step = model.minimise(x, gradient);
      double[] left = product(step.direction());
      Vectors.addScaled(1, gradient, left);
      assertThat(Vectors.norm(split.penalty().residuals(step.point(), left)))
          .isLessThan(share * Vectors.norm(gradient));
      assertThat(step.decrease()).isPositive();
      model.close();
    }

    DenseModel dense() {
      return DenseModel.of(
          sum, split.penalty(), IntStream.range(0, x.length).toArray(), null, () -> false);
    }

    @Override
    public void close() {
      problem.close();
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Family.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"QUANTILE", "HINGE", "CVAR", "CHEBYSHEV"})
  void theGradientAndTheHessianAreTheTermsOwn(Family family) {
    int n = 7;
    for (Design design : List.of(Design.PLAIN, Design.SPARSE)) {
      try (At at = new At(family, Addition.RIDGE, design, 60, n)) {
        assertThat(at.gradient)
            .containsExactly(at.slope(0, at.x), within(1e-10 * Vectors.norm(at.gradient)));
        double[][] hessian = new double[n][n];
        at.sum.addHessian(IntStream.range(0, n).toArray(), n, hessian, () -> false);
        for (int a = 0; a < n; a++) {
          double[] unit = new double[n];
          unit[a] = 1;
          double[] column = at.product(unit);
          assertThat(Arrays.copyOfRange(hessian[a], a, n))
              .containsExactly(Arrays.copyOfRange(column, a, n), within(1e-5 * hessian[0][0]));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Addition.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SIMPLEX", "CONSTRAINED"})
  void aDenseModelIsMinimisedUnderEveryPenalty(Addition addition) {
    try (At at = new At(Family.LOGISTIC, addition, Design.PLAIN, 300, 16)) {
      at.assertMinimises(at.dense(), 1e-4);
    }
  }

  @Test
  void aSparseFactorGivesTheNewtonStep() {
    try (At at = new At(Family.POISSON, Addition.RIDGE, Design.SPARSE, 400, 80)) {
      StructuredModel model = new SparseModel(at.sum.sparseRows(), at.resources);
      assertThat(model.refresh()).isTrue();
      at.assertMinimises(model, 1e-6);
    }
  }

  /** The intercept borrows a hundredth of its curvature as a ridge, so the step is that near. */
  @Test
  void aWideRidgeGivesTheNewtonStep() {
    try (At at = new At(Family.SQUARES, Addition.RIDGE, Design.PLAIN, 20, 90)) {
      StructuredModel model = WideModel.of(at.sum, at.resources);
      assertThat(model.refresh()).isTrue();
      at.assertMinimises(model, 1e-2);
    }
  }

  @Test
  void coordinateDescentNearsTheModelsMinimum() {
    try (At at = new At(Family.SQUARES, Addition.LASSO, Design.SPARSE, 400, 80)) {
      StructuredModel model =
          new DescentModel(at.sum.sparseRows(), at.split.penalty(), at.resources);
      assertThat(model.refresh()).isTrue();
      at.assertMinimises(model, 2e-2);
    }
  }

  /** After an update by (s, y), the model's step against the gradient y is −s. */
  @Test
  void limitedMemoryBfgsMeetsTheSecantEquation() {
    try (At at = new At(Family.LOGISTIC, Addition.NONE, Design.CORRELATED, 100, 6)) {
      StepModel model = new LimitedMemoryBfgs(new DiagonalModel(at.sum.diagonal()));
      SplittableRandom random = new SplittableRandom(2);
      for (int k = 0; k < 4; k++) {
        double[] step = random.doubles(6, -1, 1).toArray();
        double[] change = at.product(step);
        model.update(step.clone(), change.clone());
        Vectors.scale(-1, step);
        assertThat(model.minimise(at.x, change).direction()).containsExactly(step, within(1e-8));
      }
    }
  }

  /** For squares the corrected multipliers are the optimal ones, from any point. */
  @Test
  void correctedMultipliersProveTheOptimumOfALeastSquaresFit() {
    try (At at = new At(Family.SQUARES, Addition.NONE, Design.PLAIN, 50, 5);
        DenseModel model = at.dense()) {
      DualCorrection correction =
          DualCorrection.of(
              at.sum, model, model.diagonal(5), at.split.penalty(), at.x, at.gradient);
      Multipliers multipliers =
          new Multipliers(
              correction.anchor(), 1, correction.rows().duals(correction.anchor()), List.of());
      double optimum = Runs.solved(at.problem.program()).best().objective();
      assertThat(Runs.bound(at.problem.program(), correction.anchor(), multipliers))
          .isCloseTo(optimum, within(1e-8 * optimum));
    }
  }
}
