package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.problem.OpenProblem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
    assertThat(Solver.limit(limits, 9, 1.999, false)).isNull();
    assertThat(Solver.limit(limits, 10, 0, false)).isEqualTo(Result.Limit.ITERATIONS);
    assertThat(Solver.limit(limits, 0, 2, false)).isEqualTo(Result.Limit.TIME);
    assertThat(Solver.limit(limits, 10, 2, true)).isEqualTo(Result.Limit.CANCELLED);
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
