package dev.switchback.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Database;
import dev.switchback.Shared;
import dev.switchback.TestService;
import dev.switchback.problem.ProblemSchemas;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Runs the manual's commands. An answer that a page shows may leave out fields, and its numbers
 * hold to a unit of their last digit.
 */
class ManualTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)\\R(.*?)^```");
  private static final Pattern NUMBER = Pattern.compile("-?\\d+\\.\\d+(?:[eE]-?\\d+)?");
  private static final String MARK = "=== next command ===";
  private static final JsonMapper DIGITS =
      JsonMapper.builder().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS).build();

  private final String address = "127.0.0.1:" + TestService.shared().api().port();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "README.md",
        "docs/tutorial.md",
        "docs/problems.md",
        "docs/formulas.md",
        "docs/objectives.md",
        "docs/integers.md",
        "docs/linear.md",
        "docs/semidefinite.md",
        "docs/models.md",
        "docs/datasets.md"
      })
  void requestsGiveTheAnswersShown(String page) throws Exception {
    Path folder = Database.temporaryDirectory();
    List.of("bash", "curl", "jq", "python3").forEach(Shared::program);
    FileSystemUtils.copyRecursively(Path.of("examples"), folder.resolve("examples"));
    List<MatchResult> blocks = BLOCK.matcher(Files.readString(Path.of(page))).results().toList();
    String script =
        blocks.stream()
            .map(block -> (isRequest(block) ? block.group(2) : "") + "echo '" + MARK + "'\n")
            .collect(Collectors.joining())
            .replace("localhost:8080", address);
    String[] printed =
        Commands.run(folder, 0, "bash", "-euo", "pipefail", "-c", script).split(MARK);
    int answers = 0;
    for (int i = 1; i < blocks.size(); i++) {
      String shown = blocks.get(i).group(2);
      if (blocks.get(i - 1).group(1).equals("python")) {
        continue; // The Python package's tests run these.
      }
      if (blocks.get(i).group(1).equals("json")) {
        assertShows(DIGITS.readTree(shown), DIGITS.readTree(printed[i - 1]), page + " block " + i);
        answers++;
      } else if (blocks.get(i).group(1).equals("text")) {
        assertShows(shown, printed[i - 1]);
      }
    }
    assertThat(answers).isPositive();
  }

  private static boolean isRequest(MatchResult block) {
    return block.group(1).equals("sh") && block.group(2).contains("localhost:8080");
  }

  private static void assertShows(JsonNode shown, JsonNode real, String place) {
    if (shown.isObject()) {
      shown.forEachEntry((name, value) -> assertShows(value, real.path(name), place + "/" + name));
    } else if (shown.isArray()) {
      assertThat(real.size()).as("%s is %s", place, real).isEqualTo(shown.size());
      for (int i = 0; i < shown.size(); i++) {
        assertShows(shown.get(i), real.get(i), place + "/" + i);
      }
    } else if (shown.isFloatingPointNumber() && real.isNumber()) {
      assertRounds(shown.decimalValue(), real.decimalValue(), place);
    } else {
      assertThat(real.toString()).as(place).isEqualTo(shown.toString());
    }
  }

  private static void assertShows(String shown, String real) {
    assertThat(NUMBER.matcher(real).replaceAll("#"))
        .isEqualToNormalizingWhitespace(NUMBER.matcher(shown).replaceAll("#"));
    List<BigDecimal> numbers = numbers(real);
    for (int i = 0; i < numbers.size(); i++) {
      assertRounds(numbers(shown).get(i), numbers.get(i), real);
    }
  }

  private static List<BigDecimal> numbers(String text) {
    return NUMBER.matcher(text).results().map(each -> new BigDecimal(each.group())).toList();
  }

  private static void assertRounds(BigDecimal shown, BigDecimal real, String place) {
    assertThat(real).as(place).isCloseTo(shown, within(shown.ulp()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"python3 examples/clients/solve.py", "java examples/clients/Solve.java"})
  void aClientReportsFaults(String client, @TempDir Path folder) throws Exception {
    List.of("bash", "python3").forEach(Shared::program);
    Path problem =
        Files.writeString(folder.resolve("p.json"), "{\"variables\": 1, \"epsilom\": 1}");
    String command = "%s '%s' http://%s".formatted(client, problem, address);
    assertThat(Commands.run(Path.of("."), 1, "bash", "-c", command))
        .contains("/epsilom", "Did you mean");
  }

  @Test
  void theReferenceNamesEveryFieldTypeAndExample() throws IOException {
    String reference = Files.readString(Path.of("docs/problems.md"));
    String worked =
        Files.readString(Path.of("docs/formulas.md"))
            + Files.readString(Path.of("docs/integers.md"));
    assertThat(reference + worked)
        .contains(
            TestService.shared().bean(Examples.class).all().stream()
                .map(example -> "`" + example.name() + "`")
                .toList());
    List<String> names = new ArrayList<>();
    ProblemSchemas.all()
        .forEach(
            (name, schema) -> {
              if (name.matches("Term|Constraint|Domain")) {
                names.addAll(schema.getDiscriminator().getMapping().keySet());
              } else if (name.matches("Problem|Result|.+(Term|Constraint|Domain)")) {
                names.addAll(schema.getProperties().keySet());
              }
            });
    assertThat(reference).contains(names.stream().map(name -> "`" + name + "`").toList());
  }
}
