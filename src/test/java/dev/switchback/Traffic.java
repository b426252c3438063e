package dev.switchback;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Three clients that submit jobs, upload datasets and play a study's rounds until the service fails
 * them, and remember what it acknowledged.
 */
public final class Traffic {
  private static final int MOST_REQUESTS = 900;
  private static final int ROWS = 5000;
  private static final String DATASETS = "/api/v1/datasets";
  private static final String TABLE = "a,b\n" + "1,2\n3,6\n".repeat(ROWS / 2);

  /** Steps of ε/M² = 0.001 against a subgradient of 1, so round k plays −(k − 1)/1000. */
  private static final String STUDY =
      """
      {"variables": 1, "domain": {"type": "ball", "radius": 10}, "epsilon": 0.001,
       "method": {"type": "online", "objectiveLipschitz": 1}}""";

  private final List<String> jobs = new CopyOnWriteArrayList<>();
  private final List<String> datasets = new CopyOnWriteArrayList<>();
  private final List<JsonNode> rounds = new CopyOnWriteArrayList<>();
  private final String study;
  private volatile boolean stopped;
  private final List<CompletableFuture<Void>> clients;

  /** Returns once each client has been answered a few times. */
  public Traffic(Api api) {
    study = api.post("/api/v1/studies", STUDY).expect(201).id();
    clients =
        Stream.<Runnable>of(
                () -> jobs.add(submit(api, jobs.size()).id()),
                () ->
                    datasets.add(answered(api.post(DATASETS + "?name=" + study, TABLE), 201).id()),
                () -> rounds.add(play(api, rounds.size() + 1)))
            .map(this::repeat)
            .toList();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                Stream.of(jobs, datasets, rounds).allMatch(done -> done.size() >= 5)
                    || clients.stream().anyMatch(CompletableFuture::isDone));
    assertThat(clients).allSatisfy(client -> assertThat(client).isNotDone());
  }

  private CompletableFuture<Void> repeat(Runnable request) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            for (int i = 0; i < MOST_REQUESTS && !stopped; i++) {
              request.run();
            }
          } catch (UncheckedIOException | StoreAway expected) {
            return;
          }
        },
        client -> new Thread(client).start());
  }

  private static final class StoreAway extends RuntimeException {}

  private static Reply answered(Reply reply, int status) {
    if (reply.status() == 503) {
      reply.expect(503);
      throw new StoreAway();
    }
    return reply.expect(status);
  }

  private Reply submit(Api api, int number) {
    String problem = SMALL.replace("triangle", study);
    return answered(api.with("Idempotency-Key", study + number).post(JOBS, problem), 202);
  }

  private JsonNode play(Api api, int round) {
    String body = "{\"round\": %s, \"value\": 0, \"subgradient\": [1]}".formatted(round);
    return answered(api.post("/api/v1/studies/" + study + "/rounds", body), 200).json();
  }

  public void stop() {
    stopped = true;
  }

  /** Waits until every client has been cut off. */
  public void awaitEnd() {
    clients.forEach(CompletableFuture::join);
  }

  /** Retries each request that was cut off, and checks that all is there exactly once. */
  public void assertNothingLostOrDoubled(Api api) {
    awaitEnd();
    assertThat(submit(api, 0).id()).isEqualTo(jobs.get(0));
    jobs.add(submit(api, jobs.size()).id());
    assertThat(items(api, JOBS))
        .extracting(job -> job.path("id").asString())
        .containsExactlyInAnyOrderElementsOf(jobs);
    for (String id : jobs) {
      SampleJobs.assertIsSmallOptimum(api.get(JOBS + "/" + id + "?wait=60").json().path("result"));
    }

    // An upload that was cut off is there whole or not at all.
    List<JsonNode> stored = items(api, DATASETS).toList();
    assertThat(stored).extracting(each -> each.path("id").asString()).containsAll(datasets);
    assertThat(stored).allSatisfy(each -> assertThat(each.path("rows").asInt()).isEqualTo(ROWS));
    stored.stream().limit(3).forEach(each -> assertHoldsTheTable(api, each.path("id").asString()));

    int next = rounds.size() + 1;
    JsonNode answer = play(api, next);
    assertThat(answer.path("round").asInt()).isEqualTo(next + 1);
    assertThat(answer.at("/x/0").asDouble()).isCloseTo(-next / 1000.0, within(1e-9));
  }

  /** Half the rows are (1, 2) and half (3, 6), so the least total distance is √5 a row. */
  private static void assertHoldsTheTable(Api api, String id) {
    JsonNode result =
        api.solve(
            """
            {"objective": [{"type": "distance", "points": {"dataset": "%s"}}]}"""
                .formatted(id));
    assertThat(result.path("objective").asDouble()).isCloseTo(ROWS * Math.sqrt(5), within(0.1));
  }

  /** Those that these clients made, which bear the study's id as their name. */
  private Stream<JsonNode> items(Api api, String path) {
    JsonNode all = api.get(path + "?limit=1000").expect(200).json().path("items");
    return all.valueStream().filter(item -> item.path("name").asString("").equals(study));
  }
}
