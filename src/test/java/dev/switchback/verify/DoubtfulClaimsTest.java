package dev.switchback.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.Data;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Evidence at the edge of rounding, given straight to the verifier, and models that lead there. */
class DoubtfulClaimsTest {
  private static final Term NOTHING = new SumTerm(List.of());

  @TestFactory
  Stream<DynamicTest> sharedCases() {
    return CaseFile.tests("claims.json");
  }

  /** Rows A·x ≤ b on the whole space. */
  private static Verifier verifier(Data data, Term objective, double[][] a, double... b) {
    Constraint rows = data.linear(a, Vectors.filled(b.length, -Data.INF), b);
    return new Verifier(
        new Program(objective, List.of(rows), Box.free(a[0].length)), Tolerance.DEFAULT);
  }

  private static Verdict conclude(
      Verifier verifier, double[] x, Status asked, double weight, double... y) {
    Measurement point = verifier.measure(x);
    verifier.offer(point, PlantedProgram.dual(x, weight, y));
    return verifier.conclude(point, asked);
  }

  /** y ≥ 1 + (1 − tilt)·x and y ≤ x meet at x = 1/tilt. A third row is slack. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-13, 1e-12, 1e-11, 1e-9})
  void onlyParallelRowsConflict(double tilt) {
    try (Data data = new Data(0)) {
      double[][] a = {{1 - tilt, -1}, {-1, 1}, {-1, -1}};
      Verifier verifier = verifier(data, NOTHING, a, -1, 0, 5);

      assertThat(conclude(verifier, new double[2], Status.INFEASIBLE, 0, 1, 1, 0).status())
          .isEqualTo(tilt == 0 ? Status.INFEASIBLE : Status.NUMERICAL_ERROR);
    }
  }

  /** Multipliers that miss each other in the 13th digit give a margin of as much. */
  @Test
  void rowsThatOnlyTouchDoNotConflict() {
    try (Data data = new Data(0)) {
      Verifier verifier = verifier(data, NOTHING, new double[][] {{1, 2}, {-1, -2}}, -1, 1);

      assertThat(conclude(verifier, new double[2], Status.INFEASIBLE, 0, 1 + 6e-13, 1).status())
          .isEqualTo(Status.NUMERICAL_ERROR);
    }
  }

