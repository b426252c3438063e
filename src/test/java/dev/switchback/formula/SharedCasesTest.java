package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Models that a language can easily misread, and models of plans. */
class SharedCasesTest {
  private static final String PRIORITIES = "cost then emissions";

  @TestFactory
  Stream<DynamicTest> eachModelMeansWhatItSays() {
    return CaseFile.tests("meaning.json");
  }

  @TestFactory
  Stream<DynamicTest> eachPlanHolds() {
    return CaseFile.tests("plans.json", name -> !name.equals(PRIORITIES));
  }

  /** The file gives the last objective's value, and `objective` is the first: 100 units at 20. */
  @Test
  void thePlanWithPrioritiesHolds() {
    JsonNode known = CaseFile.named("plans.json", PRIORITIES);
    JsonNode result = CaseFile.solve(known.get("request"));
    assertThat(result.get("status")).isEqualTo(known.at("/expect/status"));
    assertThat(result.get("objective").doubleValue()).isCloseTo(2000, within(2e-2));
    assertThat(result.at("/objectives/1/objective").doubleValue())
        .isCloseTo(known.at("/expect/objective").doubleValue(), within(6e-4));
    assertThat(FormulaRequests.numbers(result.at("/values/g")))
        .containsExactly(FormulaRequests.numbers(known.at("/expect/values/g")), within(1e-2));
  }
}
