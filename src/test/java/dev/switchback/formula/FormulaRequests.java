package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import java.nio.file.Path;
import java.util.Arrays;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Reads and solves models without a service. Data is JSON that is written with ' for ". */
final class FormulaRequests {
  static final JsonMapper JSON = JsonMapper.shared();

  private static final ProblemReader READER =
      new ProblemReader(new SizeLimits(12, 1_000_000, 10_000_000, 800_000_000, 1000));

  private FormulaRequests() {}

  static ObjectNode request(String model, String data) {
    ObjectNode request = JSON.createObjectNode().put("model", model);
    request.set("data", JSON.readTree(data.replace('\'', '"')));
    request.putObject("limits").put("seconds", 20);
    return request;
  }

  static ObjectNode example(String name) {
    return (ObjectNode) JSON.readTree(Path.of("examples", name + ".json"));
  }

  static OpenProblem open(JsonNode request) {
    return READER.read(JSON.writeValueAsBytes(request), Datasets.NONE).open();
  }

  /** The result as JSON. */
  static JsonNode solve(JsonNode request) {
    try (OpenProblem opened = open(request)) {
      return JSON.readTree(ResultJson.write(opened.solve(Monitor.NONE).result()));
    }
  }

  static JsonNode optimum(String model, String data) {
    return optimum(request(model, data));
  }

  static JsonNode optimum(JsonNode request) {
    JsonNode result = solve(request);
    assertThat(result.get("status").asString())
        .as("%s gives %s", request.get("model"), result)
        .isEqualTo("OPTIMAL");
    return result;
  }

  static ProblemException refusal(String model, String data) {
    ProblemException refusal =
        catchThrowableOfType(ProblemException.class, () -> open(request(model, data)).close());
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal;
  }

  /** The numbers of a value, row by row. */
  static double[] numbers(JsonNode value) {
    return value.isContainer()
        ? value.valueStream().flatMapToDouble(each -> Arrays.stream(numbers(each))).toArray()
        : new double[] {value.doubleValue()};
  }
}
