package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The forms that results take. */
class RepliesTest {
  private static Result solve(String json) {
    try (OpenProblem opened = Documents.open(json)) {
      return Solver.solve(opened.plan(), Monitor.NONE).result();
    }
  }

  @Test
  void namesInCsvStayText() {
    Result result =
        solve(
            "{'variables': ['=1+1', ' @x', '-a,b', 'say \\'hi\\'', 'a;=b', 'a=b'], 'start': -0.5}");

    assertThat(ResultCsv.write(result).split("\r\n"))
        .containsExactly(
            "variable,value",
            "'=1+1,-0.5",
            "' @x,-0.5",
            "\"'-a,b\",-0.5",
            "\"say \"\"hi\"\"\",-0.5",
            "\"a;=b\",-0.5",
            "a=b,-0.5");
  }

  @Test
  void unnamedVariablesAreNumbered() {
    assertThat(ResultCsv.write(solve("{'start': [2, 3]}")))
        .isEqualTo("variable,value\r\n0,2.0\r\n1,3.0\r\n");
  }

  @Test
  void jsonHasTheFieldsOfItsSchemaAndReadsBack() {
    Result result = solve("{'constraints': [{'type': 'linear', 'atLeast': [1]}]}");
    byte[] json = ResultJson.write(result);
    JsonNode written = JsonMapper.shared().readTree(json);

    assertThat(written.propertyNames())
        .containsExactlyInAnyOrderElementsOf(
            ProblemSchemas.all().get("Result").getProperties().keySet());
    assertThat(written.get("method").propertyNames())
        .contains("type")
        .doesNotContain("thetaSquared");
    assertThat(ResultJson.read(json)).usingRecursiveComparison().isEqualTo(result);
  }

  @Test
  void everySchemaAndFieldIsDescribed() {
    ProblemSchemas.all()
        .forEach(
            (name, schema) -> {
              assertThat(schema.getDescription()).as(name).isNotBlank();
              if (schema.getProperties() != null) {
                schema
                    .getProperties()
                    .forEach(
                        (field, each) ->
                            assertThat(each.getDescription()).as(name + "." + field).isNotBlank());
              }
            });
  }
}
