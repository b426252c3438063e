package dev.switchback.method.interior;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.method.Status;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.Planted;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Result;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The interior method on planted problems of every scale. -Dplanted=5000 runs the whole series. */
class InteriorSeriesTest {
  private static final int PROBLEMS = Integer.getInteger("planted", 400);

  @Test
  void noClaimIsFalseAndNearlyAllAreSolved() {
    int from = Integer.getInteger("planted.from", 0);
    List<String> unsolved = ScaledSeries.unsolved(MethodType.INTERIOR, from, from + PROBLEMS);
    System.out.printf("%d scaled problems, unsolved by interior: %s%n", PROBLEMS, unsolved);
    assertThat(unsolved).hasSizeLessThanOrEqualTo(PROBLEMS / 200);
  }

  @Test
  void eachEnginesBoundLiesBelowTheOthersObjective() {
    int compared = 0;
    for (int seed = 0; seed < PROBLEMS / 8; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = ScaledSeries.problem(data);
        Result cuts = ScaledSeries.solve(planted.program, MethodType.LEVEL);
        Result steps = ScaledSeries.solve(planted.program, MethodType.INTERIOR);
        if (cuts.status() == Status.OPTIMAL && steps.status() == Status.OPTIMAL) {
          double slack = 2e-6 * Math.abs(planted.optimum) + 1e-10 * planted.scale;
          assertThat(cuts.lowerBound())
              .as("seed " + seed)
              .isLessThanOrEqualTo(steps.objective() + slack);
          assertThat(steps.lowerBound())
              .as("seed " + seed)
              .isLessThanOrEqualTo(cuts.objective() + slack);
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(PROBLEMS / 9);
  }
}
