package dev.switchback.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.Resident;
import dev.switchback.ServiceProcess;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * Uploads a CSV file of 100 columns to a service with the JVM's default settings, at 100,000 and at
 * 1,000,000 rows, and then has the service load the larger one as a matrix.
 */
public final class Upload {
  private static final int COLUMNS = 100;
  private static final int BLOCK_ROWS = 10_000;

  private final Api api;
  private final long pid;
  private final long idle;
  private final byte[] block = block();

  private Upload(ServiceProcess service) {
    api = service.api();
    pid = service.pid();
    idle = Resident.bytes(pid);
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Locale.setDefault(Locale.ROOT);
    try (ServiceProcess service = new ServiceProcess(List.of(), Database.SQLITE.newStore())) {
      new Upload(service).run();
    }
    System.exit(0);
  }

  private void run() throws IOException, InterruptedException {
    System.out.printf(
        "The idle service takes %,d MB. 100,000 rows are a file of %,d MB.%n%n",
        idle / 1_000_000, block.length / 100_000);
    System.out.println("| Step | Seconds | CPU seconds | Peak MB above idle | Times the matrix |");
    System.out.println("|---|--:|--:|--:|--:|");
    upload(100_000);
    Clock clock = now();
    upload(100_000);
    report("Upload 100,000 rows", clock, 100_000);
    clock = now();
    String id = upload(1_000_000);
    report("Upload 1,000,000 rows", clock, 1_000_000);
    String problem =
        """
        {"objective": [{"type": "absolute", "A": {"dataset": "%s"}}]}""";
    clock = now();
    api.post("/api/v1/problems/validate", problem.formatted(id)).expect(200);
    report("Load them for a problem", clock, 1_000_000);
  }

  private static byte[] block() {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder();
    for (int i = 0; i < BLOCK_ROWS; i++) {
      rows.append(
          random
              .doubles(COLUMNS, -100, 100)
              .mapToObj(value -> Double.toString(Math.rint(1e6 * value) / 1e6))
              .collect(Collectors.joining(",", "", "\n")));
    }
    return rows.toString().getBytes(US_ASCII);
  }

  private String upload(int rows) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(api.uri("/api/v1/datasets"))
            .version(HttpClient.Version.HTTP_1_1)
            .POST(BodyPublishers.ofByteArrays(Collections.nCopies(rows / BLOCK_ROWS, block)))
            .build();
    HttpResponse<byte[]> response =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .build()
            .send(request, BodyHandlers.ofByteArray());
    Reply reply = new Reply(response.statusCode(), response.headers(), response.body()).expect(201);
    if (reply.json().path("rows").asInt() != rows) {
      throw new IllegalStateException("Rows were lost: " + reply.json().path("rows"));
    }
    return reply.id();
  }

  private record Clock(long nanos, long processorNanos) {}

  private Clock now() {
    return new Clock(
        System.nanoTime(),
        ProcessHandle.of(pid)
            .flatMap(process -> process.info().totalCpuDuration())
            .orElseThrow()
            .toNanos());
  }

  private void report(String step, Clock start, int rows) {
    Clock end = now();
    long added = Resident.peakBytes(pid) - idle;
    System.out.printf(
        "| %s | %.1f | %.1f | %,d | %.2f |%n",
        step,
        (end.nanos - start.nanos) / 1e9,
        (end.processorNanos - start.processorNanos) / 1e9,
        added / 1_000_000,
        added / ((double) Double.BYTES * rows * COLUMNS));
  }
}
