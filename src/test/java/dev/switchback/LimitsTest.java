package dev.switchback;

import static dev.switchback.SampleJobs.ENDLESS;
import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.assertSolvesSmall;
import static dev.switchback.SampleJobs.awaitJob;
import static dev.switchback.SampleJobs.start;
import static dev.switchback.SampleJobs.state;
import static dev.switchback.SampleJobs.submit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.formula.ExpandingModels;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** Tries each limit just past its edge, on a process with a heap of 512 MB. */
class LimitsTest {
  private static final int MAX_BODY = 21 << 20;
  private static final int MAX_QUEUE = 20;
  private static final String DATASETS = "/api/v1/datasets";
  private static final String VALIDATE = "/api/v1/problems/validate";

  private static ServiceProcess service;
  private static Api api;

  @BeforeAll
  static void startService() {
    service =
        new ServiceProcess(
            List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseG1GC"),
            Database.SQLITE.newStore(),
            "switchback.workers=2",
            "switchback.max-queue=" + MAX_QUEUE);
    api = service.api();
  }

  @AfterAll
  static void stopService() {
    service.close();
  }

  @AfterEach
  void theNextJobSucceeds() {
    SampleJobs.cancelAll(api);
    assertSolvesSmall(api);
    assertThat(service.log()).doesNotContain("OutOfMemory", "ERROR");
  }

  @Test
  void bodySize() {
    byte[] most = (SMALL + " ".repeat(MAX_BODY - SMALL.length())).getBytes(UTF_8);
    byte[] over = (SMALL + " ".repeat(MAX_BODY - SMALL.length() + 1)).getBytes(UTF_8);
    api.post(JOBS + "?wait=60", most).expect(200);
    assertThat(api.post(JOBS, over).expect(413).text()).contains("switchback.max-body");
    api.post(JOBS, Api.gzip(over)).expect(413);
    RawHttp.send(api, "POST " + JOBS + " HTTP/1.1", "Host: localhost", "Content-Length: 9000000000")
        .expect(413);
  }

  @Test
  void aBodyThatSwellsWhenParsed() {
    api.post(JOBS, "{\"objective\": [" + "{},".repeat(5_000_000) + "{}]}").expect(413);
  }

  @Test
  @Tag("slow")
  void modelsThatExpand() {
    for (int seed = 0; seed < Integer.getInteger("models", 20); seed++) {
      Reply reply = api.post(JOBS + "?wait=120", ExpandingModels.request(seed));
      if (reply.status() == 413) {
        assertThat(reply.json().at("/errors/0/line").isNumber()).as(reply.text()).isTrue();
      } else {
        assertThat(reply.expect(200).json().get("state").asString()).isEqualTo("FINISHED");
      }
    }
  }

