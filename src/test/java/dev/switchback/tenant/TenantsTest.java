package dev.switchback.tenant;

import static dev.switchback.SampleJobs.ENDLESS;
import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.assertIsSmallOptimum;
import static dev.switchback.SampleJobs.assertSolvesSmall;
import static dev.switchback.SampleJobs.awaitJob;
import static dev.switchback.SampleJobs.lasting;
import static dev.switchback.SampleJobs.start;
import static dev.switchback.SampleJobs.state;
import static dev.switchback.SampleJobs.submit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** One service with two workers on each store, and a tenant for each limit. */
@ParameterizedClass
@EnumSource(Database.class)
class TenantsTest {
  private static final String DATASETS = "/api/v1/datasets";
  private static final String STUDIES = "/api/v1/studies";
  private static final int MAX_QUEUE = 8;

  private static TestService service;

  @Parameter Database database;

  @BeforeParameterizedClassInvocation
  static void startService(Database database) {
    service =
        TestService.start(
            database.newStore(),
            "switchback.api-keys=ann:ann,bob:bob,Slow:slow,few:few,small:small",
            "switchback.workers=2",
            "switchback.max-queue=" + MAX_QUEUE,
            "switchback.max-waiting=2",
            "switchback.tenant.max-stored=10MB",
            "switchback.tenants.slow.max-running=1",
            "switchback.tenants.few.max-running=1",
            "switchback.tenants.few.max-queued=2",
            "switchback.tenants.small.max-stored=20KB");
  }

  @AfterParameterizedClassInvocation
  static void stopService() {
    service.close();
  }

  @AfterEach
  void freeTheWorkers() {
    Stream.of("ann", "bob", "slow", "few").map(TenantsTest::as).forEach(SampleJobs::cancelAll);
  }

  private static Api as(String tenant) {
    return service.api().withKey(tenant);
  }

  private static List<String> submitEndless(Api api, int count) {
    return Stream.generate(() -> submit(api, ENDLESS)).limit(count).toList();
  }

  @Test
  void aBacklogNeitherShutsOutNorHoldsUpAnotherTenant() {
    Api ann = as("ann");
    String first = start(ann, ENDLESS);
    start(ann, ENDLESS);
    List<String> backlog = submitEndless(ann, MAX_QUEUE);
    assertThat(ann.post(JOBS, SMALL).expect(429).text()).contains("switchback.max-queue");

    String late = submit(as("bob"), SMALL);
    ann.post(first + "/cancel", "").expect(200);
    assertIsSmallOptimum(as("bob").get(late + "?wait=60").json().path("result"));

    awaitJob(ann, backlog.get(0), job -> job.hasNonNull("progress"));
    assertThat(state(ann, backlog.get(1))).isEqualTo("QUEUED");
  }

  @Test
  void tenantsWithBacklogsAlternate() {
    String blocker = start(as("slow"), ENDLESS);
    String gate = start(as("few"), ENDLESS);
    Map<String, String> owners = new HashMap<>();
    for (String tenant : List.of("ann", "ann", "ann", "bob", "bob", "bob")) {
      owners.put(submit(as(tenant), lasting(0.01)), tenant);
    }
    as("few").delete(gate).expect(204);
    Map<Instant, String> starts = new TreeMap<>();
    owners.forEach(
        (path, tenant) -> {
          JsonNode job = as(tenant).get(path + "?wait=60").json();
          starts.put(Instant.parse(job.path("startedAt").asString()), tenant);
        });
    assertThat(String.join(" ", starts.values()))
        .isIn("ann bob ann bob ann bob", "bob ann bob ann bob ann");
    assertThat(state(as("slow"), blocker)).isEqualTo("RUNNING");
  }

  @Test
  void jobsPastTheRunningLimitWaitBesideAFreeWorker() {
    Api slow = as("slow");
    String first = start(slow, ENDLESS);
    String second = submit(slow, SMALL);
    assertSolvesSmall(as("bob"));
    assertThat(state(slow, second)).isEqualTo("QUEUED");
    slow.post(first + "/cancel", "").expect(200);
    assertIsSmallOptimum(slow.get(second + "?wait=60").json().path("result"));
  }

  @Test
  void submissionsAtOnceDoNotPassTheQueuedLimit() {
    Api few = as("few");
    start(few, ENDLESS);
    List<Reply> replies =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> few.post(JOBS, SMALL), task -> new Thread(task).start()))
            .limit(8)
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .toList();
    assertThat(replies)
        .filteredOn(reply -> reply.status() != 202)
        .hasSize(6)
        .allSatisfy(
            reply ->
                assertThat(reply.expect(429).text()).contains("switchback.tenants.few.max-queued"));
  }

  @Test
  void oneTenantsWaitsLeaveRoomForAnothers() {
    Api ann = as("ann");
    String path = start(ann, ENDLESS);
    List<CompletableFuture<Reply>> waits =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> ann.get(path + "?wait=60"), task -> new Thread(task).start()))
            .limit(3)
            .toList();
    ((Reply) CompletableFuture.anyOf(waits.toArray(CompletableFuture[]::new)).join()).expect(429);
    assertSolvesSmall(as("bob"));
  }

  @Test
  void jobsDatasetsAndStudiesShareTheStoredLimit() {
    Api small = as("small");
    String table = "1,2\n".repeat(800);
    String padded = SMALL + " ".repeat(12_000);
    List<Supplier<Reply>> large =
        List.of(
            () -> small.post(DATASETS, table),
            () -> small.post(JOBS + "?wait=60", padded),
            () -> small.post(STUDIES, padded));
    for (Supplier<Reply> first : large) {
      Reply stored = first.get();
      assertThat(stored.status()).as(stored::text).isIn(200, 201);
      for (Supplier<Reply> second : large) {
        assertThat(second.get().expect(413).text()).contains("switchback.tenants.small.max-stored");
      }
      as("bob").post(DATASETS, table).expect(201);
      small.delete(stored.header("Location")).expect(204);
    }
    for (String list : List.of(DATASETS, JOBS, STUDIES)) {
      assertThat(small.get(list).json().path("items")).isEmpty();
    }
    assertThat(as("ann").post(DATASETS, "1,2\n".repeat(700_000)).expect(413).text())
        .contains("switchback.tenant.max-stored");
  }

  @Test
  void roundsCountAsStoredBytes() {
    Api small = as("small");
    String study =
        small
            .post(
                STUDIES,
                """
                {"variables": 1000, "domain": {"type": "ball", "radius": 1}, "epsilon": 0.1,
                 "method": {"type": "online", "objectiveLipschitz": 100}}""")
            .expect(201)
            .header("Location");
    String round = "{\"round\": %s, \"value\": 0, \"subgradient\": [" + "1,".repeat(999) + "1]}";
    small.post(study + "/rounds", round.formatted(1)).expect(200);
    small.post(study + "/rounds", round.formatted(2)).expect(413);
    assertThat(small.get(study).json().path("round").asInt()).isEqualTo(2);
    small.delete(study).expect(204);
  }
}
