package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import tools.jackson.databind.JsonNode;

/** The examples that are formulas, against answers that were found in other ways. */
class WorkedExamplesTest {
  private static final Map<String, JsonNode> RESULTS = new HashMap<>();

  @ParameterizedTest(name = "{0}: {1}")
  @CsvFileSource(resources = "worked-examples.csv", delimiter = '|')
  void anExampleReachesItsIndependentAnswer(String name, String value, String known) {
    JsonNode result =
        RESULTS.computeIfAbsent(name, key -> FormulaRequests.solve(FormulaRequests.example(key)));
    boolean objective = value.equals("objective");
    double[] found =
        (result.hasNonNull("runs") ? result.get("runs").valueStream() : Stream.of(result))
            .flatMapToDouble(
                run ->
                    Arrays.stream(
                        FormulaRequests.numbers((objective ? run : run.get("values")).get(value))))
            .toArray();
    double[] expected = Arrays.stream(known.split(" ")).mapToDouble(Double::parseDouble).toArray();
    // Near a smooth optimum, a gap of 1e-6 leaves the point free by about its root.
    double tolerance = (objective ? 2e-6 : 2e-3) * Vectors.maxAbs(expected);
    assertThat(result.get("status").asString()).isEqualTo("OPTIMAL");
    assertThat(result.get("warnings")).isEmpty();
    assertThat(found).containsExactly(expected, within(tolerance));
  }
}
