package dev.switchback.dataset;

import static dev.switchback.dataset.Client.numbers;
import static dev.switchback.dataset.Client.refusal;
import static dev.switchback.dataset.Client.strings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Reply;
import dev.switchback.SampleJobs;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What a problem gets when it refers to a dataset. */
class ReferencesTest {
  private static final String TABLE =
      "area,side,floor,rent\n2,south,1,25\n1,north,n/a,10\n3,north,2,30\n5,south,1,55\n";

  private final Client client = Client.shared();
  private final String dataset = client.upload(TABLE);

  static String summing(String fields) {
    return """
        {"objective": [{"type": "affine", "A": {"dataset": "@", %s}}],
         "domain": {"type": "box", "lower": 1, "upper": 1}}"""
        .formatted(fields.replace('\'', '"'));
  }

  /** With every variable fixed at 1, the objective is the sum of the matrix. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'columns': ['rent', 0] | rent area | 131",
        "'except': ['floor', 3] | area side=north side=south | 15",
        "'except': ['floor', 'rent', 'side=north'], 'intercept': true | area side=south intercept | 17",
        "'columns': ['AREA'], 'intercept': true, 'scale': -2 | area intercept | -30",
        "'columns': ['side', 'floor'], 'where': {'side': 'south'} | side=north side=south floor | 4",
        "'columns': ['rent'], 'where': {'side': 'south', 'floor': 1, 'area': 5} | rent | 55"
      })
  void choosesCells(String fields, String names, double sum) {
    JsonNode result = client.solve(dataset, summing(fields));
    assertThat(strings(result.path("variables"))).containsExactly(names.split(" "));
    assertThat(result.path("objective").doubleValue()).isEqualTo(sum);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'except': ['rent'] | | \"floor\" has no value in row 2 (line 3 of the file reads \"n/a\")",
        "'columns': ['area'], 'where': {'floor': 2} | /where | \"floor\" has no value in row 2",
        "'columns': ['area', 'rnet'] | /columns/1 | Did you mean \"rent\"",
        "'columns': [4] | /columns/0 | from 0 to 3",
        "'columns': ['area', 0] | /columns/1 | listed twice",
        "'columns': ['area'], 'where': {'side': 'east'} | /where/side | never holds",
        "'columns': ['area'], 'where': {'rent': 1} | /where | No row",
        "'columns': ['rent'], 'scale': 1e308 | /scale | overflows"
      })
  void refuses(String fields, String pointer, String detail) {
    Reply reply = client.validate(dataset, summing(fields));
    assertThat(refusal(reply, 422)).contains(detail);
    assertThat(reply.pointers())
        .containsExactly("/objective/0/A" + (pointer == null ? "" : pointer));
  }

  @Test
  void theSameColumnsInAnotherOrderAreRefused() {
    String problem =
        """
        {"objective": [{"type": "absolute", "A": {"dataset": "@", "columns": ["area", "rent"]}},
          {"type": "squared", "A": {"dataset": "@", "columns": ["rent", "area"]}}]}""";
    assertThat(refusal(client.validate(dataset, problem), 422)).contains("order");
  }

  /** The rent is 10 a unit of area, and 5 more in the south. */
  @Test
  void namesReachTheResultAndNeverBecomeFormulas() {
    String named = client.upload(TABLE.replace("area", "=area"));
    String problem =
        """
        {"objective": [{"type": "quantile", "tau": 0.5,
          "A": {"dataset": "@", "columns": ["=area", "side"]}, "b": {"dataset": "@", "column": "rent"}}]}""";
    Reply job =
        client.api().post(SampleJobs.JOBS + "?wait=60", Client.on(named, problem)).expect(200);
    assertThat(numbers(job.json().at("/result/x")))
        .containsExactly(new double[] {10, 0, 5}, within(1e-6));
    Reply csv =
        client.api().with("Accept", "text/csv").get(SampleJobs.JOBS + "/" + job.id() + "/result");
    assertThat(csv.text().lines().map(line -> line.split(",")[0]))
        .containsExactly("variable", "'=area", "side=north", "side=south");
  }

  @Test
  void textLabelsNameTheirPositiveClass() {
    String problem =
        """
        {"objective": [{"type": "hinge", "A": {"dataset": "@", "columns": ["area"]},
          "y": {"dataset": "@", "column": "side"}, "positive": "south"}],
         "domain": {"type": "box", "lower": 1, "upper": 1}}""";
    assertThat(client.solve(dataset, problem).path("objective").doubleValue())
        .isEqualTo((1 + 1) + (1 + 3));
  }

  /** As a dense matrix it would take 160 GB. */
  @Test
  void sparseDataStaysSparse() {
    String[] rows = new String[100_000];
    Arrays.setAll(rows, i -> "1 " + 2 * (i + 1) + ":1");
    String wide = client.upload(String.join("\n", rows));
    JsonNode plan = client.validate(wide, summing("'scale': 1")).expect(200).json();
    assertThat(plan.path("variableCount").asInt()).isEqualTo(200_000);
    assertThat(plan.path("memoryBytes").asLong()).isLessThan(1_600_000_000L);
  }
}
