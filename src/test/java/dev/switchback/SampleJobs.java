package dev.switchback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.switchback.job.state.SavedWork;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Problems whose course is known, and the steps that tests of the service share. */
public final class SampleJobs {
  public static final String JOBS = "/api/v1/jobs";

  /** The Fermat point of a 3-4-5 triangle. */
  public static final String SMALL =
      """
      {"name": "triangle", "variables": ["east", "north"],
       "objective": [{"type": "distance", "points": [[0, 0], [4, 0], [0, 3]]}]}""";

  /** Its least total distance: √((a² + b² + c²)/2 + 2√3·area). */
  public static final double SMALL_OPTIMUM = Math.sqrt(25 + 12 * Math.sqrt(3));

  /** The same triangle, with a method that would need some 10²⁰ steps. */
  public static final String ENDLESS =
      """
      {"objective": [{"type": "distance", "points": [[0, 0], [4, 0], [0, 3]]}],
       "domain": {"type": "ball", "radius": 10}, "epsilon": 1e-9,
       "method": {"type": "switching", "stop": "theorem"}, "limits": {"seconds": 240}}""";

  /** Each run ends at its limit of iterations, and there are too many for a test to see all. */
  public static final String LONG_SWEEP =
      """
      {"model": ["parameter s = 1", "variable p[2] >= -10, <= 10", "minimize norm2(p - [20, s])"],
       "method": {"type": "switching", "stop": "theorem"}, "epsilon": 1e-9,
       "limits": {"iterations": 200000}, "sweep": {"s": %s}}"""
          .formatted(IntStream.range(0, 1000).boxed().toList());

  private SampleJobs() {}

  public static String lasting(double seconds) {
    return ENDLESS.replace("240", String.valueOf(seconds));
  }

  public static String endlessOn(String dataset) {
    return ENDLESS.replace("[[0, 0], [4, 0], [0, 3]]", "{\"dataset\": \"" + dataset + "\"}");
  }

  /** Uploads 600 random rows of 151 numbers, and returns the dataset's id. */
  public static String uploadForSlowFit(Api api) {
    Random random = new Random(1);
    String table =
        Stream.generate(
                () ->
                    random
                        .ints(151, -99, 100)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(",")))
            .limit(600)
            .collect(Collectors.joining("\n"));
    return api.post("/api/v1/datasets", table).expect(201).id();
  }

  /** A fit that takes the level method many steps. The box gives it a bound from the start. */
  public static String slowFit(String dataset) {
    return """
        {"objective": [{"type": "absolute", "A": {"dataset": "%1$s", "except": [0]}, "b": {"dataset": "%1$s", "column": 0}}],
         "domain": {"type": "box", "lower": -1, "upper": 1}, "method": {"type": "level"}, "epsilon": 1e-7,
         "limits": {"seconds": 30}}"""
        .formatted(dataset);
  }

  /** For a problem without constraints. A bound that is checked again may lose some rounding. */
  public static void assertNoWorse(JsonNode result, JsonNode reported) {
    for (String field : List.of("objective", "lowerBound")) {
      if (reported.hasNonNull(field)) {
        assertThat(result.hasNonNull(field)).as("%s after %s", result, reported).isTrue();
        double before = reported.path(field).asDouble();
        double rise = result.path(field).asDouble() - before;
        assertThat(field.equals("objective") ? rise : -rise)
            .as("the loss of %s since %s", field, reported)
            .isLessThanOrEqualTo(1e-9 * Math.abs(before));
      }
    }
  }

  /** Posts the problem, and returns the job's path. */
  public static String submit(Api api, String problem) {
    return api.post(JOBS, problem).expect(202).header("Location");
  }

  /** Posts the problem, and returns the job's path once its solver has reported progress. */
  public static String start(Api api, String problem) {
    String path = submit(api, problem);
    awaitJob(api, path, job -> job.hasNonNull("progress"));
    return path;
  }

  public static JsonNode awaitJob(Api api, String path, Predicate<JsonNode> condition) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(20))
        .until(() -> api.get(path).json(), condition);
  }

  public static String state(Api api, String path) {
    return api.get(path).expect(200).json().path("state").asString();
  }

  /** The runs of an unfinished sweep that are in the store, once there are so many. */
  public static List<JsonNode> awaitEndedRuns(TestService service, String path, int least) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(20))
        .until(
            () -> service.bean(SavedWork.class).endedRuns(id(path)), runs -> runs.size() >= least)
        .stream()
        .map(run -> JsonMapper.shared().readTree(run))
        .toList();
  }

  public static String id(String path) {
    return path.substring(JOBS.length() + 1);
  }

  /** Cancels the job, and returns it once it has ended. */
  public static JsonNode cancel(Api api, String path) {
    api.post(path + "/cancel", "");
    JsonNode job = api.get(path + "?wait=60").expect(200).json();
    assertThat(job.path("state").asString()).isEqualTo("CANCELLED");
    return job;
  }

  public static void cancelAll(Api api) {
    for (String state : List.of("QUEUED", "RUNNING")) {
      api.get(JOBS + "?state=" + state)
          .json()
          .findValuesAsString("id")
          .forEach(id -> api.post(JOBS + "/" + id + "/cancel", ""));
    }
  }

  public static void assertSolvesSmall(Api api) {
    assertIsSmallOptimum(api.solve(SMALL));
  }

  public static void assertIsSmallOptimum(JsonNode result) {
    assertThat(result.path("status").asString()).as(result::toString).isEqualTo("OPTIMAL");
    assertThat(result.path("objective").asDouble()).isCloseTo(SMALL_OPTIMUM, within(1e-5));
  }
}
