package dev.switchback;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL_OPTIMUM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** One job of each kind, all of them the Fermat point of a 3-4-5 triangle times a scale. */
public enum KnownJob {
  LEVEL,
  INTERIOR,
  FORMULA,
  FORM,
  SWEEP;

  /** Run k of the sweep, from 1, has k times the scale. */
  public static final int RUNS = 12;

  private static final String TERMS =
      """
      {"name": "%s", "method": {"type": "%s"},
       "objective": [{"type": "distance", "points": [[0, 0], [%s, 0], [0, %s]]}]}""";

  private static final String MODEL =
      """
      {"name": "%s", %s, "model": [
         "parameter s = 1",
         "variable p[2]",
         "minimize norm2(p) + norm2(p - s * [4, 0]) + norm2(p - s * [0, 3])"]}""";

  /** A form whose model finds the point for a table of the triangle's corners, named "towns". */
  private static Reply postForm(Api api, String name, int scale) {
    return new Multipart()
        .file("towns", name, "east,north\n0,0\n%s,0\n0,%s\n".formatted(4 * scale, 3 * scale))
        .field("options", "{\"name\": \"" + name + "\"}")
        .field("model", "variable p[columns(towns)]\nminimize sum(norm2(towns - p, axis=1))")
        .post(api, JOBS);
  }

  public Reply post(Api api, String name, int scale) {
    return this == FORM ? postForm(api, name, scale) : api.post(JOBS, problem(name, scale));
  }

  private String problem(String name, int scale) {
    return switch (this) {
      case LEVEL, INTERIOR ->
          TERMS.formatted(name, name().toLowerCase(Locale.ROOT), 4 * scale, 3 * scale);
      case FORMULA, FORM -> MODEL.formatted(name, "\"data\": {\"s\": " + scale + "}");
      case SWEEP ->
          MODEL.formatted(
              name,
              "\"sweep\": {\"s\": "
                  + IntStream.rangeClosed(1, RUNS).mapToObj(k -> k * scale).toList()
                  + "}");
    };
  }

  public void assertSolved(JsonNode job, int scale) {
    assertThat(job.path("status").asString("")).as(job::toString).isEqualTo("OPTIMAL");
    JsonNode result = job.path("result");
    List<JsonNode> runs =
        this == SWEEP ? result.path("runs").valueStream().toList() : List.of(result);
    assertThat(runs).hasSize(this == SWEEP ? RUNS : 1);
    for (int k = 1; k <= runs.size(); k++) {
      assertThat(runs.get(k - 1).path("objective").asDouble() / (k * scale))
          .isCloseTo(SMALL_OPTIMUM, within(1e-4));
    }
  }
}
