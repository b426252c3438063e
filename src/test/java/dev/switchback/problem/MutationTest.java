package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.solve.Monitor;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A damaged example gives a problem that can be solved, or faults. Nothing else. */
class MutationTest {
  private static final JsonMapper JSON = JsonMapper.shared();
  private static final JsonNode ODDITIES =
      JSON.readTree(
          """
          [null, true, 0, -1, 1, 2, 0.5, 1e308, -1e308, 5e-324, 2147483648, 1e19, "", "inf", "max", "cvar",
           "linear", "convex", "quadratic", "negativeLog", "hinge", "box", "simplex", "entropy", "online", "model",
           [], [[]], {}, [0], [1, 0], [null], ["east"], [[1]], [[1, 0], [0, 1]], {"dataset": "d"},
           {"type": "norm"}, [{"type": "norm"}], [[{"type": "norm", "over": [0]}]],
           {"shape": [2, 2], "row": [1], "column": [1], "value": [1]}]""");
  private static final List<String> FIELDS =
      ProblemSchemas.all().values().stream()
          .filter(schema -> schema.getProperties() != null)
          .flatMap(schema -> schema.getProperties().keySet().stream())
          .toList();

  private final Random random = new Random(1);

  /** Cancels after a few steps. */
  private static final class Impatient implements Monitor {
    private int asked;

    @Override
    public boolean cancelled() {
      return ++asked > 100;
    }

    @Override
    public void progress(Progress latest, List<Progress> trace) {}
  }

  static Stream<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("examples"))) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList().stream();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void damageGivesAProblemOrFaults(Path example) throws IOException {
    byte[] json = Files.readAllBytes(example);
    int trials = Integer.getInteger("mutations", 200);

    long read =
        IntStream.range(0, trials)
            .filter(i -> reads(i % 4 == 0 ? damageBytes(json) : damageTree(json)))
            .count();

    assertThat(read).as("both outcomes occur").isBetween(1L, trials - 1L);
  }

  private static boolean reads(byte[] json) {
    try (OpenProblem opened = Documents.READER.read(json, Datasets.NONE).open()) {
      assertThat(JSON.writeValueAsString(opened.validation())).doesNotContain("NaN", "Infinity");
      Result result = Solver.solve(opened.plan(), new Impatient()).result();
      assertThat(result.status()).isNotNull();
      assertThat(ResultJson.write(result)).asString().doesNotContain("NaN", "Infinity");
      return true;
    } catch (ProblemException refusal) {
      for (Fault fault : refusal.faults()) {
        assertThat(fault.pointer()).matches("(?s)(/.*)?");
        assertThat(fault.detail())
            .matches("(?s).{20,}[.?]")
            .doesNotContain("Feature", "jackson", "java.");
      }
      return false;
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(new String(json, StandardCharsets.UTF_8), e);
    }
  }

  private byte[] damageBytes(byte[] json) {
    byte[] damaged =
        Arrays.copyOf(json, random.nextInt(4) == 0 ? 1 + random.nextInt(json.length) : json.length);
    damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
    return damaged;
  }

  private byte[] damageTree(byte[] json) {
    JsonNode root = JSON.readTree(json);
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      damage(root);
    }
    return JSON.writeValueAsBytes(root);
  }

  private void damage(JsonNode node) {
    List<JsonNode> inner =
        node.valueStream().filter(each -> each.isContainer() && !each.isEmpty()).toList();
    JsonNode oddity = ODDITIES.get(random.nextInt(ODDITIES.size())).deepCopy();
    if (!inner.isEmpty() && random.nextInt(4) > 0) {
      damage(pick(inner));
    } else if (node instanceof ObjectNode object) {
      object.set(pick(random.nextBoolean() ? FIELDS : List.copyOf(object.propertyNames())), oddity);
    } else if (random.nextBoolean()) {
      ((ArrayNode) node).set(random.nextInt(node.size()), oddity);
    } else {
      ((ArrayNode) node).remove(random.nextInt(node.size()));
    }
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
