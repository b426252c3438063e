package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.formula.array.Meter;
import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

class CompileBudgetTest {
  private static final SizeLimits LIMITS =
      new SizeLimits(12, 1_000_000, 10_000_000, 800_000_000, 1000);
  private static final long HEAP = 100_000_000;

  private static ProblemDraft read(ObjectNode request, CompileBudget budget) {
    return new ProblemReader(LIMITS, budget)
        .read(FormulaRequests.JSON.writeValueAsBytes(request), Datasets.NONE);
  }

  private static ProblemDraft read(String model) {
    return read(FormulaRequests.request(model, "{}"), new CompileBudget(60, HEAP, () -> false));
  }

  private static Fault tooLarge(Runnable work) {
    ProblemException refusal = catchThrowableOfType(ProblemException.class, work::run);
    assertThat(refusal).isNotNull();
    assertThat(refusal.kind()).isEqualTo(ProblemException.Kind.TOO_LARGE);
    return refusal.faults().get(0);
  }

  /** Each step can shrink a by a tenth and no more, and a starts at 1 or above. */
  @Test
  void aRecursionGrowsWithItsSteps() {
    try (ProblemDraft few = read(ExpandingModels.recursion(30));
        ProblemDraft many = read(ExpandingModels.recursion(60))) {
      // The estimate holds a square for the engine.
      assertThat(many.memory().totalBytes()).isLessThan(5 * few.memory().totalBytes());
    }
    String model =
        ExpandingModels.recursion(40)
            .replace("abs(x[0] - 2)", "abs(x[1] - 2)")
            .replace("a + x[1],", "a - 1,");
    assertThat(FormulaRequests.optimum(model, "{}").get("objective").doubleValue())
        .isCloseTo(Math.pow(0.9, 40), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "output o = eye(5000)",
        "output o = sign(x[0]) * ones(1500, 1500)",
        "x[0] + zeros(1500, 1500) <= inf",
        "variable y[150000]",
        "let D = ones(100000, 1) @ ones(1, 100000)"
      })
  void whatIsTooLargeIsRefusedAtItsLine(String line) {
    assertThat(tooLarge(() -> read("variable x[3]\n" + line + "\nminimize norm2(x)")).line())
        .isEqualTo(2);
  }

  @Test
  void aSweepCountsTheOutputsOfEveryRunAndItsLargestCorner() {
    String model =
        "parameter m = 2; parameter n = 2; variable x\noutput o = ones(m, n)\nminimize abs(x)";
    CompileBudget budget = new CompileBudget(60, HEAP, () -> false);
    ObjectNode request = FormulaRequests.request(model, "{'m': 700, 'n': 700}");
    try (ProblemDraft once = read(request, budget)) {
      assertThat(once.memory().heapBytes()).isGreaterThan(700 * 700 * 50);
    }
    request.set(
        "sweep",
        FormulaRequests.JSON.valueToTree(Map.of("m", List.of(2, 700), "n", List.of(2, 700))));
    request.putObject("data");
    assertThat(tooLarge(() -> read(request, budget)).line()).isEqualTo(2);
  }

  @Test
  void compilingEndsWithItsTime() {
    Fault fault =
        tooLarge(
            () ->
                read(
                    FormulaRequests.request(ExpandingModels.SLOW, "{}"),
                    new CompileBudget(0.1, HEAP, () -> false)));
    assertThat(fault.detail()).contains("max-compile-seconds");
  }

  @Test
  void compilingEndsWhenNobodyWaits() {
    assertThatThrownBy(
            () ->
                read(
                    FormulaRequests.request(ExpandingModels.SLOW, "{}"),
                    new CompileBudget(60, HEAP, () -> true)))
        .isInstanceOf(Meter.Stopped.class);
  }
}
