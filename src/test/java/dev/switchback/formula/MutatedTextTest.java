package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A damaged model gives a result, or faults that have a place and a remedy. Nothing else. */
class MutatedTextTest {
  private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|[\\w.]+|[<>=]=|\\S|\n");

  private static final List<String> ODDITIES =
      Stream.concat(
              Stream.of(
                  "0 -1 2 0.5 1e308 1e-320 1e9 inf None True [] [1,2] [[1]] \"\" \"a\" [\"a\"] ( ) [ ] , : . .T [0] [:1] [::-1] [:,None] + - * / @ ^ & | ~ <= >= == != = ; \\ # \n ' é 😀 \7 ,axis=0 ,axis=1 ,by= let variable output parameter minimize"
                      .split(" ")),
              FormulaCompiler.functions().stream().map(FormulaCompiler.FunctionInfo::name))
          .toList();

  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "frontier",
        "max-sharpe",
        "drawdown",
        "quantile-bands",
        "lasso-path",
        "multinomial",
        "entropy-balancing",
        "trend-filter",
        "shipping",
        "battery"
      })
  void damageGivesAResultOrFaults(String example) {
    ObjectNode request = FormulaRequests.example(example).without("sweep");
    request.putObject("limits").put("iterations", 3);
    String model =
        request
            .get("model")
            .valueStream()
            .map(JsonNode::asString)
            .collect(Collectors.joining("\n"));
    int trials = Integer.getInteger("mutations", 100);
    long solved =
        IntStream.range(0, trials).filter(k -> solves(request.put("model", damage(model)))).count();
    assertThat(solved).as("both outcomes occur").isBetween(1L, trials - 1L);
  }

  private static boolean solves(JsonNode request) {
    String model = request.get("model").asString();
    try {
      assertThat(FormulaRequests.solve(request).get("status").asString()).isNotEmpty();
      return true;
    } catch (ProblemException refusal) {
      for (Fault fault : refusal.faults()) {
        assertThat(fault.detail())
            .as(model)
            .matches("(?s).{20,}[.?]")
            .doesNotContain("java.", "null");
        if (refusal.kind() == ProblemException.Kind.INVALID) {
          assertThat(fault.pointer()).as("%s: %s", model, fault).isEqualTo("/model");
          assertThat(fault.line()).as(model).isBetween(1, (int) model.lines().count() + 1);
          assertThat(fault.column()).as(model).isPositive();
        }
      }
      return false;
    } catch (RuntimeException e) {
      throw new AssertionError(model, e);
    }
  }

  private String damage(String model) {
    List<MatchResult> tokens = TOKEN.matcher(model).results().toList();
    MatchResult token = pick(tokens);
    String replacement =
        switch (random.nextInt(7)) {
          case 0 -> "";
          case 1 -> pick(ODDITIES);
          case 2 -> token.group() + pick(ODDITIES);
          case 3, 4 -> pick(ODDITIES) + "(" + token.group() + ")";
          case 5 -> pick(ODDITIES) + "(" + token.group() + ", " + pick(tokens).group() + ")";
          default -> pick(tokens).group();
        };
    String damaged = model.substring(0, token.start()) + replacement + model.substring(token.end());
    return random.nextInt(5) == 0 ? damage(damaged) : damaged;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
