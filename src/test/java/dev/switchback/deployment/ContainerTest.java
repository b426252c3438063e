package dev.switchback.deployment;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.Resident;
import dev.switchback.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The service with the image's options and a limit of 512 MB, under all the work that it admits.
 * The JVM is told the limit by -XX:MaxRAM, and nothing enforces it, so the peak can be measured.
 */
@Tag("slow")
class ContainerTest {
  private static final long LIMIT = 512L << 20;
  private static final int COLUMNS = 40;
  private static final String DATASETS = "/api/v1/datasets";
  private static final String VALIDATE = "/api/v1/problems/validate";

  @Test
  void theImageStaysWithinTheLimit() throws IOException {
    Map<String, String> environment = new HashMap<>();
    for (String name : List.of("JDK_JAVA_OPTIONS", "MALLOC_ARENA_MAX", "MALLOC_MMAP_THRESHOLD_")) {
      environment.put(name, ofTheImage(name));
    }
    assertStaysWithinTheLimit(environment);
  }

  @Test
  void soDoesTheJarWithNoOptions() {
    assertStaysWithinTheLimit(Map.of());
  }

  private static void assertStaysWithinTheLimit(Map<String, String> environment) {
    List<String> options = new ArrayList<>();
    // The JVM picks this collector by itself in so small a container.
    options.addAll(
        List.of("-XX:MaxRAM=" + LIMIT, "-XX:+UseSerialGC", "-XX:ActiveProcessorCount=2"));
    // The worst case: all of the heap is resident.
    options.addAll(List.of("-XX:InitialRAMPercentage=100", "-XX:+AlwaysPreTouch"));
    try (ServiceProcess service =
        new ServiceProcess(options, environment, Database.SQLITE.newStore())) {
      Api api = service.api();
      api.get("/v3/api-docs").expect(200);
      int rows = 150_000;
      String dataset = upload(api, rows);
      api.post(VALIDATE, fit(dataset)).expect(413);
      while (api.post(VALIDATE, fit(dataset)).status() == 413) {
        rows = rows * 7 / 10;
        dataset = upload(api, rows);
      }

      // Each matrix is near the largest that fits, or a quarter of that, and none is shared.
      List<Runnable> clients = new ArrayList<>();
      for (int size : List.of(rows, rows, rows / 4, rows / 4)) {
        String problem = fit(upload(api, size));
        clients.add(() -> solveWhenThereIsRoom(api, problem));
      }
      clients.add(() -> solveWhenThereIsRoom(api, SMALL + " ".repeat(4 << 20)));
      clients.add(() -> solveWhenThereIsRoom(api, wide()));
      for (int round = 0; round < 2; round++) {
        clients.stream()
            .map(client -> CompletableFuture.runAsync(client, task -> new Thread(task).start()))
            .toList()
            .forEach(CompletableFuture::join);
      }

      System.out.printf("Peak resident memory: %d MB%n", Resident.peakBytes(service.pid()) >> 20);
      assertThat(service.log()).doesNotContain("WARN ", "ERROR ");
      assertThat(Resident.peakBytes(service.pid())).isLessThan(LIMIT);
    }
  }

  private static String ofTheImage(String variable) throws IOException {
    Matcher value =
        Pattern.compile(variable + "=\"?([^\"\\\\\\n]+)")
            .matcher(Files.readString(Path.of("Dockerfile")));
    assertThat(value.find()).as(variable).isTrue();
    return value.group(1).strip();
  }

  private static String upload(Api api, int rows) {
    Random random = new Random(rows);
    StringBuilder table = new StringBuilder();
    for (int cell = 1; cell <= rows * COLUMNS; cell++) {
      table.append(1 + random.nextInt(9)).append(cell % COLUMNS == 0 ? '\n' : ',');
    }
    return api.post(DATASETS, table.toString()).expect(201).id();
  }

  private static String fit(String dataset) {
    return """
        {"objective": [{"type": "absolute", "A": {"dataset": "%s"}, "b": 1}], "limits": {"seconds": 0.5}}"""
        .formatted(dataset);
  }

  /** Its vectors lie on the heap. */
  private static String wide() {
    return """
        {"variables": 75000, "objective": [{"type": "norm", "b": 0.123}], "epsilon": 1e-9, "limits": {"seconds": 0.5},
         "domain": {"type": "ball", "radius": 1}, "method": {"type": "switching", "stop": "theorem"}}""";
  }

  private static void solveWhenThereIsRoom(Api api, String problem) {
    Reply job =
        await()
            .atMost(Duration.ofMinutes(2))
            .until(() -> api.post(JOBS + "?wait=100", problem), reply -> reply.status() != 429);
    assertThat(job.expect(200).json().path("state").asString()).isEqualTo("FINISHED");
  }
}