  /** min x − (1 + tilt)·y + 1 with y ≤ x is unbounded for any tilt. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-13, 1e-12, 1e-11})
  void aSlightTiltGetsNoGlobalBound(double tilt) {
    try (Data data = new Data(0)) {
      Term objective = new LinearTerm(new double[] {1, -1 - tilt}, 1);
      Verifier verifier = verifier(data, objective, new double[][] {{-1, 1}}, 0);
      Verdict verdict = conclude(verifier, new double[] {1, 1}, Status.OPTIMAL, 1, 1);

      assertThat(verdict.bound() != null && verdict.bound().region() == null).isEqualTo(tilt == 0);
      assertThat(verdict.warnings().isEmpty()).isEqualTo(tilt == 0);
    }
  }

  /** With independent columns, the same residual is a linear solve's, and counts as 0. */
  @Test
  void aResidualInTheTwelfthDigitIsAcceptedOnSoundData() {
    try (Data data = new Data(0)) {
      Term objective = new LinearTerm(new double[] {-2, 0}, 0);
      Verifier verifier = verifier(data, objective, new double[][] {{1, 1}, {1, -1}}, 2, 0);
      Verdict verdict = conclude(verifier, new double[] {1, 1}, Status.OPTIMAL, 1, 1 + 5e-13, 1);

      assertThat(verdict.status()).isEqualTo(Status.OPTIMAL);
      assertThat(verdict.bound().region()).isNull();
      assertThat(verdict.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-13, 1e-12})
  void aRayThatARowEndsInTheTwelfthDigitComesWithAWarning(double tilt) {
    try (Data data = new Data(0)) {
      double[][] a = {{tilt - 1, 1}, {1, -1}};
      Verifier verifier = verifier(data, new LinearTerm(new double[] {-1, 0}, 0), a, 1, 0);
      verifier.offerRay(new double[] {3, 3});
      Verdict verdict = verifier.conclude(verifier.measure(new double[2]), Status.UNBOUNDED);

      assertThat(verdict.ray()).containsExactly(1, 1);
      assertThat(verdict.warnings().isEmpty()).isEqualTo(tilt == 0);
    }
  }

  /** max x with x ≤ M·z and z ≤ 0 is 0, and z = 0.1/M must not buy 0.1. */
  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e9, 1e12, 1e15})
  void aMagnifiedViolationIsNotOptimal(double big) {
    try (Data data = new Data(0)) {
      double[][] a = {{1, -big}, {0, 1}, {1, 0}};
      Verifier verifier = verifier(data, new LinearTerm(new double[] {-1, 0}, 0), a, 0, 0, 5);

      assertThat(
              conclude(verifier, new double[] {0.1, 0.1 / big}, Status.OPTIMAL, 1, 1, big, 0)
                  .status())
          .isEqualTo(Status.NUMERICAL_ERROR);
      assertThat(verifier.conclude(verifier.measure(new double[2]), Status.OPTIMAL).status())
          .isEqualTo(Status.OPTIMAL);
    }
  }

  @Test
  void onlyARelaxationThatTheVerifierBuiltCounts() {
    try (Data data = new Data(0)) {
      double[][] a = {{1}, {-1}};
      Verifier original = verifier(data, NOTHING, a, 1, -2);
      Verifier stranger = new Verifier(original.program(), Tolerance.DEFAULT);
      Verifier own = original.ofConstraints(1, Tolerance.DEFAULT);
      List.of(stranger, own).forEach(each -> conclude(each, new double[1], null, 0, 1, 1));

      original.offer(stranger);
      assertThat(stranger.conflict()).hasSize(2);
      assertThat(original.conflict()).isEmpty();
      original.offer(own);
      assertThat(original.conflict()).hasSize(2);
    }
  }

  private static JsonNode solve(String model) {
    return CaseFile.solve(JsonMapper.shared().createObjectNode().put("model", model));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "variable x[2]; maximize sum(sqrt(sqrt(log([1, 2] * x + 2) + 1) + 1))",
        "variable a; variable b; maximize log(log(a + 3) + 1) - abs(a + b) - abs(a + b - 1)"
      })
  void anObjectiveThatFallsEverMoreSlowlyGetsNoGlobalBound(String model) {
    JsonNode result = solve(model);

    assertThat(result.at("/certificate/scope").asString(""))
        .as("%s", result)
        .isNotEqualTo("GLOBAL");
  }

  /** The entropy's argument must stay level along (1, 2, 0), or its term outgrows the gain. */
  @ParameterizedTest
  @ValueSource(strings = {"interior", "level"})
  void aRayAlongACurvedTermIsExact(String method) {
    ObjectNode request = JsonMapper.shared().createObjectNode();
    request.put(
        "model",
        "variable x[3]; maximize x[0] - rel_entr(0.6 * x[0] - 0.3 * x[1] + x[2] + 3, 0.54); subject to; abs(x[2]) <= 1");
    request.putObject("method").put("type", method);
    JsonNode result = CaseFile.solve(request);

    assertThat(result.get("status").asString()).isEqualTo("UNBOUNDED");
    assertThat(result.get("warnings")).isEmpty();
    assertThat(IndependentCheck.numbers(result.get("ray"), 0))
        .containsExactly(new double[] {0.5, 1, 0}, within(1e-13));
  }

  /** The multipliers reach 1.2⁷⁹ times the objective's slope. The rows are in reverse order. */
  @Test
  void largeMultipliersOnAChainOfRowsStillProveItsEnd() {
    JsonNode result =
        solve(
            "variable x[80] >= 0; maximize x[0]; subject to; a: x[-1] <= 1; b: x[:-1] <= 1.2 * x[1:]");

    assertThat(result.get("status").asString()).isEqualTo("OPTIMAL");
    assertThat(result.get("upperBound").asDouble() / Math.pow(1.2, 79)).isBetween(1.0, 1 + 2e-6);
  }
}
