package dev.switchback;

import static dev.switchback.SampleJobs.ENDLESS;
import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.assertSolvesSmall;
import static dev.switchback.SampleJobs.awaitJob;
import static dev.switchback.SampleJobs.lasting;
import static dev.switchback.SampleJobs.start;
import static dev.switchback.SampleJobs.state;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

/** Kills real processes while clients are at work. */
@Tag("slow")
class DurabilityTest {
  private static final String WORKERS = "switchback.workers=2";

  @Test
  void theEmbeddedStoreSurvivesKills() {
    Path directory = Database.temporaryDirectory();
    String store = "switchback.data-dir=" + directory;
    String running;
    Traffic traffic;
    try (ServiceProcess first = new ServiceProcess(store, WORKERS)) {
      running = start(first.api(), ENDLESS);
      traffic = new Traffic(first.api());
      byte[] large = "1,2,3,4\n".repeat(1_500_000).getBytes(UTF_8);
      CompletableFuture<Reply> upload =
          CompletableFuture.supplyAsync(() -> first.api().post("/api/v1/datasets", large));
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(5))
          .until(() -> looseChunks(directory) > 1 || upload.isDone());
    }

    try (ServiceProcess second = new ServiceProcess(store, WORKERS)) {
      awaitAttempt(second.api(), running, 2);
      assertThatThrownBy(() -> TestService.start(store)).hasStackTraceContaining("Another service");
      traffic.assertNothingLostOrDoubled(second.api());
      assertThat(looseChunks(directory)).isZero();
      assertThat(second.log()).contains("[job " + running.substring(JOBS.length() + 1) + "]");
    }
    // The same job has now been running at two deaths.
    try (TestService third = TestService.start(store, "switchback.max-crashes=2")) {
      JsonNode job = third.api().get(running + "?wait=60").json();
      assertThat(job.path("state").asString()).isEqualTo("FAILED");
      assertThat(job.path("error").asString()).contains("interrupted 2 times");
      assertSolvesSmall(third.api());
    }
  }

  /** Chunks of uploads that have not been acknowledged. */
  private static int looseChunks(Path directory) {
    return JdbcClient.create(
            new DriverManagerDataSource("jdbc:sqlite:" + directory.resolve("switchback.db")))
        .sql("SELECT COUNT(*) FROM dataset_chunk WHERE content_id NOT IN (SELECT id FROM dataset)")
        .query(Integer.class)
        .single();
  }

  @Test
  void replicasOutliveEachOtherAndTheirDatabase() {
    try (Postgres postgres = new Postgres()) {
      String store = "spring.datasource.url=" + postgres.newDatabase();
      String quickRefusal = "spring.datasource.hikari.connection-timeout=2000";
      try (ServiceProcess doomed = new ServiceProcess(store, WORKERS)) {
        String followed = start(doomed.api(), ENDLESS);
        String moved = start(doomed.api(), ENDLESS);
        try (TestService survivor = TestService.start(store, WORKERS, quickRefusal)) {
          Api api = survivor.api();
          followAndCancelFromAfar(api, followed);

          Traffic traffic = new Traffic(doomed.api());
          doomed.kill();
          awaitAttempt(api, moved, 2);
          traffic.assertNothingLostOrDoubled(api);
          api.post(moved + "/cancel", "").expect(200);

          restartTheDatabase(postgres, api);
        }
      }
    }
  }

  private static void followAndCancelFromAfar(Api api, String path) {
    awaitJob(api, path, job -> job.hasNonNull("progress"));
    assertThat(api.get(path + "/trace").json().path("items")).isNotEmpty();
    CompletableFuture<Reply> waiter =
        CompletableFuture.supplyAsync(() -> api.get(path + "?wait=100"));
    Stream<String> events =
        api.send("GET", path + "/events", new byte[0], BodyHandlers.ofLines()).body();
    api.post(path + "/cancel", "").expect(200);
    assertThat(events).containsSubsequence("event:progress", "event:done");
    assertThat(waiter.join().json().at("/result/limit").asString()).isEqualTo("CANCELLED");
  }

  private static void restartTheDatabase(Postgres postgres, Api api) {
    Traffic traffic = new Traffic(api);
    // This job ends while there is nowhere to store its result.
    String brief = start(api, lasting(1.5));
    postgres.close();
    traffic.awaitEnd();
    api.get("/actuator/health/liveness").expect(200);
    assertThat(api.get("/actuator/health/readiness").status()).isEqualTo(503);
    api.get(brief).expect(503);
    postgres.start();
    await().atMost(Duration.ofMinutes(1)).until(() -> api.get(brief).status() == 200);
    JsonNode job = api.get(brief + "?wait=60").json();
    assertThat(job.at("/result/limit").asString()).isEqualTo("TIME");
    assertThat(job.path("attempts").asInt()).isEqualTo(1);
    traffic.assertNothingLostOrDoubled(api);
  }

  @Test
  void aCleanShutdownHandsJobsBackAndAnswersWaiters() {
    String store = Database.SQLITE.newStore();
    String path;
    Stream<String> events;
    try (ServiceProcess first = new ServiceProcess(store)) {
      path = start(first.api(), ENDLESS);
      events =
          first.api().send("GET", path + "/events", new byte[0], BodyHandlers.ofLines()).body();
      first.stop();
      assertThat(first.log()).doesNotContain("WARN ", "ERROR ");
    }
    assertThat(events).contains("event:progress").doesNotContain("event:done");
    try (TestService second = TestService.start(store, "switchback.workers=0")) {
      assertThat(state(second.api(), path)).isEqualTo("QUEUED");
    }
  }

  private static void awaitAttempt(Api api, String path, int attempt) {
    awaitJob(
        api, path, job -> job.path("attempts").asInt() == attempt && job.hasNonNull("progress"));
  }
}
