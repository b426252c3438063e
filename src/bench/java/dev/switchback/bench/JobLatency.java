package dev.switchback.bench;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * What the service adds to a tiny solve: a three-point problem with {@code ?wait} on the durable
 * store, beside the health route and a bare commit. The argument is SQLITE or POSTGRESQL.
 */
public final class JobLatency {
  private static final int WARM_UP = 8000;
  private static final int SAMPLES = 2000;
  private static final int CLIENTS = 8;

  private JobLatency() {}

  public static void main(String[] arguments) {
    Database database = arguments.length == 0 ? Database.SQLITE : Database.valueOf(arguments[0]);
    try (TestService service = TestService.start(database.newStore())) {
      Api api = service.api();
      JdbcClient sql = service.bean(JdbcClient.class);
      sql.sql("CREATE TABLE bare (n INTEGER)").update();
      Map<String, Runnable> calls = new LinkedHashMap<>();
      calls.put("bare commit", () -> sql.sql("INSERT INTO bare VALUES (1)").update());
      calls.put("health route", () -> api.get("/actuator/health").expect(200));
      calls.put("job with ?wait", () -> SampleJobs.assertSolvesSmall(api));
      calls.values().forEach(call -> latencies(call, WARM_UP));

      System.out.printf(
          "| %s | Median, ms | 99th percentile, ms | A second, 1 client | %s clients |%n",
          database, CLIENTS);
      System.out.println("|---|--:|--:|--:|--:|");
      calls.forEach(JobLatency::report);
    }
    System.exit(0);
  }

  private static void report(String name, Runnable call) {
    double[] millis = latencies(call, SAMPLES);
    long start = System.nanoTime();
    List<CompletableFuture<Void>> clients =
        Stream.generate(
                () ->
                    CompletableFuture.runAsync(
                        () -> latencies(call, SAMPLES / 2), client -> new Thread(client).start()))
            .limit(CLIENTS)
            .toList();
    clients.forEach(CompletableFuture::join);
    double together = CLIENTS * SAMPLES / 2.0 / ((System.nanoTime() - start) / 1e9);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.2f | %,.0f | %,.0f |%n",
        name,
        millis[SAMPLES / 2],
        millis[SAMPLES * 99 / 100],
        1000 * SAMPLES / Arrays.stream(millis).sum(),
        together);
  }

  /** In milliseconds, sorted. */
  private static double[] latencies(Runnable call, int count) {
    double[] millis = new double[count];
    for (int i = 0; i < count; i++) {
      long start = System.nanoTime();
      call.run();
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return millis;
  }
}
