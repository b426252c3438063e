package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.problem.OpenProblem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolverTest {
  private static final String ENDLESS =
      """
      {'objective': [{'type': 'distance', 'points': [[9, 1], [2, 8], [-4, 3]]}], 'epsilon': 1e-5,
       'domain': {'type': 'ball', 'radius': 10}, 'method': {'type': '%s', 'stop': 'theorem'},
       'limits': %s}""";

  @Test
  void limitsActOnTheirThresholds() {
    Limits limits = new Limits(2, 10);
    assertThat(Stopping.limit(limits, 9, 1.999, false)).isNull();
    assertThat(Stopping.limit(limits, 10, 0, false)).isEqualTo(Result.Limit.ITERATIONS);
    assertThat(Stopping.limit(limits, 0, 2, false)).isEqualTo(Result.Limit.TIME);
    assertThat(Stopping.limit(limits, 10, 2, true)).isEqualTo(Result.Limit.CANCELLED);
  }

  @ParameterizedTest
  @CsvSource({
    "OPTIMAL, 10, 0.25, 9.5, true",
    "OPTIMAL, 10, 0.26, 9.5, false",
    "OPTIMAL, 10, 0, 9.49, false",
    "OPTIMAL, 1000, 0, 990, true",
    "OPTIMAL, 1000, 0, 989, false",
    "OPTIMAL, 10, 0, -Infinity, false",
    "OPTIMAL, NaN, 0, 9.5, false",
    "OPTIMAL, 10, NaN, 9.5, false",
    "GUARANTEED, 10, 1, -Infinity, true",
    "GUARANTEED, 10, 1.01, -Infinity, false",
    "GUARANTEED, Infinity, 0, -Infinity, false"
  })
  void aVerdictStandsOnlyIfFreshFiguresBearItOut(
      Status verdict, double objective, double violation, double bound, boolean stands) {
    Figures figures = new Figures(objective, new double[0][], violation);
    assertThat(Stopping.confirmed(verdict, figures, bound, new Tolerance(0.5, 0.01, 0.25), 1))
        .isEqualTo(stands);
  }

  @ParameterizedTest
  @ValueSource(strings = {"switching", "stochastic"})
  void theTraceIsThinnedAndEndsInTheResult(String method) {
    try (OpenProblem problem = Setup.open(ENDLESS.formatted(method, "{'iterations': 200000}"))) {
      Solution solution = Solver.solve(problem.plan(), Monitor.NONE);
      List<Progress> trace = solution.trace();
      assertThat(solution.result().limit()).isEqualTo(Result.Limit.ITERATIONS);
      assertThat(solution.result().iterations()).isEqualTo(200_000);
      assertThat(trace).hasSizeBetween(100, 400);
      assertThat(trace).extracting(Progress::iteration).isSorted().doesNotHaveDuplicates();
      assertThat(trace).extracting(Progress::fraction).isSorted();
      assertThat(trace.get(0).x()).containsExactly(0, 0);
      assertThat(trace.get(trace.size() - 1).x()).containsExactly(solution.result().x());
    }
  }

  @Test
  void aCancellationKeepsTheBestPoint() {
    Monitor monitor =
        new Monitor() {
          private int asked;

          @Override
          public boolean cancelled() {
            return ++asked > 1000;
          }
        };
    try (OpenProblem problem = Setup.open(ENDLESS.formatted("switching", "{}"))) {
      Result result = Solver.solve(problem.plan(), monitor).result();
      assertThat(result.limit()).isEqualTo(Result.Limit.CANCELLED);
      assertThat(result.iterations()).isEqualTo(1000);
      assertThat(result.objective()).isLessThan(Math.hypot(9, 1) + Math.hypot(2, 8) + 5);
      assertThat(result.guarantee()).isNull();
    }
  }
}
