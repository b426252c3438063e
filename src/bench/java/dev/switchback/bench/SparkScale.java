package dev.switchback.bench;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.ServiceProcess;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Tolerance;
import dev.switchback.remote.Trips;
import dev.switchback.spark.StandaloneCluster;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Fits a table of 50 features on a standalone cluster with small heaps, at a tenth of the rows and
 * at all, and times MLlib on the same cluster. See docs/spark.md.
 *
 * <p>The arguments are the rows, and a folder in which to keep the files for another run.
 */
public final class SparkScale {
  private static final List<String> CAPS =
      List.of(
          "spark.executor.memory=1g",
          "spark.driver.memory=512m",
          "spark.serializer=org.apache.spark.serializer.KryoSerializer");
  private static final String PEERS = "target/spark-build/switchback-driver-tests.jar";
  private static final String PACKAGE = "dev.switchback.bench.spark.";

  /** The service's default, which MLlib is held to as well. */
  private static final double RELATIVE_GAP = Tolerance.DEFAULT.relativeGap();

  private static final String FEATURES =
      """
      "A": {"dataset": "ID", "except": ["y", "label"], "intercept": true}, "reduce": "mean\"""";

  /** Half of the signs and the budget bind. */
  private static final String QUANTILE =
      """
      {"objective": [{"type": "quantile", "tau": 0.9, "b": {"dataset": "ID", "column": "y"}, %s}],
       "constraints": [{"type": "linear", "A": [[%s0]], "atMost": 1}],
       "domain": {"type": "box", "lower": [%snull]}, "limits": {"seconds": 3600}}"""
          .formatted(FEATURES, "1, ".repeat(50), "0, ".repeat(50));

  private static final String LOGISTIC =
      """
      {"objective": [{"type": "logistic", "y": {"dataset": "ID", "column": "label"}, %s}], "limits": {"seconds": 3600}}"""
          .formatted(FEATURES);

  private final StandaloneCluster cluster;
  private final Path folder;

  private SparkScale(StandaloneCluster cluster, Path folder) {
    this.cluster = cluster;
    this.folder = folder;
  }

  public static void main(String[] arguments) throws IOException {
    long rows = arguments.length > 0 ? Long.parseLong(arguments[0]) : 20_000_000;
    Path folder =
        arguments.length > 1
            ? Files.createDirectories(Path.of(arguments[1])).toAbsolutePath()
            : Database.temporaryDirectory();
    try (StandaloneCluster cluster = new StandaloneCluster()) {
      new SparkScale(cluster, folder).run(rows);
    }
  }

  private void run(long rows) throws IOException {
    List<String> program = new ArrayList<>(List.of(PACKAGE + "ScaleData", PEERS));
    Stream.of(rows / 10, rows)
        .filter(count -> !Files.exists(table(count).resolve("_SUCCESS")))
        .forEach(count -> program.addAll(List.of(table(count).toString(), count.toString())));
    if (program.size() > 2) {
      cluster.submit(CAPS, program.toArray(String[]::new));
    }
    String[] settings =
        Stream.concat(
                Stream.of(Database.SQLITE.newStore(), "switchback.spark.idle-timeout=1h"),
                cluster.settings(folder, CAPS).stream())
            .toArray(String[]::new);
    JsonNode logistic;
    try (ServiceProcess service = new ServiceProcess(List.of("-Xmx1g"), settings)) {
      // The first round starts and warms the processes.
      fitBoth(service, rows / 10, "warm-up");
      fitBoth(service, rows / 10, "tenth");
      logistic = fitBoth(service, rows, "all");
      List<ProcessHandle> driver =
          ProcessHandle.of(service.pid()).orElseThrow().children().toList();
      System.out.printf(
          "Peak resident MB: service %d, driver %s, executors %s%n",
          peak(service.pid()),
          driver.stream().map(each -> peak(each.pid())).toList(),
          cluster.executors().stream().map(each -> peak(each.pid())).toList());
    }
    cluster.awaitIdle();
    double target = logistic.required("lowerBound").asDouble() * (1 + RELATIVE_GAP);
    String[] peer =
        cluster
            .submit(
                CAPS, PACKAGE + "MllibFit", PEERS, table(rows).toString(), String.valueOf(target))
            .lines()
            .filter(line -> line.startsWith("MLlib"))
            .findFirst()
            .orElseThrow()
            .split(" ");
    System.out.printf(
        Locale.ROOT,
        "MLlib: %s s, CPU %s s, %s iterations, objective %s for a target of %.10f; load %.1f%n",
        peer[1],
        peer[4],
        peer[2],
        peer[3],
        target,
        load());
  }

