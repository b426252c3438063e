package dev.switchback.solve.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.CaseFile;
import dev.switchback.Synthetic;
import dev.switchback.method.level.Data;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Each family of the benchmarks keeps its route, so a shortcut that gives way fails a test. */
@Tag("slow")
class FamilyRoutesTest {
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "families.csv", delimiter = '|')
  void aFamilyTakesItsRoute(String family, int m, int n, String route, String model) {
    Map<String, Object> data = new HashMap<>();
    arrays(m, n)
        .forEach(
            (name, array) -> {
              if (Pattern.compile("\\b" + name + "\\b").matcher(model).find()) {
                data.put(name, array.get());
              }
            });
    List<String> lines = List.of(model.replace("$m", "" + m).replace("$n", "" + n).split("; "));
    JsonNode result =
        CaseFile.solve(JsonMapper.shared().valueToTree(Map.of("model", lines, "data", data)));
    assertThat(result.get("status").asString()).isEqualTo("OPTIMAL");
    String taken =
        result
            .at("/method/route")
            .valueStream()
            .map(JsonNode::asString)
            .collect(Collectors.joining(", "));
    // The move to a vertex needs HiGHS, which a platform may lack.
    assertThat(taken.replaceFirst(", (simplex|crossover)$", ""))
        .isEqualTo(route.replace("cones", "conic form, interior point"));
  }

  /**
   * Features A with a response b, labels y and groups g, losses L with a covariance S, and costs C.
   */
  private static Map<String, Supplier<Object>> arrays(int m, int n) {
    Synthetic draw = new Synthetic(new Random(1));
    Synthetic.Rows fit = draw.fewCauses(m, n);
    Synthetic.Market market = new Synthetic(new Random(2)).market(m, n);
    return Map.of(
        "A",
        fit::a,
        "b",
        fit::b,
        "g",
        () -> IntStream.range(0, m).map(i -> i % 200).toArray(),
        "y",
        () -> new Synthetic(new Random(3)).classes(fit.a()).b(),
        "L",
        market::losses,
        "mu",
        market::returns,
        "S",
        () -> Data.gram(market.losses()),
        "C",
        () ->
            Arrays.stream(fit.a())
                .map(row -> Arrays.stream(row).map(Math::abs).toArray())
                .toList());
  }
}
