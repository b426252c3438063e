package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** A function's domain holds for the entries that a model uses, whatever their coefficients. */
class DomainsTest {
  /** Each has a domain of v ≥ 0, and the sign that makes it convex. */
  private static final List<String> FUNCTIONS =
      List.of(
          "-log(v)",
          "-sqrt(v)",
          "inv_pos(v)",
          "-entr(v)",
          "power(v, 3)",
          "v ^ 1.5",
          "rel_entr(v, 2)",
          "rel_entr(2, v)",
          "kl_div(v, v + 1)",
          "quad_over_lin(1, v)",
          "-geo_mean(vstack(v, v, v), axis=0)");

  /**
   * The objective pulls each entry to −1. One that is used stops at 0, and one that is left out
   * arrives. The first entry is held at 1, so that the function has a finite value there.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 * sum(f)                             |                                | 0
          first @ f                              |                                | 0
          sum(first * f)                         |                                | 0
          sum(vstack(first, first) @ f)          |                                | 0
          pos(first @ f - 99)                    |                                | 0
          0                                      | f <= inf                       | 0
          0                                      | f <= where(first == 1, 99, inf) | 0
          0                                      | first * f <= 99                | 0
          f[0]                                   |                                | -1
          pos(f - 99)[0]                         |                                | -1
          cumsum(f)[0]                           |                                | -1
          hstack(v, f)[N]                        |                                | -1
          sum(where(first == 1, f, 0))           |                                | -1
          0                                      | where(first == 1, f, 0) <= 99  | -1
          """)
  void onlyUsedEntriesHaveADomain(String term, @Nullable String constraint, double expected) {
    for (int k = 0; k < FUNCTIONS.size(); k++) {
      // Past 32 entries a constraint is compiled in another way.
      int size = k % 2 == 0 ? 3 : 34;
      String model =
          """
          let N = %d
          variable v[N]
          let first = 1 * (arange(N) == 0)
          let f = %s
          minimize 2 + sum_squares(v[1:] + 1) + %s
          v[0] == 1
          %s"""
              .formatted(size, FUNCTIONS.get(k), term, constraint == null ? "" : constraint);
      JsonNode result = FormulaRequests.optimum(model, "{}");
      double[] v = FormulaRequests.numbers(result.at("/values/v"));
      assertThat(v[size - 1]).as(model).isCloseTo(expected, within(1e-2));
      assertThat(result.get("objective").isNumber()).as(model).isTrue();
    }
  }
}