  @Test
  void compilingStopsWhenItsClientLeaves() throws IOException {
    String body = JsonMapper.shared().writeValueAsString(Map.of("model", ExpandingModels.SLOW));
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), api.port())) {
      String head = "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n";
      socket
          .getOutputStream()
          .write((head.formatted(VALIDATE, body.length()) + body).getBytes(UTF_8));
      // To the service this is a client that has left, and yet its answer can be read.
      socket.shutdownOutput();
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 408");
    }
  }

  @Test
  void nesting() {
    api.post(JOBS, nested(64)).expect(422);
    assertThat(api.post(JOBS, nested(65)).expect(413).text()).contains("64");
    api.post(JOBS, nested(100_000)).expect(413);
  }

  private static String nested(int depth) {
    return "{\"objective\":" + "[".repeat(depth - 1) + "]".repeat(depth - 1) + "}";
  }

  @Test
  void variablesAndRows() {
    assertThat(api.post(JOBS, wide(5_000_001)).expect(413).pointers()).contains("/variables");
    api.post("/api/v1/studies", "{\"variables\": 5000001}").expect(413);
    String tall =
        """
        {"objective": [{"type": "absolute",
          "A": {"shape": [50000001, 2], "row": [0], "column": [0], "value": [1]}}]}""";
    assertThat(api.post(JOBS, tall).expect(413).pointers().get(0)).startsWith("/objective/0/A");
  }

  @Test
  void uploads() {
    RawHttp.send(
            api,
            "POST " + DATASETS + " HTTP/1.1",
            "Host: localhost",
            "Content-Length: " + ((4L << 30) + 1))
        .expect(413);
    String sparse = "%%MatrixMarket matrix coordinate real general\n";
    Map.of(
            "max-rows", sparse + "50000001 1 1\n1 1 1\n",
            "max-sparse-columns", sparse + "1 5000001 1\n1 1 1\n",
            "max-entries", sparse + "1000000 1000 500000001\n1 1 1\n",
            "max-columns", ("1,".repeat(100_000) + "1\n").repeat(2))
        .forEach(
            (setting, file) ->
                assertThat(api.post(DATASETS, file).expect(413).text()).contains(setting));
    assertThat(api.get(DATASETS).json().path("items")).isEmpty();
  }

  /** Together, these bodies and replies are several times the heap. */
  @Test
  void largeBodiesAndRepliesAtOnce() {
    byte[] body = (SMALL + " ".repeat(MAX_BODY - SMALL.length())).getBytes(UTF_8);
    String problem = api.post(JOBS + "?wait=60", body).expect(200).header("Location") + "/problem";
    assertThat(atOnce(30, () -> api.send("POST", VALIDATE, body, BodyHandlers.discarding())))
        .isSubsetOf(200, 429);
    assertThat(atOnce(30, () -> api.send("GET", problem, new byte[0], BodyHandlers.discarding())))
        .containsAnyOf(200)
        .isSubsetOf(200, 429);
  }

  private static List<Integer> atOnce(int clients, Supplier<HttpResponse<Void>> request) {
    return Stream.generate(
            () -> CompletableFuture.supplyAsync(request, client -> new Thread(client).start()))
        .limit(clients)
        .toList()
        .stream()
        .map(reply -> reply.join().statusCode())
        .toList();
  }

  @Test
  void time() {
    api.post(VALIDATE, SampleJobs.lasting(86_400)).expect(200);
    assertThat(api.post(JOBS, SampleJobs.lasting(86_400.5)).expect(422).pointers())
        .containsExactly("/limits/seconds");
    api.post(JOBS + "?wait=3600", SMALL).expect(200);
    api.post(JOBS + "?wait=3600.5", SMALL).expect(422);
  }

  @Test
  void memory() {
    int most = 1;
    for (int step = 1 << 21; step > 0; step /= 2) {
      most += api.post(VALIDATE, wide(most + step)).status() == 200 ? step : 0;
    }

    // Two fifths of the heap are for solving.
    assertThat(api.post(JOBS, wide(most + 1)).expect(413).text()).contains("204.8 MB");

    String first = start(api, wide(most));
    String second = submit(api, wide(most));
    assertThat(api.get(second + "?wait=0.5").json().path("state").asString()).isEqualTo("QUEUED");
    assertThat(api.post(first + "/cancel", "").status()).isIn(200, 202);
    awaitJob(api, second, job -> job.hasNonNull("progress"));
    assertThat(api.get(first + "/result").expect(200).json().path("x").size()).isEqualTo(most);
    api.delete(second).expect(204);
  }

  private static String wide(int variables) {
    return """
        {"variables": %s, "objective": [{"type": "norm", "b": 0.123}], "epsilon": 1e-9,
         "domain": {"type": "ball", "radius": 1}, "method": {"type": "switching", "stop": "theorem"}}"""
        .formatted(variables);
  }

  @Test
  void queue() {
    List<String> jobs = new ArrayList<>(List.of(start(api, ENDLESS), start(api, ENDLESS)));
    Stream.generate(() -> submit(api, SMALL)).limit(MAX_QUEUE).forEach(path -> jobs.add(0, path));
    assertThat(api.post(JOBS, SMALL).expect(429).header("Retry-After")).matches("\\d+");
    api.get("/actuator/health").expect(200);
    assertThat(state(api, jobs.get(0))).isEqualTo("QUEUED");
    jobs.forEach(api::delete);
  }

  /** Tomcat has 200 threads, so it could not hold these if each took one. */
  @Test
  void waitsAndStreams() throws IOException {
    String path = start(api, ENDLESS);
    List<CompletableFuture<Integer>> waits = new ArrayList<>();
    for (int i = 1; i <= 1001; i++) {
      waits.add(api.statusLater(path + "?wait=200"));
      // Stay within the socket's backlog.
      if (i % 50 == 0) {
        api.get("/actuator/health").expect(200);
      }
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> waits.stream().anyMatch(CompletableFuture::isDone));
    api.post(JOBS + "?wait=1", SMALL).expect(429);

    List<InputStream> streams =
        Stream.generate(
                () ->
                    api.send("GET", path + "/events", new byte[0], BodyHandlers.ofInputStream())
                        .body())
            .limit(200)
            .toList();
    api.get(path + "/events").expect(429);
    assertThat(state(api, path)).isEqualTo("RUNNING");

    // A client that leaves frees its place.
    for (InputStream stream : streams) {
      stream.close();
    }
    String done = submit(api, SMALL);
    await().atMost(Duration.ofMinutes(1)).until(() -> api.get(done + "/events").status() == 200);

    api.post(path + "/cancel", "").expect(200);
    assertThat(waits.stream().map(CompletableFuture::join)).containsOnly(200, 429);
    assertThat(waits.stream().filter(wait -> wait.join() == 200)).hasSize(1000);
  }
}
