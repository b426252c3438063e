package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Term;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logarithms and their kin where nothing but their own growth keeps the arguments above 0. */
class NaturalDomainTest {
  private static Term logs(Matrix matrix, double[] offsets, double[] weights) {
    double[] least = Vectors.filled(offsets.length, -Data.INF);
    return new RowTerm(LossRows.negativeLog(matrix, offsets, least), Reduction.SUM, weights);
  }

  private static void assertSolved(Program program, double[] start, double optimum) {
    Run run = Run.of(program, Run.DEFAULT, start);
    assertThat(run.status()).isEqualTo(Status.OPTIMAL);
    assertThat(run.objective()).isCloseTo(optimum, withinPercentage(2e-4));
    assertThat(run.lowerBound()).isLessThanOrEqualTo(optimum + 1e-12 * Math.abs(optimum));
  }

  /** Σ c_j·x_j − w_j·log x_j is least at w_j/c_j, on x ≥ 0 and on the whole space alike. */
  @ParameterizedTest
  @CsvSource({"3, 1, true", "30, 1e-7, true", "30, 1e7, false", "60, 1, true"})
  void fromTheOrigin(int n, double unit, boolean bounded) {
    try (Data data = new Data(n)) {
      double[] weights = data.random.doubles(n, 0.1, 2).toArray();
      double[] costs = data.random.doubles(n, 0.1 / unit, 3 / unit).toArray();
      double optimum =
          IntStream.range(0, n)
              .mapToDouble(j -> weights[j] * (1 - Math.log(weights[j] / costs[j])))
              .sum();
      Term objective =
          Data.sum(
              logs(SparseMatrix.identity(n), new double[n], weights), new LinearTerm(costs, 0));
      Box box = bounded ? new Box(new double[n], Vectors.filled(n, Data.INF)) : Box.free(n);
      assertSolved(new Program(objective, List.of(), box), new double[n], optimum);
    }
  }

  /** Kelly's bets are the probabilities. One outcome cannot happen, so its argument ends at 0. */
  @Test
  void fromAVertexOfASimplex() {
    double[] chances = {0.5, 0.3, 0.199, 0.001, 0};
    double optimum = Arrays.stream(chances).map(p -> -EntropyLoss.of(p)).sum();
    Term objective = logs(SparseMatrix.identity(5), new double[5], chances);
    assertSolved(
        new Program(objective, List.of(), new Simplex(5, 1)),
        new double[] {0, 0, 0, 0, 1},
        optimum);
  }

  /** The analytic centre of a box, written in skewed coordinates and far from the start. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void fromOutside(int seed) {
    try (Data data = new Data(seed)) {
      int n = 2 + 3 * seed;
      double[][] a = Arrays.copyOf(data.normal(n, n), 2 * n);
      double[] b = new double[2 * n];
      double optimum = 0;
      for (int i = 0; i < n; i++) {
        double width = data.decades(1);
        a[n + i] = Arrays.stream(a[i]).map(entry -> -entry).toArray();
        b[i] = 100 * data.random.nextGaussian();
        b[n + i] = -b[i] - width;
        optimum -= 2 * Math.log(width / 2);
      }
      assertSolved(
          new Program(logs(data.matrix(a), b, null), List.of(), Box.free(n)),
          new double[n],
          optimum);
    }
  }

  /** With one entry held at 1e-9 of the whole, the others share the rest equally. */
  @Test
  void aConstraintMayNeedAnArgumentNearZero() {
    try (Data data = new Data(0)) {
      Constraint tiny =
          data.linear(new double[][] {{1, 0, 0}}, new double[] {-Data.INF}, new double[] {1e-9});
      Program program =
          new Program(
              logs(SparseMatrix.identity(3), new double[3], null),
              List.of(tiny),
              new Simplex(3, 1));
      assertSolved(program, new double[3], -Math.log(1e-9 / 4) + 2e-9);
    }
  }

  /** Σ x_j·log x_j + ⟨c,x⟩ on a simplex is least at −log Σ exp(−c_j). */
  @Test
  void entropyFromAVertex() {
    double[] costs = {1, 2, 3, 30};
    Term objective = Data.sum(Data.penalty(4, new EntropyLoss(), 1), new LinearTerm(costs, 0));
    double optimum = -Math.log(Arrays.stream(costs).map(c -> Math.exp(-c)).sum());
    assertSolved(
        new Program(objective, List.of(), new Simplex(4, 1)), new double[] {0, 0, 0, 1}, optimum);
  }

  @Test
  void anEmptyDomainGivesNoClaim() {
    try (Data data = new Data(0)) {
      Term objective =
          logs(data.matrix(new double[] {1}, new double[] {-1}), new double[] {1, 0}, null);
      Run run = Run.of(new Program(objective, List.of(), Box.free(1)));
      assertThat(run.status()).isEqualTo(Status.NUMERICAL_ERROR);
      assertThat(run.standing().warnings()).singleElement().asString().contains("domain");
    }
  }
}
