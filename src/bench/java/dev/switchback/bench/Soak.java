package dev.switchback.bench;

import static dev.switchback.SampleJobs.JOBS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.KnownJob;
import dev.switchback.Reply;
import dev.switchback.Resident;
import dev.switchback.SampleJobs;
import dev.switchback.ServiceProcess;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Sends 20,000 mixed jobs to a service that it starts on loopback, and fails on any unexpected
 * answer or if resident memory keeps growing. Linux only. The argument is another count of jobs.
 */
public final class Soak {
  private static final int STAGES = 10;
  private static final int CLIENTS = 6;
  private static final Duration TIME_LIMIT = Duration.ofMinutes(60);

  /** The heap is resident from the start, so growth is native, and a leak within it soon fails. */
  private static final List<String> JVM = List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch");

  private static final double MOST_GROWTH = 1.05;

  private final Api api;
  private final String dataset;
  private final Instant deadline = Instant.now().plus(TIME_LIMIT);

  private Soak(Api api) {
    this.api = api;
    dataset =
        api.post("/api/v1/datasets", rows(new Random(0), 2000, 5).collect(Collectors.joining("\n")))
            .expect(201)
            .id();
  }

  public static void main(String[] arguments)
      throws IOException, InterruptedException, ExecutionException {
    int perStage = (arguments.length == 0 ? 20_000 : Integer.parseInt(arguments[0])) / STAGES;
    ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    try (ServiceProcess service = new ServiceProcess(JVM, Database.SQLITE.newStore())) {
      Soak soak = new Soak(service.api());
      List<Long> resident = new ArrayList<>();
      for (int stage = 0; stage < STAGES; stage++) {
        List<Callable<Object>> jobs =
            IntStream.range(stage * perStage, (stage + 1) * perStage)
                .mapToObj(number -> Executors.callable(() -> soak.play(number)))
                .toList();
        for (Future<Object> job : clients.invokeAll(jobs)) {
          job.get();
        }
        resident.add(Resident.bytes(service.pid()) >> 20);
        System.out.printf(
            "%,7d jobs: %d MB resident%n", (stage + 1) * perStage, resident.get(stage));
      }
      assertThat(service.api().get(JOBS + "?state=FAILED").json().path("items")).isEmpty();
      assertThat(service.log()).doesNotContain("WARN ", "ERROR ");
      assertThat((double) resident.get(STAGES - 1))
          .isLessThan(MOST_GROWTH * resident.get(STAGES / 2 - 1));
      System.out.println("No 5xx, no failed job, and under 5% growth in the second half.");
    } finally {
      clients.shutdownNow();
    }
  }

  private void play(int number) {
    assertThat(Instant.now()).as("the soak's time limit").isBefore(deadline);
    Random random = new Random(number);
    switch (number % 16) {
      case 0 -> cancel(SampleJobs.ENDLESS, random.nextInt(20));
      case 1 -> cancel(fit(random), 0);
      case 2 -> api.delete(SampleJobs.submit(api, SampleJobs.endlessOn(dataset))).expect(204);
      case 3 ->
          api.solve(
              SampleJobs.endlessOn(dataset).replace("\"seconds\": 240", "\"iterations\": 20"));
      case 4, 5 ->
          assertThat(api.solve(fit(random)).path("status").asString()).isEqualTo("OPTIMAL");
      case 6 -> {
        String path = SampleJobs.submit(api, SampleJobs.SMALL);
        assertThat(api.get(path + "/events").expect(200).text()).contains("event:done");
        api.with("Accept", "text/csv").get(path + "/result").expect(200);
      }
      case 7 -> {
        api.post(JOBS, fit(random).replace("\"b\"", "\"c\"")).expect(422);
        api.solve(SampleJobs.lasting(0.002));
      }
      case 8, 9, 10, 11, 12 -> solve(KnownJob.values()[number % 16 - 8], 1 + random.nextInt(99));
      case 13 ->
          assertThat(api.solve(interior(fit(random))).path("status").asString())
              .isEqualTo("OPTIMAL");
      case 14 ->
          assertThat(api.solve(lasso(random)).path("status").asString()).isEqualTo("OPTIMAL");
      default -> SampleJobs.assertSolvesSmall(api);
    }
  }

  private void solve(KnownJob kind, int scale) {
    String path = kind.post(api, "soak", scale).expect(202).header("Location");
    JsonNode job = api.get(path + "?wait=120").expect(200).json();
    kind.assertSolved(job, scale);
    job.path("datasets").forEach(id -> api.delete("/api/v1/datasets/" + id.asString()).expect(204));
  }

  private static String interior(String problem) {
    return "{\"method\": {\"type\": \"interior\"}, " + problem.substring(1);
  }

  /** Its data functions make dense matrices of their own. */
  private String lasso(Random random) {
    return """
        {"data": {"t": {"dataset": "%s"}}, "method": {"type": "interior"}, "model": [
           "let X = standardize(t[:%s])",
           "variable w[4]",
           "minimize sum_squares(X[:, 1:] @ w - X[:, 0]) + 0.1 * norm1(w)",
           "output fitted = X[:, 1:] @ w"]}"""
        .formatted(dataset, 200 + random.nextInt(800));
  }

  private void cancel(String problem, int afterMillis) {
    Reply job = api.post(JOBS + "?wait=" + afterMillis / 1000.0, problem);
    assertThat(job.status()).isIn(200, 202);
    api.post(job.header("Location") + "/cancel", "").expect(200);
  }

  /** Least absolute deviations on a dense matrix of its own, which lies off the heap. */
  private static String fit(Random random) {
    String matrix = rows(random, 200, 6).collect(Collectors.joining("],[", "[[", "]]"));
    return "{\"objective\": [{\"type\": \"absolute\", \"A\": %s, \"b\": [%s]}]}"
        .formatted(matrix, rows(random, 200, 1).collect(Collectors.joining(",")));
  }

  private static Stream<String> rows(Random random, int count, int width) {
    return Stream.generate(
            () ->
                random
                    .ints(width, -999, 999)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(",")))
        .limit(count);
  }
}
