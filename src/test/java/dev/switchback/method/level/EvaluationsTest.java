package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Evaluations, against 1.5 times the counts that the manual gives. */
class EvaluationsTest {
  private static Program program(String name, Workloads workloads) {
    return switch (name) {
      case "paper" -> workloads.paper();
      case "deviations" -> workloads.fit(20_000, 50, KinkedLoss.ABSOLUTE, Reduction.MEAN);
      case "chebyshev" -> workloads.fit(20_000, 50, KinkedLoss.ABSOLUTE, Reduction.MAX);
      case "alarms" -> workloads.falseAlarm(20_000, 50);
      case "portfolio" -> workloads.portfolio(20_000, 100);
      case "svm" -> workloads.ridgeSvm(20_000, 100, 1e-3);
      default -> workloads.largestQuadratic(50, 100);
    };
  }

  @ParameterizedTest
  @CsvSource({
    "paper, 8, 17",
    "deviations, 36, 82",
    "chebyshev, 94, 94",
    "alarms, 60, 118",
    "portfolio, 29, 78",
    "svm, 49, 221",
    "quadratics, 347, 435"
  })
  void fewAreNeeded(String name, int toFourDigits, int toSixDigits) {
    try (Data data = new Data(1)) {
      Program program = program(name, new Workloads(data));
      Run rough = Run.of(program, new Tolerance(1e-9, 1e-4, 1e-4));
      Run fine = Run.of(program);
      System.out.printf(
          "%s: %d and %d evaluations%n", name, rough.evaluations(), fine.evaluations());
      assertThat(List.of(rough, fine)).extracting(Run::status).containsOnly(Status.OPTIMAL);
      assertThat(rough.evaluations()).isLessThanOrEqualTo(3 * toFourDigits / 2);
      assertThat(fine.evaluations()).isLessThanOrEqualTo(3 * toSixDigits / 2);
    }
  }

  @Test
  void aStartNearTheAnswerSavesSome() {
    int cold = 0;
    int warm = 0;
    for (int seed = 0; seed < 6; seed++) {
      try (Data data = new Data(seed)) {
        Workloads workloads = new Workloads(data);
        Program program =
            seed % 2 == 0
                ? workloads.falseAlarm(1000, 20)
                : workloads.fit(1000, 20, KinkedLoss.ABSOLUTE, Reduction.MEAN);
        Run first = Run.of(program);
        Run second = Run.of(program, Run.DEFAULT, first.standing().x());
        assertThat(second.status()).isEqualTo(Status.OPTIMAL);
        cold += first.evaluations();
        warm += second.evaluations();
      }
    }

    assertThat(warm).isLessThan(3 * cold / 4);
  }
}
