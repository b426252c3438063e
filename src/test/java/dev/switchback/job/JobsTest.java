package dev.switchback.job;

import static dev.switchback.SampleJobs.ENDLESS;
import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.SMALL_OPTIMUM;
import static dev.switchback.SampleJobs.assertIsSmallOptimum;
import static dev.switchback.SampleJobs.assertSolvesSmall;
import static dev.switchback.SampleJobs.endlessOn;
import static dev.switchback.SampleJobs.lasting;
import static dev.switchback.SampleJobs.start;
import static dev.switchback.SampleJobs.state;
import static dev.switchback.SampleJobs.submit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@ParameterizedClass
@EnumSource(Database.class)
class JobsTest {
  private final Api api;

  JobsTest(Database database) {
    api = TestService.shared(database).api();
  }

  @AfterEach
  void leaveTheWorkersFree() {
    SampleJobs.cancelAll(api);
  }

  @Test
  void aJobIsAcceptedFollowedAndRead() {
    Reply accepted = api.post(JOBS, SMALL).expect(202);
    String path = accepted.header("Location");
    assertThat(path).isEqualTo(JOBS + "/" + accepted.id());

    JsonNode job = api.get(path + "?wait=60").expect(200).json();
    assertThat(job.path("state").asString()).isEqualTo("FINISHED");
    assertThat(job.path("name").asString()).isEqualTo("triangle");
    assertThat(
            Stream.of("createdAt", "startedAt", "finishedAt")
                .map(time -> Instant.parse(job.path(time).asString())))
        .isSorted();
    assertIsSmallOptimum(job.path("result"));
    assertThat(api.get(path + "/result").json()).isEqualTo(job.path("result"));
    assertThat(api.get(path + "/problem").text()).isEqualTo(SMALL);
    assertThat(api.get(path + "/trace").json().path("items")).contains(job.path("progress"));

    Reply csv = api.with("Accept", "text/csv, */*;q=0.1").get(path + "/result").expect(200);
    assertThat(csv.header("Content-Type")).startsWith("text/csv");
    assertThat(csv.text().lines()).hasSize(3).contains("east," + job.at("/result/x/0").asDouble());
  }

  @Test
  void aWaitThatRunsOutGivesTheJobAsItStands() {
    Reply reply = api.post(JOBS + "?wait=0.1", ENDLESS).expect(202);
    String path = reply.header("Location");
    assertThat(api.get(path + "?wait=0.1").expect(200).json().path("result").isNull()).isTrue();
    api.get(path + "/result").expect(409);
  }

  @Test
  void cancellingARunningJobKeepsItsBestPoint() {
    String path = start(api, ENDLESS);
    assertThat(api.get(path + "/trace").json().path("items")).isNotEmpty();
    JsonNode job = api.post(path + "/cancel", "").expect(200).json();
    assertThat(job.path("state").asString()).isEqualTo("CANCELLED");
    assertThat(job.at("/result/status").asString()).isEqualTo("LIMIT_REACHED");
    assertThat(job.at("/result/limit").asString()).isEqualTo("CANCELLED");
    // The start, at the origin, has a total distance of 7.
    assertThat(job.at("/result/objective").asDouble()).isBetween(SMALL_OPTIMUM, 7.0);
    assertThat(api.post(path + "/cancel", "").expect(200).json()).isEqualTo(job);
  }

  @Test
  void cancellingAQueuedJobEndsItUnstarted() {
    List<String> busy = occupyWorkers();
    String path = submit(api, SMALL);
    assertThat(state(api, path)).isEqualTo("QUEUED");
    api.get("/actuator/health").expect(200);
    JsonNode job = api.post(path + "/cancel", "").expect(200).json();
    assertThat(job.path("state").asString()).isEqualTo("CANCELLED");
    api.delete(busy.get(0)).expect(204);
    assertSolvesSmall(api);
    assertThat(api.get(path).json()).isEqualTo(job);
    api.get(path + "/result").expect(409);
  }

  @Test
  void cancellingAFinishedJobChangesNothing() {
    Reply done = api.post(JOBS + "?wait=60", SMALL).expect(200);
    assertThat(api.post(done.header("Location") + "/cancel", "").expect(200).json())
        .isEqualTo(done.json());
  }

  @Test
  void aTimeLimitFinishesTheJob() {
    JsonNode job = api.post(JOBS + "?wait=60", lasting(0.05)).expect(200).json();
    assertThat(job.path("state").asString()).isEqualTo("FINISHED");
    assertThat(job.at("/result/limit").asString()).isEqualTo("TIME");
  }

  @Test
  void deletingARunningJobFreesItsWorkerAndItsWaiters() {
    String path = occupyWorkers().get(0);
    CompletableFuture<Reply> waiter =
        CompletableFuture.supplyAsync(() -> api.get(path + "?wait=100"));
    api.delete(path).expect(204);
    waiter.join().expect(404);
    assertSolvesSmall(api);
    for (String part : List.of("", "/result", "/problem", "/trace", "/events")) {
      api.get(path + part).expect(404);
    }
    api.delete(path).expect(404);
  }

