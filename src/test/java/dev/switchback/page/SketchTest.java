package dev.switchback.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Reply;
import dev.switchback.TestService;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class SketchTest {
  private static Reply sketch(String around, String problem) {
    return TestService.shared()
        .api()
        .post("/api/v1/problems/sketch?around=" + around, problem.replace('\'', '"'));
  }

  /** The shoelace formula. */
  private static double area(JsonNode polygon) {
    double[] p = polygon.valueStream().mapToDouble(JsonNode::doubleValue).toArray();
    return IntStream.range(0, p.length / 2)
            .mapToDouble(
                i ->
                    p[2 * i] * p[(2 * i + 3) % p.length] - p[(2 * i + 2) % p.length] * p[2 * i + 1])
            .sum()
        / 2;
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          3.1416 | 'domain': {'type': 'ball', 'radius': 1}
          2      | 'domain': {'type': 'l1Ball', 'radius': 1}
          0      | 'domain': {'type': 'simplex'}
          1.5708 | 'constraints': [{'type': 'convex', 'terms': [{'type': 'norm'}], 'atMost': 1}, {'type': 'linear', 'over': [1], 'atLeast': 0}]
          0.5    | 'domain': {'type': 'box', 'lower': 0}, 'constraints': [{'type': 'linear', 'A': [[1, 1]], 'atMost': 1}]
          0      | 'constraints': [{'type': 'linear', 'A': [[1, 2]], 'equals': 1}]
          """)
  void theFeasiblePolygonHasTheSetsArea(double expected, String fields) {
    JsonNode feasible =
        sketch("-1,-1,1,1", "{'variables': 2, " + fields + "}").expect(200).json().get("feasible");

    assertThat(feasible).isNotEmpty();
    assertThat(area(feasible)).isCloseTo(expected, within(0.015));
  }

  @Test
  void theLowestLevelRunsThroughTheFirstPoint() {
    JsonNode sketch =
        sketch(
                "1,2,-1,0,4,6",
                "{'objective': [{'type': 'distance', 'points': [[3, 1.5]], 'over': [1, 0]}], 'start': [0, 0]}")
            .expect(200)
            .json();

    assertThat(sketch.get("points").toString()).isEqualTo("[1.5,3.0]");
    assertThat(area(sketch.at("/levels/0"))).isCloseTo(Math.PI * 1.25, within(0.05));
  }

  @Test
  void conflictingConstraintsAreShownOneByOne() {
    String problem =
        "{'constraints': [{'type': 'linear', 'atLeast': [1, 1]}, {'type': 'linear', 'atMost': 0}]}";

    JsonNode sketch = sketch("0,0,1,1", problem).expect(200).json();

    assertThat(sketch.get("feasible")).isEmpty();
    assertThat(sketch.findValues("polygon")).hasSize(2).allMatch(polygon -> area(polygon) > 0);
  }

  @Test
  void theWindowReachesConstraintsThatThePointBreaks() {
    String problem = "{'constraints': [{'type': 'linear', 'atLeast': [30, 80]}]}";
    assertThat(area(sketch("0,0", problem).expect(200).json().get("feasible"))).isPositive();
  }

  @Test
  void pointsMayComeFromADataset() {
    String id =
        TestService.shared().api().post("/api/v1/datasets", "x,y\n1,2\n3,5\n").expect(201).id();
    String problem = "{'objective': [{'type': 'distance', 'points': {'dataset': '" + id + "'}}]}";
    assertThat(sketch("0,0", problem).expect(200).json().get("points").toString())
        .isEqualTo("[1.0,2.0,3.0,5.0]");
  }

  @Test
  void otherRequestsAreRefused() {
    assertThat(sketch("0,0", "{'variables': 3}").expect(422).pointers())
        .containsExactly("/variables");
    sketch("0", "{'variables': 2}").expect(422);
    sketch("0,NaN", "{'variables': 2}").expect(422);
  }
}
