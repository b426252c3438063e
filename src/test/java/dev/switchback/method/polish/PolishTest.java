package dev.switchback.method.polish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.NormTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Result;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Problems whose answers have closed forms, through either engine. */
class PolishTest {
  private static final int VARIABLES = 20;

  /** ½·‖Q(x − y)‖² for a reflection Q, which hides from the engines that it is separable. */
  private static Term distance(Data data, double[] y) {
    double[] v = data.normal(y.length);
    double[][] q = new double[y.length][y.length];
    for (int i = 0; i < y.length; i++) {
      for (int j = 0; j < y.length; j++) {
        q[i][j] = Math.sqrt(0.5) * ((i == j ? 1 : 0) - 2 * v[i] * v[j] / Vectors.dot(v, v));
      }
    }
    Term squares = data.rows(q, Data.times(q, y), new SquaredLoss(), Reduction.SUM);
    assertThat(squares.value(new double[y.length])).isCloseTo(Vectors.dot(y, y) / 2, within(1e-9));
    return squares;
  }

  /** Entries that keep clear of ±1, so that no zero is a close call. */
  private static double[] target(Data data) {
    return Arrays.stream(data.normal(VARIABLES))
        .map(y -> Math.abs(y) > 1 ? 1.3 * y : 0.7 * y)
        .toArray();
  }

  private static void assertExactAt(double value, Result result, double[] expected, int seed) {
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    for (int j = 0; j < expected.length; j++) {
      assertThat(result.x()[j])
          .as("seed %d, x[%d]", seed, j)
          .isCloseTo(expected[j], within(expected[j] == value ? 0 : 1e-2));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LEVEL", "INTERIOR"})
  void aLassosZerosAndActiveBoundsAreExact(MethodType method) {
    for (int seed = 0; seed < 10; seed++) {
      try (Data data = new Data(seed)) {
        double[] y = target(data);
        Term objective =
            Data.sum(distance(data, y), Data.penalty(VARIABLES, KinkedLoss.ABSOLUTE, 1));
        Box box = new Box(Vectors.filled(VARIABLES, -Data.INF), Vectors.filled(VARIABLES, 0.25));
        double[] expected =
            Arrays.stream(y).map(v -> Math.min(0.25, v - Math.max(-1, Math.min(1, v)))).toArray();
        Result result = ScaledSeries.solve(new Program(objective, List.of(), box), method);
        assertExactAt(0, result, expected, seed);
        assertExactAt(0.25, result, expected, seed);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LEVEL", "INTERIOR"})
  void weightsAtZeroAreExactAndStillAddUp(MethodType method) {
    for (int seed = 0; seed < 10; seed++) {
      try (Data data = new Data(seed)) {
        double[] y = target(data);
        double[] expected = Arrays.stream(y).map(v -> Math.abs(v) > 1 ? Math.abs(v) : 0).toArray();
        Arrays.setAll(y, j -> expected[j] > 0 ? expected[j] + 1 : y[j]);
        double[] total = {Vectors.sum(expected)};
        Constraint budget =
            data.linear(new double[][] {Vectors.filled(VARIABLES, 1)}, total, total);
        Program program =
            seed % 2 == 0
                ? new Program(distance(data, y), List.of(), new Simplex(VARIABLES, total[0]))
                : new Program(
                    distance(data, y),
                    List.of(budget),
                    new Box(new double[VARIABLES], Vectors.filled(VARIABLES, Data.INF)));
        Result result = ScaledSeries.solve(program, method);
        assertExactAt(0, result, expected, seed);
        assertThat(Vectors.sum(result.x())).isCloseTo(total[0], within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LEVEL", "INTERIOR"})
  void aDroppedGroupIsExact(MethodType method) {
    try (Data data = new Data(1)) {
      double[] y = {3, 4, 0.3, -0.4};
      Term first =
          NormTerm.of(
              data.matrix(new double[] {1, 0, 0, 0}, new double[] {0, 1, 0, 0}), new double[2], 2);
      Term second =
          NormTerm.of(
              data.matrix(new double[] {0, 0, 1, 0}, new double[] {0, 0, 0, 1}), new double[2], 2);
      Program program =
          new Program(Data.sum(distance(data, y), first, second), List.of(), Box.free(4));
      assertExactAt(0, ScaledSeries.solve(program, method), new double[] {2.4, 3.2, 0, 0}, 1);
    }
  }
}
