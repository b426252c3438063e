package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.method.Status;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Refusal;
import dev.switchback.solve.Result;
import dev.switchback.solve.Setup;
import dev.switchback.solve.Solver;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The switching methods with derived constants, on planted optima of every kind and scale. */
class PlantedSwitchingTest {
  private static final int PROBLEMS = 120;

  @ParameterizedTest
  @EnumSource(names = {"ADAPTIVE", "SWITCHING", "STOCHASTIC"})
  void noClaimIsFalse(MethodType type) {
    List<Status> seen = new ArrayList<>();
    for (int seed = 0; seed < PROBLEMS; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data, 1 + seed % 8);
        double epsilon = planted.scale * data.decades(1.5) / 30;
        Plan plan = Setup.limited(type, epsilon, 1000).plan(planted.program);
        Result result = Solver.solve(plan, Monitor.NONE).result();
        assertTrueOf(planted, result, "seed " + seed);
        seen.add(result.status());
      } catch (Refusal refusal) {
        assertThat(refusal.faults())
            .allMatch(fault -> fault.detail().contains("cannot be derived"));
      }
    }
    assertThat(seen).filteredOn(Status.OPTIMAL::equals).hasSizeGreaterThan(PROBLEMS / 10);
  }

  private static void assertTrueOf(Planted planted, Result result, String label) {
    double optimum = planted.optimum + 1e-9 * (planted.scale + Math.abs(planted.optimum));
    assertThat(result.status())
        .as(label)
        .isIn(Status.OPTIMAL, Status.GUARANTEED, Status.LIMIT_REACHED);
    if (result.lowerBound() != null) {
      assertThat(result.lowerBound()).as(label).isLessThanOrEqualTo(optimum);
    }
    Result.Guarantee guarantee = result.guarantee();
    if (guarantee != null && (result.status() == Status.OPTIMAL || !guarantee.inExpectation())) {
      assertThat(result.objective()).as(label).isLessThan(optimum + guarantee.objectiveGap());
    }
  }
}
