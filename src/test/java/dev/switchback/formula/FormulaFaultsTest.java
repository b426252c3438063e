package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.formula.syntax.FormulaLimits;
import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class FormulaFaultsTest {
  static Stream<Arguments> faults() throws IOException {
    return Cases.read("faults.txt");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aFaultGivesItsPlaceRuleAndRemedy(String marked, List<String> parts) {
    String model = "variable x[3]\n" + marked;
    List<String> before = model.substring(0, model.indexOf('»') + 1).lines().toList();
    ProblemException refusal = FormulaRequests.refusal(model.replace("»", ""), Cases.TABLES);
    assertThat(refusal.kind()).isEqualTo(ProblemException.Kind.INVALID);
    assertThat(refusal.faults()).hasSize(1);
    Fault fault = refusal.faults().get(0);
    assertThat(fault.detail()).contains(parts);
    assertThat(fault)
        .isEqualTo(
            new Fault(
                "/model", fault.detail(), before.size(), before.get(before.size() - 1).length()));
  }

  @Test
  void independentFaultsComeTogetherAndTheirConsequencesDoNot() {
    String model = "variable x[3]\nlet a = nrom(x)\nminimize a + 1\nx <= [1, 2]";
    assertThat(FormulaRequests.refusal(model, "{}").faults())
        .extracting(Fault::line)
        .containsExactly(2, 4);
  }

  static Stream<Arguments> excesses() {
    return Stream.of(
        Arguments.of("200,000", "#".repeat(FormulaLimits.LENGTH)),
        Arguments.of("nests more than 50", "minimize " + "(".repeat(9000) + "x" + ")".repeat(9000)),
        Arguments.of("nests more than 50", "minimize " + "-".repeat(9000) + "x"),
        Arguments.of("nests more than 50", "minimize x" + ".T".repeat(9000)),
        Arguments.of("200 operations deep", "let a = x\n" + "let a = a + a\n".repeat(9000)),
        Arguments.of("200 operations deep", "minimize x" + " * 2".repeat(9000)),
        Arguments.of("10,000,000,001 variables", "variable M[1e5, 1e5]"),
        Arguments.of("past the limit", "let a = ones(1e12)"),
        Arguments.of("expands to", "minimize x * sum(ones(1e6)[:, None] * ones(1e6))"),
        Arguments.of("expands to", "variable v[40000]\nminimize sum(abs(v[:, None] - v))"),
        Arguments.of("expands to", "let a = [x, x]\n" + "let a = hstack(a, a)\n".repeat(60)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("excesses")
  void aModelPastALimitIsRefusedAsTooLarge(String limit, String model) {
    ProblemException refusal = FormulaRequests.refusal("variable x\n" + model, "{}");
    assertThat(refusal.kind()).isEqualTo(ProblemException.Kind.TOO_LARGE);
    assertThat(refusal.faults().get(0).detail()).contains(limit);
  }

  @Test
  void anAxisRemembersOnlyAFewOfThoseThatItWasJoinedFrom() {
    String joining = "let a = hstack(a, a)[:2]\n".repeat(80);
    String model =
        "variable x[[\"p\", \"q\"]]\nlet a = x\n" + joining + "minimize norm1(a - 1) + 3";
    assertThat(FormulaRequests.optimum(model, "{}").get("objective").doubleValue())
        .isCloseTo(3, within(1e-5));
  }

  @Test
  void aPartThatIsUsedTwiceIsCompiledOnce() {
    String doubling = "let a = (a + a) / 2\n".repeat(90);
    JsonNode result =
        FormulaRequests.optimum(
            "variable x\nlet a = abs(x - 1) + 3\n" + doubling + "minimize a", "{}");
    assertThat(result.get("objective").doubleValue()).isCloseTo(3, within(1e-5));
  }
}
