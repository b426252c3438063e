package dev.switchback.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Infinity in a dataset is a bound, and nothing else. */
class InfiniteCellsTest {
  private final Client client = Client.shared();
  private final String table = client.upload("cap,floor,want\n1,-inf,5\ninf,0,7\n2,1,-3\n");

  private static String json(String text) {
    return text.replaceAll("\\$(\\w+)", "{'dataset': '@', 'column': '$1'}").replace('\'', '"');
  }

  /** The nearest point to (5, 7, −3) is (1, 7, 1). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'domain': {'type': 'box', 'lower': $floor, 'upper': $cap}
      'constraints': [{'type': 'linear', 'atLeast': $floor, 'atMost': $cap}]
      """)
  void isABound(String bounds) {
    String problem =
        "{'variables': 3, 'objective': [{'type': 'squared', 'b': $want}], " + bounds + "}";
    assertThat(Client.numbers(client.solve(table, json(problem)).path("x")))
        .containsExactly(new double[] {1, 7, 1}, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'type': 'squared', 'b': $cap}] | infinite in row 2
      {'type': 'squared', 'A': {'dataset': '@'}, 'b': 1}] | infinite in row 2
      {'type': 'squared', 'b': 1}], 'domain': {'type': 'box', 'lower': $cap} | no value reaches
      {'type': 'squared', 'b': 1}], 'constraints': [{'type': 'linear', 'equals': $floor}] | no value reaches
      """)
  void isRefusedElsewhere(String rest, String reason) {
    assertThat(
            Client.refusal(
                client.validate(table, json("{'variables': 3, 'objective': [" + rest + "}")), 422))
        .contains(reason);
  }

  @Test
  void aTermLeavesItOutWithTheMissingCells() {
    String problem =
        "{'objective': [{'type': 'squared', 'A': [[1], [1], [1]], 'b': {'dataset': '@', 'column': 'cap', 'dropMissing': true}}]}";
    assertThat(client.solve(table, json(problem)).at("/x/0").doubleValue())
        .isCloseTo(1.5, within(1e-3));
  }
}
