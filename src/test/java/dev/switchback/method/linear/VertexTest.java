package dev.switchback.method.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Solves;
import dev.switchback.method.Status;
import dev.switchback.solve.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VertexTest {
  private static double[][] tied(Random random, int rows, int columns) {
    return Stream.generate(() -> random.ints(columns, 1, 4).asDoubleStream().toArray())
        .limit(rows)
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "30, ==, interior, interior point simplex",
    "60, ==, interior, interior point crossover",
    "60, <=, interior, interior point crossover",
    "60, ==, auto, matrix form simplex",
    "110, ==, auto, interior point crossover"
  })
  void anAssignmentWithTiesIsWhole(int n, String sense, String method, String steps) {
    String model =
        "variable X[%d, %d] >= 0; minimize sum(C * X); subject to sum(X, axis=0) == 1; sum(X, axis=1) %s 1";
    Result result =
        Solves.solve(
            Map.of(
                "model",
                model.formatted(n, n, sense),
                "method",
                Map.of("type", method),
                "data",
                Map.of("C", tied(new Random(n), n, n))));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.warnings()).isEmpty();
    assertThat(String.join(" ", result.method().route())).endsWith(steps);
    assertThat(Arrays.stream(result.x()).filter(x -> x != 0).toArray()).hasSize(n).containsOnly(1);
  }

  /** The cube [0, 1]⁵ among thousands of rows that it never touches. Two sides tie. */
  @Test
  void aTallProgramEndsAtACorner() {
    String model =
        """
        variable x[5]
        maximize x[0] + x[1] + x[2]
        subject to eye(5) @ x <= 1; -eye(5) @ x <= 0; A @ x <= 16""";
    Result result =
        Solves.solve(Map.of("model", model, "data", Map.of("A", tied(new Random(1), 9000, 5))));
    assertThat(result.warnings()).isEmpty();
    assertThat(result.method().route()).endsWith("crossover");
    assertThat(result.x()).startsWith(1, 1, 1);
    assertThat(Arrays.stream(result.x())).allMatch(x -> x == 0 || x == 1);
  }

  /** 40 sources of 1 cannot fill 40 sinks of 2, and with no cap a source can send any amount. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"minimize | <= 1 | INFEASIBLE", "maximize | >= 1 | UNBOUNDED"})
  void theSimplexMethodGivesWayWithoutAnOptimum(String sense, String supply, Status expected) {
    String model =
        "variable X[40, 40] >= 0; %s sum(C * X); subject to sum(X, axis=0) >= 2; sum(X, axis=1) %s";
    Result result =
        Solves.solve(
            Map.of(
                "model",
                model.formatted(sense, supply),
                "data",
                Map.of("C", tied(new Random(1), 40, 40))));
    assertThat(result.status()).isEqualTo(expected);
  }

  @Test
  void aPlanWithKinksEndsAtAVertexToo() {
    Result result =
        Solves.model("variable x[2] >= 0; minimize sum(pos(3 - x)); subject to total: sum(x) <= 4");
    assertThat(result.x()).containsExactlyInAnyOrder(1, 3);
  }

  /** Bread and cake, whose vertex (42, 16) lies on the flour and the oven. */
  @Test
  void rangesSpeakOfTheFormulasOwnNumbers() {
    String model =
        """
        variable x[2] >= 0
        maximize [3, 5] @ x
        subject to
          flour: 2 * x[0] + x[1] + 10 <= 110
          oven: -x[0] - 3 * x[1] >= -90
          x[1] <= 80
        """;
    Result result = Solves.solve(Map.of("model", model, "sensitivity", true));
    List<Result.ConstraintReport> rows = result.constraints();
    assertRange(result.costRanges().get(0), 5. / 3, 10);
    assertRange(result.costRanges().get(1), 1.5, 9);
    assertRange(rows.get(0).ranges().get(0), 40, 190);
    assertRange(rows.get(1).ranges().get(0), -250, -50);
    assertThat(rows.get(2).ranges().get(0).from()).isCloseTo(16, within(1e-9));
    assertThat(rows.get(2).ranges().get(0).to()).isNull();
    assertThat(Solves.model(model).costRanges()).isNull();
  }

  /** (3, 1) is optimal while c₀ − 1 lies between the slopes c₁ − 1 and c₁ + 1 of the kink. */
  @Test
  void aKinkIsNoPartOfACost() {
    String model =
        "variable x[2] >= 0; maximize [3, 1.5] @ x - norm1(x - 1); subject to sum(x) <= 4";
    Result result = Solves.solve(Map.of("model", model, "sensitivity", true));
    assertThat(result.x()).containsExactly(new double[] {3, 1}, within(1e-9));
    assertRange(result.costRanges().get(0), 1.5, 3.5);
    assertRange(result.costRanges().get(1), 1, 3);
  }

  private static void assertRange(Result.Range range, double from, double to) {
    assertThat(new double[] {range.from(), range.to()})
        .containsExactly(new double[] {from, to}, within(1e-9));
  }

  /** Ties make many of these vertices degenerate. */
  @Test
  void withinItsRangeABoundKeepsItsMultiplierAndACostItsPoint() {
    Random random = new Random(1);
    for (int trial = 0; trial < 12; trial++) {
      double[][] a = tied(random, 3, 4);
      double[] b = tied(random, 1, 3)[0];
      double[] c = tied(random, 1, 4)[0];
      Result base = cover(a, b, c);
      int i = trial % 3;
      int j = trial % 4;
      for (double bound : ends(base.constraints().get(0).ranges().get(i), b[i])) {
        double[] moved = b.clone();
        moved[i] = bound;
        double rate = -base.constraints().get(0).multipliers()[i];
        assertThat(cover(a, moved, c).objective())
            .isCloseTo(base.objective() + rate * (bound - b[i]), within(1e-8));
      }
      for (double cost : ends(base.costRanges().get(j), c[j])) {
        double[] moved = c.clone();
        moved[j] = cost;
        assertThat(cover(a, b, moved).objective())
            .isCloseTo(base.objective() + base.x()[j] * (cost - c[j]), within(1e-8));
      }
    }
  }

  private static double[] ends(Result.Range range, double value) {
    double[] ends = {
      range.from() == null ? value - 9 : range.from(), range.to() == null ? value + 9 : range.to()
    };
    assertThat(value).isBetween(ends[0] - 1e-9, ends[1] + 1e-9);
    return ends;
  }

  private static Result cover(double[][] a, double[] b, double[] c) {
    return Solves.solve(
        Map.of(
            "model",
            "variable x[4] >= 0, <= 2; minimize c @ x; subject to A @ x >= b",
            "data",
            Map.of("A", a, "b", b, "c", c),
            "sensitivity",
            true));
  }

  @ParameterizedTest
  @CsvSource({"variable x; minimize x ^ 2", "variable x binary; minimize x"})
  void sensitivityNeedsALinearProgram(String model) {
    assertThatThrownBy(() -> Solves.solve(Map.of("model", model, "sensitivity", true)))
        .hasMessageContaining("has a basis");
  }
}
