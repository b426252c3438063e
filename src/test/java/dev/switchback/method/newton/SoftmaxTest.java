package dev.switchback.method.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.Draw;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.softmax.SoftmaxTerm;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoftmaxTest {
  private static Term softmax(int groups, int run, int classes, int columns, Draw draw) {
    double[][] a = draw.normalRows(groups * run, columns);
    return new SoftmaxTerm(
        new ScoreGroups(
            groups > 1000 ? draw.dense(a) : draw.matrix(a),
            IntStream.rangeClosed(0, groups).map(g -> g * run).toArray(),
            draw.normalRows(classes, a.length),
            draw.positive(groups, 0.3, 0)));
  }

  private static Program free(Term objective, int n) {
    return new Program(objective, List.of(), Box.free(n));
  }

  /** The largest sizes are sampled. Without a penalty, adding to every class changes nothing. */
  @ParameterizedTest
  @CsvSource({
    "300, 1, 3, 4, none",
    "300, 4, 1, 6, none",
    "200, 2, 2, 5, lasso",
    "12000, 1, 3, 10, none",
    "5000, 4, 1, 12, ridge",
    "3000, 1, 6, 40, ridge",
    "3000, 1, 4, 40, lasso"
  })
  void newtonStepsReachAPlantedOptimum(
      int groups, int run, int classes, int columns, String penalty) {
    long before = NativeBufferPool.takenBytes();
    try (Draw draw = new Draw(groups + classes)) {
      int n = classes * columns;
      Term added =
          Draw.penalty(
              penalty.equals("lasso") ? KinkedLoss.ABSOLUTE : new SquaredLoss(),
              Vectors.filled(n, 2));
      Term fit = softmax(groups, run, classes, columns, draw);
      double[] x = draw.normal(n, 1 / Math.sqrt(columns));
      IntStream.range(0, n / 3).forEach(j -> x[3 * j] = 0);
      Program program =
          NewtonPathTest.planted(
              free(penalty.equals("none") ? fit : new SumTerm(List.of(fit, added)), n), x);
      double optimum = program.objective().value(x);
      NewtonPathTest.Outcome found = NewtonPathTest.solve(program);
      assertThat(found.status()).isEqualTo(Status.OPTIMAL);
      assertThat(found.objective()).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
      assertThat(found.bound()).isLessThanOrEqualTo(optimum + 1e-12 * Math.abs(optimum));
    }
    assertThat(NativeBufferPool.takenBytes()).isLessThanOrEqualTo(before);
  }

  @Property(tries = 20, seed = "1")
  void theHessianIsTheChangeInTheGradient(@ForAll long seed) {
    try (Draw draw = new Draw(seed)) {
      int classes = draw.random.nextInt(1, 4);
      int n = 3 * classes;
      Term term = softmax(20, draw.random.nextInt(1, 4), classes, 3, draw);
      SmoothSum sum = new SplitObjective(free(term, n), false).smooth();
      double[] x = draw.normal(n, 1);
      sum.evaluate(x, new double[n]);
      sum.freeze(0);
      int[] chosen = draw.random.ints(0, n).distinct().limit(n - 1).toArray();
      double[][] hessian = new double[chosen.length][chosen.length];
      sum.addHessian(chosen, chosen.length, hessian, () -> false);
      for (int a = 0; a < chosen.length; a++) {
        double[] change = new double[n];
        for (double step : new double[] {1e-5, -1e-5}) {
          double[] moved = x.clone();
          moved[chosen[a]] += step;
          term.evaluate(moved, 0.5 / step, change);
        }
        for (int b = a; b < chosen.length; b++) {
          assertThat(hessian[a][b]).isCloseTo(change[chosen[b]], within(1e-6));
        }
      }
    }
  }

  @Property(tries = 100, seed = "2")
  void anyMultipliersGiveAFunctionThatLiesBelow(@ForAll long seed) {
    try (Draw draw = new Draw(seed)) {
      int classes = draw.random.nextInt(1, 4);
      int run = draw.random.nextInt(1, 3);
      int n = 2 * classes;
      Program program = free(softmax(3, run, classes, 2, draw), n);
      assertThat(Piece.of(program.objective(), n)).hasSize(1);
      PieceDual dual = PieceDual.of(draw.normal(3 * run * classes, draw.decades(3)));
      DualMinorant below =
          DualMinorant.of(program, new Multipliers(new double[n], 1, List.of(dual), List.of()));
      for (int k = 0; k < 50; k++) {
        double[] x = draw.normal(n, draw.decades(2));
        double value = program.objective().value(x);
        assertThat(below.value() + Vectors.dot(below.gradient(), x))
            .isLessThanOrEqualTo(value + 1e-12 * (1 + Vectors.sumAbs(x)));
      }
    }
  }
}