  @Test
  void listsArePagedNewestFirstAndFiltered() {
    List<String> finished = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      finished.add(0, api.post(JOBS + "?wait=60", SMALL).id());
    }
    String running = start(api, ENDLESS);
    JsonNode first = api.get(JOBS + "?state=finished&limit=2").expect(200).json();
    assertThat(ids(first)).isEqualTo(finished.subList(0, 2));
    assertThat(first.at("/items/0/status").asString()).isEqualTo("OPTIMAL");
    assertThat(ids(api.get(first.path("next").asString()).json()))
        .isEqualTo(finished.subList(2, 4));
    JsonNode only = api.get(JOBS + "?state=RUNNING&limit=1").json();
    assertThat(running).endsWith(ids(only).get(0));
    assertThat(only.path("next").isNull()).isTrue();
  }

  @Test
  void eventsShowProgressAndEndWithTheResult() {
    String path = start(api, ENDLESS);
    List<String> lines = new ArrayList<>();
    api.send("GET", path + "/events", new byte[0], BodyHandlers.ofLines())
        .body()
        .filter(line -> line.startsWith("event:") || line.startsWith("data:"))
        .forEach(
            line -> {
              lines.add(line);
              if (lines.size() == 4) {
                api.post(path + "/cancel", "");
              }
            });
    assertThat(List.of(lines.get(0), lines.get(2))).containsOnly("event:progress");
    assertThat(data(lines.get(3)).at("/progress/iteration").asLong())
        .isGreaterThan(data(lines.get(1)).at("/progress/iteration").asLong());
    assertThat(lines.get(lines.size() - 2)).isEqualTo("event:done");
    assertThat(data(lines.get(lines.size() - 1))).isEqualTo(api.get(path).json());
    assertThat(api.get(path + "/events").text()).startsWith("event:done");
  }

  @Test
  void retriesWithOneKeyMakeOneJob() {
    Api retrying = api.with("Idempotency-Key", UUID.randomUUID().toString());
    List<CompletableFuture<Reply>> twins =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> retrying.post(JOBS, SMALL), task -> new Thread(task).start()))
            .limit(8)
            .toList();
    String id = retrying.post(JOBS + "?wait=60", SMALL).expect(200).id();
    assertThat(twins).allSatisfy(twin -> assertThat(twin.join().expect(202).id()).isEqualTo(id));
    assertThat(retrying.post(JOBS, ENDLESS).expect(422).text()).contains(id);
    api.with("Idempotency-Key", "k".repeat(256)).post(JOBS, SMALL).expect(400);
  }

  @Test
  void aNameIsKeptAsText() {
    String problem = SMALL.replace("triangle", "'; DROP TABLE job; -- <b>é");
    assertThat(api.post(JOBS + "?wait=60", problem).expect(200).json().path("name").asString())
        .isEqualTo("'; DROP TABLE job; -- <b>é");
  }

  @Test
  void validationSolvesNothing() {
    List<String> before = ids(api.get(JOBS).json());
    JsonNode answer = api.post("/api/v1/problems/validate", ENDLESS).expect(200).json();
    assertThat(answer.at("/method/type").asString()).isEqualTo("switching");
    assertThat(answer.path("worstCaseSteps").asDouble()).isGreaterThan(1e19);
    assertThat(ids(api.get(JOBS).json())).isEqualTo(before);
  }

  @Test
  void aDatasetOutlivesTheJobsThatNeedIt() {
    String dataset = api.post("/api/v1/datasets", "a,b\n0,0\n4,0\n0,3\n").expect(201).id();
    String problem = endlessOn(dataset);
    List<String> jobs = List.of(start(api, problem), start(api, problem), submit(api, problem));
    api.post(jobs.get(2) + "/cancel", "").expect(200);
    api.post(jobs.get(1) + "/cancel", "").expect(200);
    api.delete("/api/v1/datasets/" + dataset).expect(409);
    api.delete(jobs.get(0)).expect(204);
    api.delete("/api/v1/datasets/" + dataset).expect(204);
    api.post(JOBS, problem).expect(422);
  }

  @Test
  void metricsCountOutcomesAndMemoryComesBack() {
    assertSolvesSmall(api);
    await()
        .untilAsserted(
            () ->
                assertThat(api.get("/actuator/prometheus").expect(200).text())
                    .contains(
                        "switchback_jobs_ended_total{state=\"FINISHED\",status=\"OPTIMAL\"}",
                        "switchback_jobs_queued 0.0",
                        "switchback_jobs_running 0.0",
                        "switchback_jobs_waiting_seconds_count",
                        "switchback_jobs_solving_seconds_count",
                        "switchback_memory_offheap_bytes",
                        "switchback_memory_reserved_bytes 0.0"));
  }

  private List<String> occupyWorkers() {
    return Stream.generate(() -> start(api, ENDLESS)).limit(TestService.WORKERS).toList();
  }

  private static List<String> ids(JsonNode page) {
    return page.path("items").findValuesAsString("id");
  }

  private static JsonNode data(String line) {
    return JsonMapper.shared().readTree(line.substring("data:".length()));
  }
}
