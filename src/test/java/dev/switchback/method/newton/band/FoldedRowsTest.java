package dev.switchback.method.newton.band;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.method.Program;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.InteriorRoute;
import dev.switchback.method.level.Data;
import dev.switchback.method.newton.SmoothProblem;
import dev.switchback.method.newton.SmoothProblem.Addition;
import dev.switchback.method.newton.SmoothProblem.Design;
import dev.switchback.method.newton.SmoothProblem.Family;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.reduction.Faulty;
import dev.switchback.method.reduction.Runs;
import dev.switchback.method.reduction.WorkingSetRun;
import dev.switchback.method.reduction.WorkingSets;
import dev.switchback.verify.Verifier;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FoldedRowsTest {
  private static SmoothProblem problem(int kind) {
    return new SmoothProblem(
        Family.values()[8 + kind % 4],
        Addition.values()[kind / 4 % 10],
        Design.PLAIN,
        200,
        5,
        kind);
  }

  /** For sums, maxima and CVaRs, under every penalty, domain and constraint. */
  @Test
  void multipliersMappedBackProveTheSameBound() {
    int compared = 0;
    for (int kind = 0; kind < 40; kind++) {
      try (SmoothProblem problem = problem(kind)) {
        Program whole = problem.program();
        KinkedProgram kinked = KinkedProgram.of(whole);
        Task task = Runs.task(whole);
        double[] x = Arrays.copyOf(task.start(), kinked.thresholdCosts().length);
        List<WorkingRows> rows;
        try (NarrowingBands bands = new NarrowingBands(kinked, x, new Resources(task), false)) {
          boolean more = true;
          while (more) {
            more = bands.advance();
          }
          x = bands.point();
          rows = bands.chooseRows();
        }
        try (FoldedRows folded = new FoldedRows(kinked, x, rows)) {
          Verifier small = Runs.solved(folded.program());
          if (small.bestMultipliers() != null && rows.get(0).count() < 200) {
            double[] point = small.best().x();
            double own = Runs.bound(folded.program(), point, small.bestMultipliers());
            assertThat(
                    Runs.bound(
                        whole, folded.invertPoint(point), folded.invert(small.bestMultipliers())))
                .as("kind " + kind)
                .isCloseTo(own, within(1e-6 * Math.abs(own)));
            compared++;
          }
        }
      }
    }
    assertThat(compared).isGreaterThan(30);
  }

  @ParameterizedTest
  @EnumSource(Faulty.Fault.class)
  void aFaultyReductionGetsNoFalseClaimOut(Faulty.Fault fault) {
    for (int kind : new int[] {0, 10, 33, 36, 39}) {
      try (SmoothProblem problem = problem(kind);
          Data data = new Data(kind)) {
        Program whole = problem.program();
        Task task = Runs.task(whole);
        WorkingSets sets = Faulty.sets(new BandSets(task, KinkedProgram.of(whole)), fault, data);
        Runs.assertTrue(
            Runs.finish(task, new WorkingSetRun(task, sets, InteriorRoute::openSubproblem)),
            Runs.solved(whole).best().objective(),
            "kind " + kind);
      }
    }
  }
}
