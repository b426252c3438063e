package dev.switchback.method.interior;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.Loss;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.function.loss.AsymmetricSquaredLoss;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.function.loss.ExponentialLoss;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.loss.PowerLoss;
import dev.switchback.function.loss.SoftplusLoss;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.softmax.SoftmaxTerm;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.level.Data;
import dev.switchback.verify.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** With x held by equalities, a term's conic form must have the term's own value as its optimum. */
class ConicFormsTest {
  private static final List<Loss> LOSSES =
      List.of(
          KinkedLoss.AFFINE,
          KinkedLoss.ABSOLUTE,
          KinkedLoss.quantile(0.8),
          new KinkedLoss(0, 1),
          new SquaredLoss(),
          new HuberLoss(0.7),
          new AsymmetricSquaredLoss(0.2, 0.8),
          AsymmetricSquaredLoss.POSITIVE_PART,
          new SoftplusLoss(),
          new ExponentialLoss(),
          new EntropyLoss(),
          new NegativeLogLoss(),
          new PowerLoss(1.5),
          new PowerLoss(3),
          new PowerLoss(0.4),
          new PowerLoss(-1));

  private static final List<Reduction> REDUCTIONS =
      List.of(
          Reduction.SUM, Reduction.MEAN, Reduction.MAX, Reduction.cvar(0.6), Reduction.LOG_SUM_EXP);

  @TestFactory
  Stream<DynamicTest> everyLossUnderEveryReduction() {
    return LOSSES.stream()
        .flatMap(
            loss ->
                REDUCTIONS.stream()
                    .map(
                        reduction ->
                            DynamicTest.dynamicTest(
                                loss + " " + reduction, () -> check(loss, reduction))));
  }

  private static void check(Loss loss, Reduction reduction) {
    try (Data data = new Data(7L * LOSSES.indexOf(loss) + REDUCTIONS.indexOf(reduction))) {
      double[][] a = data.normal(7, 3);
      double[] x = data.normal(3);
      double[] b = Data.times(a, x);
      boolean positive = ((ConicLoss) loss).nonNegativeDomain();
      Arrays.setAll(b, i -> b[i] - (positive ? data.decades(0.5) : data.random.nextGaussian()));
      check(data.rows(a, b, loss, reduction), x);
    }
  }

  @Test
  void aSoftmaxOfClassesAndOfRuns() {
    try (Data data = new Data(1)) {
      for (int classes : new int[] {1, 3}) {
        ScoreGroups groups =
            new ScoreGroups(
                data.matrix(data.normal(7, 3 / classes)),
                new int[] {0, 1, 4, 7},
                data.normal(classes, 7),
                new double[] {0.5, 2, 1});
        check(new SoftmaxTerm(groups), data.normal(3));
      }
    }
  }

  private static void check(Term term, double[] x) {
    Constraint held =
        new LinearConstraint("held", SparseMatrix.identity(3), Selection.all(3), x, x);
    double value = term.value(x);

    Verdict least = Conic.solve(new Program(term, List.of(held), Box.free(3)));
    assertThat(least.status()).isEqualTo(Status.OPTIMAL);
    assertThat(least.lowerBound()).isBetween(value - 2e-6 * Math.abs(value), value + 1e-12);

    Term zero = new LinearTerm(new double[3], 0);
    for (double margin : new double[] {0.01, -0.01}) {
      Constraint cap = new ConvexConstraint("cap", term, value + margin);
      assertThat(Conic.solve(new Program(zero, List.of(held, cap), Box.free(3))).status())
          .isEqualTo(margin > 0 ? Status.OPTIMAL : Status.INFEASIBLE);
    }
  }
}
