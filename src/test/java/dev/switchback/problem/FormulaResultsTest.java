package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Reply;
import dev.switchback.TestService;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What a request with formulas gets back, over HTTP. */
class FormulaResultsTest {
  private static final String JOBS = "/api/v1/jobs?wait=60";

  /** Each product is made up to its cap, and so earns cap·margin: 2·3 + 4·5 = 26. */
  private static final String PLAN =
      """
      {'model': ['variable make[rows(items)]', 'parameter least = 0', 'maximize items.margin @ make',
                 'subject to', 'caps: make <= items.cap', 'floor: sum(make) >= least',
                 'output total = sum(make)', 'output grid = [[1, 2], [3, 4]] * make[0]'],
       'data': {'items': {'table': {'name': ['=tea', 'jam'], 'margin': [3, 5], 'cap': [2, 4]}, 'index': 'name'}}
      """;

  private final Api api = TestService.shared().api();

  private Reply post(String path, String json) {
    return api.post(path, Documents.bytes(json));
  }

  private static double[] numbers(JsonNode list) {
    return list.valueStream().mapToDouble(JsonNode::doubleValue).toArray();
  }

  /** The lines of a result as CSV, with numbers rounded to whole ones. */
  private List<String> csv(Reply job, String query) {
    String text =
        api.with("Accept", "text/csv")
            .get(job.header("Location") + "/result" + query)
            .expect(200)
            .text();
    return Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?")
        .matcher(text)
        .replaceAll(number -> Long.toString(Math.round(Double.parseDouble(number.group()))))
        .lines()
        .toList();
  }

  @Test
  void aMaximumComesWithNamesAndAnUpperBound() {
    Reply job = post(JOBS, PLAN + "}").expect(200);
    JsonNode result = job.json().get("result");

    assertThat(result.get("objective").asDouble()).isCloseTo(26, within(1e-4));
    assertThat(result.get("upperBound").asDouble()).isBetween(26 - 1e-9, 26 + 1e-4);
    assertThat(result.get("lowerBound").isNull()).isTrue();
    assertThat(result.get("variables").toString()).isEqualTo("[\"make[=tea]\",\"make[jam]\"]");
    assertThat(result.at("/values/make/jam").asDouble()).isCloseTo(4, within(1e-4));
    assertThat(result.at("/constraints/0/labels").toString()).isEqualTo("[\"=tea\",\"jam\"]");
    assertThat(numbers(result.at("/constraints/0/multipliers")))
        .containsExactly(new double[] {3, 5}, within(1e-3));
    JsonNode trace = api.get(job.header("Location") + "/trace").json().get("items");
    assertThat(trace.get(trace.size() - 1).get("upperBound").asDouble())
        .isCloseTo(26, within(1e-4));
  }

  @Test
  void oneValueComesAsATableOrAsJson() {
    Reply job = post(JOBS, PLAN + "}").expect(200);
    String result = job.header("Location") + "/result";

    assertThat(csv(job, "?name=make")).containsExactly("label,value", "'=tea,2", "jam,4");
    assertThat(csv(job, "?name=grid")).containsExactly("label,0,1", "0,2,4", "1,6,8");
    assertThat(csv(job, "?name=total")).containsExactly("label,value", "total,6");
    assertThat(api.get(result + "?name=total").json().asDouble()).isCloseTo(6, within(1e-4));
    assertThat(api.get(result + "?name=mkae").expect(404).text()).contains("Did you mean");
  }

  @Test
  void aSweepTakesTheStatusOfItsFirstRunThatIsNotOptimal() {
    Reply job = post(JOBS, PLAN + ", 'sweep': {'least': [1, 7, 5]}}").expect(200);
    JsonNode result = job.json().get("result");

    assertThat(job.json().get("status").asString()).isEqualTo("INFEASIBLE");
    assertThat(result.get("runs").valueStream().map(run -> run.get("status").asString()))
        .containsExactly("OPTIMAL", "INFEASIBLE", "OPTIMAL");
    assertThat(result.at("/parameters/least").asDouble()).isEqualTo(7);
    assertThat(
            result
                .get("conflict")
                .valueStream()
                .map(row -> row.get("name").asString() + " " + row.get("label")))
        .containsExactlyInAnyOrder("caps \"=tea\"", "caps \"jam\"", "floor null");
    assertThat(csv(job, "?name=total"))
        .hasSize(4)
        .startsWith("least,label,value,status", "1,total,6,OPTIMAL", "7,total,6,INFEASIBLE");
    assertThat(csv(job, "")).hasSize(7).endsWith("5,make[jam],4,OPTIMAL");
  }

