package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.Loss;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.WeightedCuts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems at the edge of double precision. They may go unsolved, but get no false claim. */
class RoundingTest {
  private static Program free(Term objective, int n) {
    return new Program(objective, List.of(), Box.free(n));
  }

  /** Whole numbers, so that moving a column beside an intercept changes nothing, exactly. */
  @Test
  void aFarStartOnUncentredColumnsGivesNoFalseBound() {
    int solved = 0;
    for (int seed = 0; seed < 150; seed++) {
      try (Data data = new Data(seed)) {
        int n = 3 + data.random.nextInt(8);
        double[][] a = data.normal(100, n);
        Arrays.stream(a)
            .forEach(row -> Arrays.setAll(row, j -> j == 0 ? 1 : Math.rint(100 * row[j])));
        double[] b = data.normal(a.length);
        Loss loss = KinkedLoss.quantile(0.3);
        double optimum = Run.of(free(data.rows(a, b, loss, Reduction.SUM), n)).objective();
        Arrays.stream(a).forEach(row -> Vectors.addScaled(1, new double[] {0, 1e8, 1e6}, row));
        double[] start = data.normal(n);
        Vectors.scale(1e6, start);
        Run run = Run.of(free(data.rows(a, b, loss, Reduction.SUM), n), Run.DEFAULT, start);
        assertThat(run.lowerBound()).as("seed %d", seed).isLessThanOrEqualTo(optimum * (1 + 1e-8));
        solved += run.status() == Status.OPTIMAL ? 1 : 0;
      }
    }
    assertThat(solved).isGreaterThan(140);
  }

  /** Further columns with an ℓ1 term make the metric diagonal. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {0, 110})
  void thePowersOfADateGetAWarningAndNoFalseBound(int further) {
    try (Data data = new Data(1)) {
      int n = 3 + further;
      double[][] centred = new double[90][n];
      double[][] dates = new double[centred.length][];
      double[] b = data.normal(centred.length);
      for (int i = 0; i < b.length; i++) {
        double day = i % 30;
        Arrays.fill(centred[i], i % 2);
        dates[i] = centred[i].clone();
        System.arraycopy(new double[] {day * day, day, 1}, 0, centred[i], 0, 3);
        System.arraycopy(
            new double[] {Math.pow(20_240_101 + day, 2), 20_240_101 + day, 1}, 0, dates[i], 0, 3);
        b[i] += day * day / 100;
      }
      Term penalty =
          new PlacedTerm(
              Data.penalty(further, KinkedLoss.ABSOLUTE, 1),
              further > 0 ? 1 : 0,
              Selection.of(n, IntStream.range(3, n).toArray()));
      double optimum =
          Run.of(
                  free(
                      Data.sum(data.rows(centred, b, new SquaredLoss(), Reduction.SUM), penalty),
                      n))
              .objective();
      Run run =
          Run.of(free(Data.sum(data.rows(dates, b, new SquaredLoss(), Reduction.SUM), penalty), n));
      assertThat(run.global() && run.lowerBound() > optimum).isFalse();
      assertThat(run.standing().warnings()).anyMatch(warning -> warning.contains("Centre"));
    }
  }

  /** Rows of ±1e8 cancel in each subgradient, so its rounding is far larger than it is. */
  @Test
  void aMergedCutKeepsTheAllowanceOfItsCutsAsTheCentreMovesOn() {
    try (Data data = new Data(0)) {
      Term loss =
          data.rows(
              new double[][] {{1e8 + 1}, {-1e8}}, new double[2], KinkedLoss.AFFINE, Reduction.SUM);
      Cut cut = new CutOracle(free(loss, 1)).evaluate(new double[1], false).cuts().get(0);
      Cut merged =
          Cut.mean(
              List.of(new WeightedCuts.Share(cut, 1), new WeightedCuts.Share(cut, 3)),
              new double[1]);
      double[] later = {1000};
      assertThat(merged.error(later))
          .isGreaterThan(1000 * Math.ulp(1e8))
          .isCloseTo(cut.error(later), withinPercentage(1));
    }
  }

  /** x_1 = 1 at best, and each x_k is at most, or at least, twice the last. */
  @ParameterizedTest
  @CsvSource({"45, -1", "60, -1", "60, 1"})
  void aChainToAFarOptimumIsNeitherInfeasibleNorUnbounded(int n, double sign) {
    try (Data data = new Data(0)) {
      double[][] a = new double[n][n];
      double[] atMost = new double[n];
      double[] cost = new double[n];
      for (int k = 0; k < n; k++) {
        a[k][Math.max(0, k - 1)] = 2 * sign;
        a[k][k] = -sign;
      }
      atMost[0] = -sign;
      cost[n - 1] = sign;
      Constraint chain = data.linear(a, Vectors.filled(n, -Data.INF), atMost);
      Box positive = new Box(new double[n], Vectors.filled(n, Data.INF));
      Run run = Run.of(new Program(new LinearTerm(cost, 0), List.of(chain), positive));
      assertThat(run.status()).isIn(Status.OPTIMAL, Status.NUMERICAL_ERROR);
    }
  }

  /** At 1e10 a row's rounding exceeds the tolerance, so the vertex must be met from inside. */
  @Test
  void moneySizedInequalitiesAreMet() {
    for (int seed = 0; seed < 30; seed++) {
      try (Data data = new Data(seed)) {
        int n = 3 + data.random.nextInt(15);
        double[][] a = new double[n][];
        Arrays.setAll(a, i -> data.random.doubles(n).toArray());
        double[] stock = data.random.doubles(n, 1, 2).toArray();
        Term loss = new LinearTerm(data.random.doubles(n, -1, 0).toArray(), 0);
        Box positive = new Box(new double[n], Vectors.filled(n, Data.INF));
        double[] none = Vectors.filled(n, -Data.INF);
        double optimum =
            Run.of(new Program(loss, List.of(data.linear(a, none, stock)), positive)).objective();
        Vectors.scale(1e10, stock);
        Run run = Run.of(new Program(loss, List.of(data.linear(a, none, stock)), positive));
        assertThat(run.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
        assertThat(run.objective()).isCloseTo(1e10 * optimum, withinPercentage(3e-4));
      }
    }
  }
}
