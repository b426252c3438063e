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
import dev.switchback.Shared;
import dev.switchback.dataset.Workbook;
import dev.switchback.highs.Highs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  @Test
  void theImageStaysWithinTheLimit() throws IOException {
    Map<String, String> environment = new HashMap<>();
    for (String name : List.of("JDK_JAVA_OPTIONS", "MALLOC_ARENA_MAX", "MALLOC_MMAP_THRESHOLD_")) {
      environment.put(name, ofTheImage(name));
    }
    assertStaysWithinTheLimit(environment);
  }

  @Test
  void soDoesTheJarWithNoOptions() throws IOException {
    assertStaysWithinTheLimit(Map.of());
  }

  private static void assertStaysWithinTheLimit(Map<String, String> environment)
      throws IOException {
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
      List<Runnable> clients = clients(api);
      for (int round = 0; round < 2; round++) {
        clients.stream()
            .map(client -> CompletableFuture.runAsync(client, task -> new Thread(task).start()))
            .toList()
            .forEach(CompletableFuture::join);
      }

      System.out.printf("Peak resident memory: %d MB%n", Resident.peakBytes(service.pid()) >> 20);
      assertThat(service.log().lines().filter(line -> line.matches(".* (WARN|ERROR) .*")))
          .isEmpty();
      assertThat(Resident.peakBytes(service.pid())).isLessThan(LIMIT - Highs.PROCESS_BYTES);
    }
  }

  /** One client for each kind of work, with about the largest that the service takes. */
  private static List<Runnable> clients(Api api) throws IOException {
    List<String> problems =
        List.of(
            largest(api, 150_000, rows -> fit(upload(api, rows), "level")),
            largest(api, 100_000, rows -> fit(upload(api, rows), "interior")),
            largest(api, 100_000, rows -> lasso(upload(api, rows))),
            largest(api, 300_000, ContainerTest::wide),
            largest(api, 100_000, ContainerTest::trend),
            fit(upload(api, 10_000), "level"),
            SMALL + " ".repeat(4 << 20));
    List<byte[]> files =
        List.of(
            new Workbook().sheet("sales", "shop,units" + "¶north,3¶south,4".repeat(20_000)).bytes(),
            Files.readAllBytes(Shared.path("data/tables/oil-and-gas.parquet")));
    return Stream.<Runnable>concat(
            problems.stream().map(problem -> () -> assertThat(solves(api, problem)).isTrue()),
            files.stream()
                .map(file -> () -> whenThereIsRoom(() -> api.post(DATASETS, file)).expect(201)))
        .toList();
  }

  /** Grows a problem until it is refused, and then shrinks it until it is solved. */
  private static String largest(Api api, int guess, IntFunction<String> ofSize) {
    int tooLarge =
        IntStream.iterate(guess, size -> size < 4 * guess, size -> size * 3 / 2)
            .filter(size -> !solves(api, ofSize.apply(size)))
            .findFirst()
            .orElseThrow();
    return IntStream.iterate(tooLarge * 2 / 3, size -> size > 100, size -> size * 2 / 3)
        .mapToObj(ofSize)
        .filter(problem -> solves(api, problem))
        .findFirst()
        .orElseThrow();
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

  private static String fit(String dataset, String method) {
    return """
        {"objective": [{"type": "absolute", "A": {"dataset": "%s"}, "b": 1}],
         "method": {"type": "%s"}, "limits": {"iterations": 5}}"""
        .formatted(dataset, method);
  }

  /** Its data functions make copies of the table. */
  private static String lasso(String dataset) {
    return """
        {"data": {"t": {"dataset": "%s"}}, "limits": {"iterations": 5}, "model": [
           "let X = standardize(t)",
           "variable w[columns(X)]",
           "minimize sum_squares(X @ w - 1) + norm1(w)",
           "output fitted = X @ w"]}"""
        .formatted(dataset);
  }

  /** Its vectors lie on the heap. */
  private static String wide(int variables) {
    return """
        {"variables": %s, "objective": [{"type": "norm", "b": 0.123}], "epsilon": 1e-9, "limits": {"iterations": 50},
         "domain": {"type": "ball", "radius": 1}, "method": {"type": "switching", "stop": "theorem"}}"""
        .formatted(variables);
  }

  /** It has no data, and a sparse factor. */
  private static String trend(int variables) {
    return """
        {"method": {"type": "interior"}, "limits": {"iterations": 5}, "model": [
           "variable x[%s]", "minimize sum_squares(x - 1) + norm1(diff(x, 2))"]}"""
        .formatted(variables);
  }

  /** False if the service has too little memory for it, and says so. */
  private static boolean solves(Api api, String problem) {
    Reply reply = whenThereIsRoom(() -> api.post(JOBS + "?wait=170", problem));
    if (reply.status() == 413) {
      return false;
    }
    if (reply.expect(200).text().contains("The interior method needs at least")) {
      return false;
    }
    assertThat(reply.json().path("state").asString()).as(reply::text).isEqualTo("FINISHED");
    return true;
  }

  private static Reply whenThereIsRoom(Callable<Reply> request) {
    return await().atMost(Duration.ofMinutes(5)).until(request, reply -> reply.status() != 429);
  }
}
