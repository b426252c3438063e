package dev.switchback.job;

import static dev.switchback.SampleJobs.awaitJob;
import static dev.switchback.SampleJobs.submit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.ServiceProcess;
import dev.switchback.Solves;
import dev.switchback.TestService;
import dev.switchback.method.Status;
import dev.switchback.problem.OpenProblem;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Jobs whose search does not end: a market split, in which one planted choice fits exactly. */
class IntegerJobsTest {
  private static final int ITEMS = 60;
  private static final int[] PLANTED = new Random(2).ints(ITEMS, 0, 2).toArray();
  private static final String CRATES =
      "{\"model\": \"variable n[2] integer >= 0; maximize [5, 4] @ n; subject to room: [4, 3] @ n <= 11\"}";

  private static String split(Map<String, Object> settings) {
    Random random = new Random(1);
    List<int[]> rows =
        Stream.generate(() -> random.ints(ITEMS, 0, 100).toArray()).limit(7).toList();
    List<Integer> shares =
        rows.stream()
            .map(row -> IntStream.range(0, ITEMS).map(j -> row[j] * PLANTED[j]).sum())
            .toList();
    Map<String, Object> request = new HashMap<>(settings);
    request.put("model", "variable z[60] binary; minimize 1 + norm1(A @ z - b)");
    request.put("data", Map.of("A", rows, "b", shares));
    return JsonMapper.shared().writeValueAsString(request);
  }

  private static JsonNode awaitAnswerAndBound(Api api, String path) {
    return awaitJob(
            api,
            path,
            job -> job.at("/progress/objective").isNumber() && job.at("/progress/gap").isNumber())
        .path("progress");
  }

  private static List<ProcessHandle> helpers(ProcessHandle parent) {
    return parent
        .children()
        .filter(child -> child.info().commandLine().orElse("").contains("HelperMain"))
        .toList();
  }

  private static void assertKeepsItsBest(JsonNode result, JsonNode reported) {
    assertThat(result.path("objective").doubleValue())
        .as(result::toString)
        .isBetween(1.0, reported.path("objective").doubleValue());
    assertThat(result.path("x")).allMatch(z -> z.doubleValue() == 0 || z.doubleValue() == 1);
  }

  @Test
  void aCancelledSearchKeepsItsBestAnswerAndBound() {
    Api api = TestService.shared().api();
    String path = submit(api, split(Map.of()));
    JsonNode reported = awaitAnswerAndBound(api, path);
    JsonNode result = SampleJobs.cancel(api, path).path("result");
    assertKeepsItsBest(result, reported);
    assertThat(result.path("lowerBound").doubleValue()).isBetween(0.0, 1.0);
    assertThat(result.at("/certificate/checked").booleanValue()).isFalse();
  }

  @Test
  void aKilledSolverEndsOnlyItsJob() {
    Api api = TestService.shared().api();
    String path = submit(api, split(Map.of()));
    JsonNode reported = awaitAnswerAndBound(api, path);
    await()
        .until(
            () -> {
              helpers(ProcessHandle.current()).forEach(ProcessHandle::destroyForcibly);
              return api.get(path).json().hasNonNull("result");
            });
    JsonNode result = api.get(path).json().path("result");
    assertThat(result.path("status").asString()).isEqualTo("NUMERICAL_ERROR");
    assertThat(result.at("/warnings/0").asString()).contains("HiGHS");
    assertThat(result.path("objective").doubleValue())
        .isLessThanOrEqualTo(reported.path("objective").doubleValue());
    assertThat(api.solve(CRATES).path("objective").doubleValue()).isEqualTo(14);
  }

  @Test
  void aStartIsTheFirstAnswer() {
    Result result = Solves.solve(split(Map.of("start", PLANTED, "limits", Map.of("seconds", 30))));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isEqualTo(1);
  }

  @Test
  void theSolversMemoryIsAskedFor() {
    Monitor nothingOffTheHeap =
        new Monitor() {
          @Override
          public boolean reserve(long heapBytes, long offHeapBytes) {
            return offHeapBytes == 0;
          }
        };
    try (OpenProblem problem = Solves.open(split(Map.of()))) {
      Result result = problem.solve(nothingOffTheHeap).result();
      assertThat(result.status()).isEqualTo(Status.NUMERICAL_ERROR);
      assertThat(result.warnings().get(0)).contains("HiGHS needs at least");
    }
  }

  @Test
  void aStudyRefusesIntegers() {
    for (String method : List.of("level", "online")) {
      String study =
          "{\"variables\": 2, \"integers\": [0], \"epsilon\": 0.1, \"method\": {\"type\": \"%s\"}, \"domain\": {\"type\": \"box\", \"lower\": 0, \"upper\": 3}}";
      assertThat(
              TestService.shared()
                  .api()
                  .post("/api/v1/studies", study.formatted(method))
                  .expect(422)
                  .text())
          .contains("takes no integer variables");
    }
  }

  @Test
  void aJobsProblemIsExportedAndReadBack() {
    Api api = TestService.shared().api();
    String path = SampleJobs.JOBS + "/" + api.post(SampleJobs.JOBS + "?wait=60", CRATES).id();
    for (String format : List.of("mps", "LP", "cbf")) {
      String file = api.get(path + "/problem?format=" + format).expect(200).text();
      String problem = api.post("/api/v1/problems/convert", file).expect(200).text();
      assertThat(api.solve(problem).path("objective").doubleValue()).isEqualTo(-14);
    }
    assertThat(api.get(path + "/problem?format=nl").expect(400).text()).contains("mps, lp or cbf");
  }

  @Test
  @Tag("slow")
  void aKilledServiceLeavesNoSolverAndKeepsTheBestAnswer() {
    String store = Database.SQLITE.newStore();
    String path;
    JsonNode reported;
    List<ProcessHandle> helpers;
    try (ServiceProcess first = new ServiceProcess(store)) {
      path = submit(first.api(), split(Map.of()));
      // By then the best point is far better than a new search's first.
      reported =
          awaitJob(first.api(), path, job -> job.at("/progress/objective").asDouble(1e9) < 60)
              .path("progress");
      double seconds = reported.path("seconds").doubleValue();
      awaitJob(first.api(), path, job -> job.at("/progress/seconds").doubleValue() > seconds + 3);
      helpers = helpers(ProcessHandle.of(first.pid()).orElseThrow());
      assertThat(helpers).isNotEmpty();
      first.kill();
    }
    // An orphan that nobody has reaped yet has no command line.
    await()
        .atMost(Duration.ofSeconds(20))
        .until(() -> helpers.stream().allMatch(h -> !h.isAlive() || h.info().command().isEmpty()));
    try (TestService second = TestService.start(store)) {
      double before = reported.path("objective").doubleValue();
      awaitJob(second.api(), path, job -> job.path("attempts").asInt() == 2);
      assertThat(awaitAnswerAndBound(second.api(), path).path("objective").doubleValue())
          .isLessThanOrEqualTo(before);
      assertKeepsItsBest(SampleJobs.cancel(second.api(), path).path("result"), reported);
    }
  }
}
