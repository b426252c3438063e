package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.method.Status;
import dev.switchback.solve.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Problems built around a known optimum. {@code -Dplanted=5000} runs the whole series. */
class PlantedTest {
  private static final int PROBLEMS = Integer.getInteger("planted", 400);

  @Test
  void theDefaultTolerancesServeEveryScale() {
    int from = Integer.getInteger("planted.from", 0);
    List<String> unsolved = ScaledSeries.unsolved(MethodType.LEVEL, from, from + PROBLEMS);
    System.out.printf("%d scaled problems, unsolved: %s%n", PROBLEMS, unsolved);
    assertThat(unsolved).hasSizeLessThanOrEqualTo(PROBLEMS / 200);
  }

  @Test
  void noClaimIsFalseAndNearlyAllAreSolved() {
    List<String> unsolved = new ArrayList<>();
    for (int seed = 0; seed < PROBLEMS; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data, 1 + data.random.nextInt(50));
        Run run = Run.of(planted.program, planted.tolerance);
        assertTruthful(planted, run, "seed " + seed);
        if (run.status() != Status.OPTIMAL) {
          unsolved.add(seed + " " + run.status());
        }
      }
    }
    System.out.printf("%d planted problems, unsolved: %s%n", PROBLEMS, unsolved);
    assertThat(unsolved).hasSizeLessThanOrEqualTo(PROBLEMS / 200);
  }

  private static void assertTruthful(Planted planted, Run run, String name) {
    assertThat(run.status()).as(name).isNotIn(Status.INFEASIBLE, Status.UNBOUNDED);
    // The planted point is optimal only up to the rounding in its subgradients.
    double optimum = planted.optimum + 1e-10 * (planted.scale + Math.abs(planted.optimum));
    if (run.global() || run.status() == Status.OPTIMAL) {
      assertThat(run.lowerBound()).as(name).isLessThanOrEqualTo(optimum);
    }
    if (run.status() == Status.OPTIMAL) {
      double value = planted.program.objective().value(run.standing().x());
      assertThat(value).as(name).isLessThanOrEqualTo(optimum + planted.tolerance.gapAllowed(value));
      assertThat(run.violation(planted.program))
          .as(name)
          .isLessThanOrEqualTo(planted.tolerance.violation());
    }
  }
}
