package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.problem.request.Compilation;
import dev.switchback.problem.request.SavedCall;
import dev.switchback.solve.Monitor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A compilation that has seen other data must give what a fresh one does. */
class ReuseTest {
  private static final ProblemReader READER = new ProblemReader(SizeLimits.DEFAULT);
  private static final int CALLS = Integer.getInteger("reuse.calls", 16);

  /** Signs of c and k decide convexity, labels decide what meets what, and zeros the sparsity. */
  private static final List<String> MODELS =
      List.of(
          """
          variable x[len(c)] >= -5, <= 5
          minimize sum_squares(A @ x - b) + c @ x + k * norm1(x)
          subject to cap: sum(x) <= u
          output fit = A @ x""",
          """
          variable x[rows(t)] >= 0
          let cost = t.cost * k
          minimize cost @ x + sum(square(x - want))
          subject to need: sum(x, by=t.group) >= u
          output total = sum(t.cost * x)""",
          """
          variable x[len(c)] >= u, <= 4
          minimize square(max(x)) * pos(k) + sum(c * abs(x - 1)) + sum_squares(x)
          subject to A @ x <= b""",
          """
          variable X[8, len(c)]
          minimize sum_squares(X) + 0.1 * sum_squares(A @ X[3] - b)
          subject to start: X[0] == c; steps: X[1:] <= k * X[:-1] + u""",
          """
          variable x[rows(t)] >= 0, <= 3
          minimize sum(pos(want - x))
          minimize sum(abs(x - shift(x, 1, by=t.group, order=cumsum(1 + abs(t.cost))))) + t.cost @ x
          subject to sum(x, by=[t.group]) <= u + k""",
          """
          variable X[len(c), len(c)] psd
          minimize trace(X) + k * lambda_max(X) + sum_squares(diag(X) - c)
          subject to X >> u * A.T @ A""");

  private static final class Shelf implements Compilation.Cache {
    @Nullable Compilation kept;
    int reuses;

    @Override
    public @Nullable Compilation take() {
      Compilation taken = kept;
      reuses += taken == null ? 0 : 1;
      kept = null;
      return taken;
    }

    @Override
    public void put(Compilation compilation, Memory memory) {
      kept = compilation;
    }
  }

  /** Data of which a little changes from one call to the next. */
  private static final class Drift {
    final Map<String, Object> data = new LinkedHashMap<>();
    private final Random random;
    private int rows = 3;
    private int columns = 3;

    Drift(long seed) {
      random = new Random(seed);
      List.of("A", "b", "c", "k", "u", "t", "want").forEach(this::change);
    }

    void step() {
      List<String> names = List.copyOf(data.keySet());
      if (random.nextInt(5) == 0) {
        rows = 1 + random.nextInt(4);
        columns = 2 + random.nextInt(3);
        names.forEach(this::change);
      }
      for (int k = random.nextInt(3); k > 0; k--) {
        change(names.get(random.nextInt(names.size())));
      }
    }

    private void change(String name) {
      data.put(
          name,
          switch (name) {
            case "A" -> Stream.generate(() -> numbers(columns, 2)).limit(rows).toList();
            case "b" -> numbers(rows, 4);
            case "c" -> numbers(columns, 12);
            case "t" ->
                table(
                    "group",
                    Stream.generate(() -> "g" + random.nextInt(2)).limit(columns).toList(),
                    "cost");
            case "want" -> {
              Map<String, Object> table =
                  new LinkedHashMap<>(table("other", numbers(columns, 2), "value"));
              table.put("column", "value");
              yield table;
            }
            default -> numbers(1, 4).get(0);
          });
    }

    private Map<String, Object> table(String name, List<?> cells, String numeric) {
      List<String> labels = new ArrayList<>(List.of("p", "q", "r", "s").subList(0, columns));
      Collections.shuffle(labels, random);
      return Map.of(
          "table",
          new TreeMap<>(Map.of("id", labels, name, cells, numeric, numbers(columns, 4))),
          "index",
          "id");
    }

    /** A quarter are 0, and one in so many of the rest is negative. */
    private List<Double> numbers(int count, int perNegative) {
      return Stream.generate(
              () ->
                  random.nextInt(4) == 0
                      ? 0
                      : (random.nextInt(perNegative) == 0 ? -1 : 1)
                          * (1 + random.nextInt(20))
                          / 8.0)
          .limit(count)
          .toList();
    }

    Map<String, Object> usedBy(String model) {
      Map<String, Object> used = new LinkedHashMap<>(data);
      used.keySet().removeIf(name -> !Pattern.compile("\\b" + name + "\\b").matcher(model).find());
      return used;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void aReusedModelGivesAFreshOnesAnswer(int which) {
    String model = MODELS.get(which);
    Drift drift = new Drift(which);
    Shelf shelf = new Shelf();
    int optimal = 0;
    for (int call = 0; call < CALLS; call++) {
      drift.step();
      Map<String, Object> request = Map.of("model", model, "data", drift.usedBy(model));
      JsonNode fresh = answer(request, null);
      assertThat(answer(request, new SavedCall(List.of(), shelf)))
          .as("%s", request)
          .isEqualTo(fresh);
      optimal += fresh.path("status").asString().equals("OPTIMAL") ? 1 : 0;
    }
    Optional.ofNullable(shelf.kept).ifPresent(Compilation::close);
    assertThat(List.of(optimal, shelf.reuses)).allMatch(count -> count >= CALLS / 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void eachCaseGetsItsOwnRequestsAnswer(int which) {
    String model = MODELS.get(which);
    Drift drift = new Drift(10 + which);
    Map<String, Object> usual = drift.usedBy(model);
    List<Map<String, Object>> cases = new ArrayList<>();
    List<JsonNode> alone = new ArrayList<>();
    for (int call = 0; call < 10 * CALLS && cases.size() < CALLS / 3; call++) {
      drift.step();
      Map<String, Object> data = drift.usedBy(model);
      JsonNode answer = answer(Map.of("model", model, "data", data), null);
      if (answer.has("status")) {
        data.entrySet().removeAll(usual.entrySet());
        cases.add(data);
        alone.add(answer);
      }
    }
    JsonNode runs =
        answer(Map.of("model", model, "data", usual, "cases", cases), null).required("runs");
    assertThat(runs).hasSameSizeAs(cases).hasSizeGreaterThan(2);
    for (int k = 0; k < cases.size(); k++) {
      assertThat(runs.get(k).at("/parameters/case").asInt(-1)).isEqualTo(k);
      assertThat(runs.get(k).get("status")).isEqualTo(alone.get(k).get("status"));
      assertThat(runs.get(k).get("variables")).isEqualTo(alone.get(k).get("variables"));
      if (alone.get(k).path("status").asString().equals("OPTIMAL")) {
        double expected = alone.get(k).path("objective").asDouble();
        assertThat(runs.get(k).path("objective").asDouble())
            .isCloseTo(expected, within(1e-5 * (1 + Math.abs(expected))));
      }
    }
  }

  /** The result without its time, or the faults. */
  private static JsonNode answer(Map<String, Object> request, @Nullable SavedCall call) {
    byte[] json = JsonMapper.shared().writeValueAsBytes(request);
    try (OpenProblem problem = READER.read(json, Datasets.NONE, call).open()) {
      ObjectNode result =
          (ObjectNode)
              JsonMapper.shared().readTree(ResultJson.write(problem.solve(Monitor.NONE).result()));
      return result.without("seconds");
    } catch (ProblemException refusal) {
      return JsonMapper.shared().valueToTree(refusal.faults());
    }
  }
}
