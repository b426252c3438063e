package dev.switchback.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Shared;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Variable;
import tools.jackson.databind.json.JsonMapper;

/** Runs the Lagrangian client as the manual prints it, against ojAlgo's value of the LP. */
class DocumentedClientTest {
  private static final Pattern ANSWER = Pattern.compile("OPTIMAL (\\S+) <= LP value <= (\\S+)");
  private static final double PRINTED = 1e-5;

  private final String page;
  private final String script;

  DocumentedClientTest() throws IOException {
    page = Files.readString(Path.of("docs", "studies.md"));
    script = find(Pattern.compile("```python(.*?)```", Pattern.DOTALL), page).group(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 0.4})
  void theBoundIsTheValueOfTheRelaxationToWithinDelta(double slack) throws IOException {
    double[] costs = constant("COSTS", double[].class);
    double relaxation = relaxation(costs, constant("SETS", int[][].class));
    assertHolds(run(slack), relaxation, slack * costs.length);
    assertHolds(page, relaxation, 0);
  }

  private static void assertHolds(String output, double relaxation, double delta) {
    Matcher answer = find(ANSWER, output);
    double least = Double.parseDouble(answer.group(1));
    double most = Double.parseDouble(answer.group(2));
    assertThat(relaxation).isBetween(least - PRINTED, most + PRINTED);
    assertThat(most - least).isLessThan(delta + 1e-6 * relaxation + 2 * PRINTED);
  }

  private String run(double slack) throws IOException {
    String service = TestService.shared().api().uri("").toString();
    ProcessBuilder python = new ProcessBuilder("python3", "-c", script, service, "" + slack);
    python.environment().put("no_proxy", "127.0.0.1");
    Process process;
    try {
      process = python.redirectErrorStream(true).start();
    } catch (IOException absent) {
      Shared.require(false, "python3 is absent");
      throw absent;
    }
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }

  private double relaxation(double[] costs, int[][] sets) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    List<Expression> covered = new ArrayList<>();
    for (int item = 0; item < constant("ITEMS", int.class); item++) {
      covered.add(model.addExpression().lower(1));
    }
    for (int j = 0; j < sets.length; j++) {
      Variable taken = model.addVariable().lower(0).upper(1).weight(costs[j]);
      for (int item : sets[j]) {
        covered.get(item).set(taken, 1);
      }
    }
    return model.minimise().getValue();
  }

  private <T> T constant(String name, Class<T> type) {
    return JsonMapper.shared()
        .readValue(find(Pattern.compile(name + " = (.*)"), script).group(1), type);
  }

  private static Matcher find(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    assertThat(matcher.find()).as("%s in %s", pattern, text).isTrue();
    return matcher;
  }
}
