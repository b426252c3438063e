package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that only several columns tell apart never meet the wrong ones. */
class TwoLongTablesTest {
  private static final String START = "variable z >= 0\nminimize z\n";

  /** All hold the same figures. The numbers that pandas left on `left` are also weeks. */
  private static final String TABLES =
      """
      {'t': {'table': {'p': ['a', 'a', 'b', 'b'], 'week': [1, 2, 1, 2], 'd': [10, 20, 1, 2]}},
       'same': {'table': {'p': ['a', 'a', 'b', 'b'], 'week': [1, 2, 1, 2], 'e': [10, 20, 1, 2]}},
       's': {'table': {'p': ['b', 'b', 'a', 'a'], 'week': [1, 2, 1, 2], 'e': [1, 2, 10, 20]}},
       'n': {'table': {'shop': [7, 7, 9, 9], 'week': [1, 2, 1, 2], 'd': [10, 20, 1, 2]}},
       'm': {'table': {'shop': [9, 9, 7, 7], 'week': [1, 2, 1, 2], 'e': [1, 2, 10, 20]}},
       'joined': {'table': {'k': ['b/1', 'b/2', 'a/1', 'a/2'], 'e': [1, 2, 10, 20]}, 'index': 'k'},
       'left': {'table': {'index': [2, 0, 3, 1], 'p': ['b', 'a', 'b', 'a'], 'week': [1, 1, 2, 2],
         'd': [1, 10, 2, 20], 'slot': [0, 1, 2, 3]}, 'index': 'index'},
       'mixed': {'table': {'week': [3, 1, 2], 'd': [30, 10, 20]}}}""";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t.d - s.e | index(t, ["p", "week"])
          left.d - s.e | index(t, ["p", "week"])
          n.d - m.e | index(t, ["week", "shop"])
          t.d - joined.e | index(t, ["p", "week"])
          shift(s.e, by=t.p, order=t.week) | in another order
          t.d / sum(t.d, by=t.p) | b[t["p"]]
          index(t, ["p", "week"]).d[1:] - index(t, ["p", "week"]).d[:-1] | from one group into the next
          tv(index(t, ["p", "week"]).d) | from one group into the next
          tv(mixed.d) | week "1" follows week "3"
          convolve([1, 1], mixed.d) | week "1" follows week "3"
          kron(index(mixed, "week").d, [1, 1]) - kron(sum(mixed.d, by=mixed.week), [1, 1]) | different orders
          """)
  void rowsInAnotherOrderAreRefused(String expression, String remedy) {
    assertThat(
            FormulaRequests.refusal(START + "output it = " + expression, TABLES)
                .faults()
                .get(0)
                .detail())
        .contains(remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t.d - same.e
          index(t, ["p", "week"]).d - index(s, ["p", "week"]).e
          index(t, ["p", "week"]).d - joined.e
          ones([left.p, left.week]) * left.d - joined.e
          left.d * ones([left.p, left.week]) - joined.e
          sort(left, "d").d * ones([left.p, left.week]) - joined.e
          ones([left.p, left.week]) @ left.d - 33
          values(ones(left.slot) * left.d) - [1, 10, 2, 20]
          shift(ones([left.p, left.week]) * left.d, by=left.p, order=left.week)["a", 2] - 10
          """)
  void eachRowMeetsItsOwn(String difference) {
    String model = START + "output it = norm1(%s)".formatted(difference);
    assertThat(FormulaRequests.optimum(model, TABLES).at("/values/it").doubleValue()).isZero();
  }
}
