package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Orders and values that the letters of a label, or the place of a row, would get wrong. */
class OrderInTimeTest {
  private static final String START = "variable x >= 0\nminimize x\noutput it = ";

  /** The local rows are four hours in a row, over the night when clocks go back. */
  private static final String TABLES =
      """
      {'local': {'table': {'p': [1, 2, 3, 4], 'time': ['2024-10-27T01:00:00+02:00',
         '2024-10-27T02:00:00+02:00', '2024-10-27T02:00:00+01:00', '2024-10-27 02:00Z']}},
       'berlin': {'table': {'p': [1, 2, 3], 'time': ['2024-10-27T01:00:00+02:00',
         '2024-10-27T02:00:00+02:00', '2024-10-27T02:00:00+01:00']}},
       'utc': {'table': {'p': [1, 2], 'time': ['2024-10-27T00:00', '2024-10-27T02:00']}},
       'noon': {'table': {'p': [1, 2, 3], 'slot': ['12:00 PM', '1:00 PM', '2:00 PM']}}}""";

  @Test
  void textsWithOffsetsRunInTheOrderOfTheirInstants() {
    JsonNode result =
        FormulaRequests.optimum(
            START + "hstack(shift(berlin.p, order=berlin.time), shift(local.p, order=local.time))",
            TABLES);
    assertThat(FormulaRequests.numbers(result.at("/values/it")))
        .containsExactly(0, 1, 2, 0, 1, 2, 3);
    assertThat(result.get("warnings").toString()).doesNotContain("gap");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          berlin[berlin.time >= "2024-10-27T02:00:00+02:00"].p | letter by letter
          cumsum(sum(berlin.p, by=berlin.time)) | only from sorting text
          cumsum(noon.p, order=noon.slot) | nothing certain of an order
          utc[utc.time >= "2024-10-27T04:00+02:00"].p | write "2024-10-27T02:00:00"
          index(utc, "time").p["2024-10-27T04:00+02:00"] | write "2024-10-27T02:00:00"
          index(utc, "time").p["2024-10-27T04:00+02:00":] | write "2024-10-27T02:00:00"
          """)
  void aTimeIsNeverTakenByItsLetters(String expression, String message) {
    assertThat(FormulaRequests.refusal(START + expression, TABLES).faults().get(0).detail())
        .contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "3 1 4 2 2 4 1 3, true",
    "1 2 3 4 1 2 3 4, false",
    "4 3 2 1 4 3 2 1, false",
    "1 1 2 2 3 3 4 4, false",
    "1 2 4 1 2 3 4 1, false"
  })
  void repeatedPeriodsInNoCycleBringAWarning(String hours, boolean warns) {
    String data = "{'t': {'table': {'hour': [%s]}}}".formatted(hours.replace(' ', ','));
    JsonNode warnings = FormulaRequests.optimum(START + "cumsum(t.hour)", data).get("warnings");
    assertThat(warnings.toString().contains("as they stand")).isEqualTo(warns);
  }

  @Test
  void aSweepDoesNotOverruleACase() {
    ObjectNode request = FormulaRequests.request("parameter k\nvariable x >= k\nminimize x", "{}");
    request.putObject("sweep").putArray("k").add(1).add(2);
    request.putArray("cases").addObject().put("k", 5);
    assertThatThrownBy(() -> FormulaRequests.solve(request))
        .hasMessageContaining("The sweep also gives \"k\"");
  }
}
