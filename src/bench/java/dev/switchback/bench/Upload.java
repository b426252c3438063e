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
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Uploads a table of 100 columns, as CSV and as Parquet, to a service with the JVM's default
 * settings, at 100,000 and at 1,000,000 rows, and then has the service load the larger one as a
 * matrix.
 */
public final class Upload {
  private static final int COLUMNS = 100;
  private static final int BLOCK_ROWS = 10_000;

  private final Api api;
  private final long pid;
  private final long idle;
  private final double[][] cells = cells();
  private final byte[] block = csv(cells);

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
    Path file = Files.createTempFile("bench", ".parquet");
    String id = "";
    double ratio = 0;
    try {
      for (int rows : new int[] {100_000, 1_000_000}) {
        ParquetWriter.write(cells, rows / BLOCK_ROWS, file);
        BodyPublisher csv =
            BodyPublishers.ofByteArrays(Collections.nCopies(rows / BLOCK_ROWS, block));
        BodyPublisher parquet = BodyPublishers.ofFile(file);
        if (id.isEmpty()) {
          upload(csv, rows);
          upload(parquet, rows);
        }
        Clock clock = now();
        upload(csv, rows);
        ratio = report("CSV, %,d rows".formatted(rows), clock, rows);
        clock = now();
        id = upload(parquet, rows);
        ratio /= report("Parquet, %,d rows".formatted(rows), clock, rows);
      }
    } finally {
      Files.delete(file);
    }
    String problem =
        """
        {"objective": [{"type": "absolute", "A": {"dataset": "%s"}}]}""";
    Clock clock = now();
    api.post("/api/v1/problems/validate", problem.formatted(id)).expect(200);
    report("Load them for a problem", clock, 1_000_000);
    System.out.printf(
        "%nA million rows upload %.1f times as fast from Parquet as from CSV.%n", ratio);
  }

  private static double[][] cells() {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                random
                    .doubles(COLUMNS, -100, 100)
                    .map(value -> Math.rint(1e6 * value) / 1e6)
                    .toArray())
        .limit(BLOCK_ROWS)
        .toArray(double[][]::new);
  }

  private static byte[] csv(double[][] cells) {
    return Stream.of(cells)
        .map(
            row ->
                DoubleStream.of(row)
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining())
        .getBytes(US_ASCII);
  }

  private String upload(BodyPublisher file, int rows) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(api.uri("/api/v1/datasets"))
            .version(HttpClient.Version.HTTP_1_1)
            .POST(file)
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

  /** Prints the step, and returns its seconds. */
  private double report(String step, Clock start, int rows) {
    Clock end = now();
    long added = Resident.peakBytes(pid) - idle;
    System.out.printf(
        "| %s | %.1f | %.1f | %,d | %.2f |%n",
        step,
        (end.nanos - start.nanos) / 1e9,
        (end.processorNanos - start.processorNanos) / 1e9,
        added / 1_000_000,
        added / ((double) Double.BYTES * rows * COLUMNS));
    return (end.nanos - start.nanos) / 1e9;
  }
}
