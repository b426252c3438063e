package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class DataFunctionsTest {
  private static final String START = "variable x[2]\nminimize norm1(x - [1, 3])\n";

  static Stream<Arguments> values() throws IOException {
    return Cases.read("values.txt");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("values")
  void anOutputHasTheValueFoundByHand(String expression, List<String> known) {
    JsonNode found =
        FormulaRequests.optimum(START + "output it = " + expression, Cases.TABLES).at("/values/it");
    JsonNode expected = FormulaRequests.JSON.readTree(known.get(0));
    assertThat(outline(found)).isEqualTo(outline(expected));
    assertThat(FormulaRequests.numbers(found))
        .containsExactly(FormulaRequests.numbers(expected), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"u u v v, true", "v v u u, true", "u v u v, false"})
  void collinearIndicatorsAreNamed(String regions, boolean collinear) {
    String data =
        "{'t': {'table': {'town': ['p', 'p', 'q', 'q'], 'region': ['%s']}}}"
            .formatted(regions.replace(" ", "', '"));
    JsonNode warnings =
        FormulaRequests.optimum(START + "output it = design(t)", data).get("warnings");
    assertThat(warnings.toString().contains("region=v")).isEqualTo(collinear);
  }

  /** The labels and the nesting, without the numbers. */
  private static String outline(JsonNode value) {
    return value.toString().replaceAll("(?<=^|[\\[,:])-?\\d[\\d.eE-]*", "0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "output it = dropna(t).km | left out 1 of 3 rows",
        "output it = 1 / (0 * x) | is not a finite number",
        "output it = [[1], [2]] - x | combines a column with a vector",
        "x <= [[8], [9]] | gives a 2 × 2 matrix",
        "output it = index(t, \"km\").stops[1] | whose label is \"2\"",
        "output it = index(t, \"km\").stops[[1, 2]] | whose label is \"2\"",
        "output it = arange(4)[[1, 0, 1]] | taken as positions",
        "output it = returns(days.price) | is not in date order",
        "output it = returns(index(months, \"name\")[\"0\"]) | are not read as dates",
        "output it = returns(index(months, \"year\")[\"0\"]) | labels fall from 2022",
        "output it = months[[0]].year | write its name in quotes",
        "output it = shift(plan.q, by=plan.site, order=plan.week) | week \"3\" follows week \"1\" for \"Rye\"",
        "output it = diff(arange(4), order=[1, 2, 3, 5]) | steps over 1 gap",
        "output it = cumsum(hours.load) | week \"1\" follows week \"2\"",
        "output it = sum(plan.q, by=[plan.site, plan.week]) * ones(unique(plan.site), unique(plan.week)) | the first at [Rye, 2]",
        "variable spare | does not use the variable \"spare\"",
        "[[1, 2], [3, 4]] * x <= 99 | For the matrix product, write @"
      })
  void whatMayBeASlipGetsAWarning(String statement, String warning) {
    assertThat(FormulaRequests.optimum(START + statement, Cases.TABLES).get("warnings"))
        .anyMatch(each -> each.asString().contains(warning));
  }
}
