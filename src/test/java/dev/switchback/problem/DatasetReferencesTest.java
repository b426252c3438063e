package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Reply;
import dev.switchback.TestService;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Problems that refer to an uploaded file, over HTTP. */
class DatasetReferencesTest {
  /** In the north, y = 4·u − v + 1. */
  private static final String FILE =
      """
      u,v,y,region
      1,0,5,north
      0,1,0,north
      2,3,6,north
      5,1,20,north
      1,1,-9,south
      """;

  private final Api api = TestService.shared().api();
  private final String id = api.post("/api/v1/datasets", FILE).expect(201).id();

  private String problem(String terms) {
    return ("{'objective': [" + terms + "]}")
        .replace("ID", "'dataset': '" + id + "'")
        .replace('\'', '"');
  }

  @Test
  void columnsRowsAndNamesReachTheAnswer() {
    JsonNode result =
        api.solve(
            problem(
                """
                {'type': 'absolute',
                 'A': {ID, 'columns': ['v', 0], 'where': {'region': 'north'}, 'intercept': true},
                 'b': {ID, 'column': 'y', 'where': {'region': 'north'}}}"""));
    assertThat(result.get("variables").toString()).isEqualTo("[\"v\",\"u\",\"intercept\"]");
    assertThat(result.get("x").valueStream().mapToDouble(JsonNode::doubleValue).toArray())
        .containsExactly(new double[] {-1, 4, 1}, within(1e-6));
  }

  @Test
  void faultsInReferencesComeAtOnceWithTheirPlaces() {
    Reply reply =
        api.post(
                "/api/v1/jobs",
                problem(
                    """
                    {'type': 'absolute', 'A': {ID, 'columns': ['u', 'v'], 'where': {'region': 'north'}},
                     'b': {ID, 'column': 'y'}},
                    {'type': 'absolute', 'A': {ID, 'columns': ['v', 'u']}, 'b': {ID, 'column': 'region'}},
                    {'type': 'absolute', 'A': {ID, 'columns': ['u', 'w']}, 'b': {'dataset': 'none', 'column': 0}},
                    {'type': 'distance', 'points': {ID, 'except': ['y', 'region']}, 'rowWeights': {ID, 'column': 'y'}}"""))
            .expect(422);
    assertThat(reply.pointers())
        .containsExactlyInAnyOrder(
            "/objective/0/b",
            "/objective/1/A",
            "/objective/1/b/column",
            "/objective/2/A/columns/1",
            "/objective/2/b/dataset",
            "/objective/3/rowWeights");
    assertThat(reply.text()).contains("with the same \\\"where\\\"");
  }
}