  private Path table(long rows) {
    return folder.resolve("rows-" + rows);
  }

  /** Returns the logistic fit's result. */
  private JsonNode fitBoth(ServiceProcess service, long rows, String round) {
    long began = System.nanoTime();
    // Registering reads every cell, which may take longer than the tests' client waits.
    HttpRequest request =
        HttpRequest.newBuilder(service.api().uri("/api/v1/datasets?uri=" + table(rows)))
            .POST(HttpRequest.BodyPublishers.noBody())
            .build();
    HttpResponse<byte[]> response =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .build()
            .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
            .join();
    String id =
        new Reply(response.statusCode(), response.headers(), response.body()).expect(201).id();
    System.out.printf(
        Locale.ROOT,
        "%s, %,d rows: registered in %.1f s%n",
        round,
        rows,
        (System.nanoTime() - began) / 1e9);
    fit(service, "quantile", QUANTILE.replace("ID", id));
    return fit(service, "logistic", LOGISTIC.replace("ID", id));
  }

  /** The time runs from the request to the result, and so includes reading the files. */
  private JsonNode fit(ServiceProcess service, String name, String problem) {
    Api api = service.api();
    double[] before = counters(service);
    long began = System.nanoTime();
    String job = "/api/v1/jobs/" + api.post("/api/v1/jobs", problem).expect(202).id();
    String state;
    do {
      state = api.get(job + "?wait=60").json().path("state").asString();
    } while (state.matches("QUEUED|RUNNING"));
    double seconds = (System.nanoTime() - began) / 1e9;
    JsonNode result = api.get(job + "/result").expect(200).json();
    double[] used = counters(service);
    Vectors.addScaled(-1, before, used);
    System.out.printf(
        Locale.ROOT,
        "  %s: %s (%s), objective %.10f, gap %.1e, %.1f s, CPU %.1f s, %.0f passes, %.0f other scans, %.3f MB out, %.1f MB back; load %.1f%n",
        name,
        result.path("status").asString(),
        result.at("/certificate/scope").asString(),
        result.path("objective").asDouble(),
        result.path("gap").asDouble(),
        seconds,
        used[4],
        used[0],
        used[1],
        used[2] / 1e6,
        used[3] / 1e6,
        load());
    return result;
  }

  private double[] counters(ServiceProcess service) {
    DoubleStream metrics =
        Stream.of(
                "passes_total{over=\"blocks\"}",
                "passes_total{over=\"files\"}",
                "bytes_total{direction=\"sent\"}",
                "bytes_total{direction=\"received\"}")
            .mapToDouble(name -> Trips.counter(service.api(), "switchback_spark_" + name));
    ProcessHandle own = ProcessHandle.of(service.pid()).orElseThrow();
    double processorSeconds =
        Stream.concat(Stream.concat(Stream.of(own), own.children()), cluster.executors().stream())
            .mapToDouble(each -> each.info().totalCpuDuration().orElseThrow().toMillis() / 1e3)
            .sum();
    return DoubleStream.concat(metrics, DoubleStream.of(processorSeconds)).toArray();
  }

  /** From Linux's account of the process. */
  private static long peak(long pid) {
    try (Stream<String> lines = Files.lines(Path.of("/proc/" + pid + "/status"))) {
      return lines
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException e) {
      return -1;
    }
  }

  private static double load() {
    return ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
  }
}