  @Test
  void aListOfTrueAndFalseIsAMask() {
    String json =
        "{'model': 'variable x\\nminimize (x - sum([1, 2, 4][m]))^2', 'data': {'m': [true, false, true]}}";

    assertThat(post(JOBS, json).expect(200).json().at("/result/values/x").doubleValue())
        .isCloseTo(5, within(1e-3));
  }

  @Test
  void addedVariablesStayOutOfTheAnswer() {
    String json =
        "{'model': 'variable x[2]\\nminimize norm2(abs(x - c) + 1)', 'data': {'c': [3, -4]}, 'start': [1, 1]}";

    JsonNode result = post(JOBS, json).expect(200).json().get("result");

    assertThat(numbers(result.get("x"))).containsExactly(new double[] {3, -4}, within(1e-3));
    assertThat(result.get("objective").asDouble()).isCloseTo(Math.sqrt(2), within(1e-5));
    assertThat(post("/api/v1/problems/validate", json).json().get("variableCount").asInt())
        .isEqualTo(2);
  }

  @ParameterizedTest(name = "{1}: {2}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          422 | /objective       | cannot stand together | MODEL, 'objective': []
          422 | /data            | only beside           | 'variables': 1, 'data': {'a': 1}
          422 | /sweep           | only beside           | 'variables': 1, 'sweep': {'a': [1]}
          422 | /model/1         | must be text          | 'model': ['variable x', 2]
          422 | /sweep/wieght    | Did you mean          | MODEL, 'sweep': {'wieght': [1]}
          422 | /sweep/weight    | one or more           | MODEL, 'sweep': {'weight': []}
          422 | /model           | run with weight = -1  | MODEL, 'sweep': {'weight': [1, -1, 2]}
          413 | /sweep           | 1331 runs             | MODEL, 'sweep': {'a': ELEVEN, 'b': ELEVEN, 'c': ELEVEN}
          422 | /start           | has 2 entries         | MODEL, 'start': [1, 2]
          422 | /data/t          | a finite number       | MODEL, 'data': {'t': 'prices.csv'}
          422 | /data/t          | Write columns as      | MODEL, 'data': {'t': {'km': [1]}}
          422 | /data/t/dataset  | nothing               | MODEL, 'data': {'t': {'dataset': 'nothing'}}
          422 | /data/t/table/b  | same length           | MODEL, 'data': {'t': {'table': {'a': [1], 'b': [1, 2]}}}
          422 | /data/t/table/a/2 | like the cells above | MODEL, 'data': {'t': {'table': {'a': [1, null, 'x']}}}
          422 | /data/t/1        | true or false         | MODEL, 'data': {'t': [true, 2]}
          422 | /data/t/1        | same length           | MODEL, 'data': {'t': [[1], [1, 2]]}
          """)
  void aFaultHasItsPlace(int status, String pointer, String words, String fields) {
    String json =
        fields
            .replace(
                "MODEL",
                "'model': ['parameter weight = 1', 'variable x', 'minimize weight * abs(x)']")
            .replace("ELEVEN", "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]");

    Reply refusal = post("/api/v1/problems/validate", "{" + json + "}").expect(status);

    assertThat(refusal.pointers()).containsExactly(pointer);
    assertThat(refusal.json().get("detail").asString()).contains(words);
  }

  @Test
  void aStudyRefusesFormulas() {
    assertThat(post("/api/v1/studies", PLAN + "}").expect(422).pointers())
        .containsExactly("/model");
  }
}
