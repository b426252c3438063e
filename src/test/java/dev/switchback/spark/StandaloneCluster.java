package dev.switchback.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.Api;
import dev.switchback.Database;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A real standalone master and two workers of one core each, on the loopback interface. */
public final class StandaloneCluster implements AutoCloseable {
  private static final Pattern MASTER = Pattern.compile("Starting Spark master at (spark://\\S+)");
  private static final Pattern PAGE = Pattern.compile("started at http://\\S+:(\\d+)");
  private static final String LOOPBACK = "127.0.0.1";

  private final Path folder = Database.temporaryDirectory();
  private final List<Process> processes = new ArrayList<>();
  private final SparkInstallation installation;
  private final String url;
  private final Api page;

  /** Starts them from what the profile "spark" has built. */
  public StandaloneCluster() throws IOException {
    installation =
        SparkInstallation.of(
            new SparkSettings(
                "local",
                List.of(),
                "target/spark",
                "target/spark/application",
                Map.of(),
                Duration.ZERO,
                Duration.ZERO,
                100));
    Path log = daemon("master", "org.apache.spark.deploy.master.Master");
    await().atMost(Duration.ofMinutes(3)).until(() -> PAGE.matcher(Files.readString(log)).find());
    url = MASTER.matcher(Files.readString(log)).results().findFirst().orElseThrow().group(1);
    page =
        new Api(
            Integer.parseInt(
                PAGE.matcher(Files.readString(log)).results().findFirst().orElseThrow().group(1)));
    for (String name : List.of("first", "second")) {
      daemon(
          name,
          "org.apache.spark.deploy.worker.Worker",
          "--cores",
          "1",
          "--memory",
          "2g",
          "--work-dir",
          folder.resolve(name).toString(),
          url);
    }
  }

  private Path daemon(String name, String type, String... more) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of(type, "--host", LOOPBACK, "--port", "0", "--webui-port", "0"));
    arguments.addAll(List.of(more));
    ProcessBuilder builder = installation.sparkClass(arguments);
    builder
        .command()
        .addAll(
            1,
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dspark.master.rest.enabled=false"));
    builder.environment().put("SPARK_LOCAL_DIRS", folder.toString());
    Path log = folder.resolve(name + ".log");
    processes.add(builder.redirectErrorStream(true).redirectOutput(log.toFile()).start());
    return log;
  }

  /** The settings of a service that uses it, with these of Spark's properties as name=value. */
  public List<String> settings(Path root, List<String> properties) {
    return Stream.concat(
            Stream.of("switchback.spark.master=" + url, "switchback.spark.roots=" + root.toUri()),
            onLoopback(properties).map(property -> "switchback.spark.properties." + property))
        .toList();
  }

  private static Stream<String> onLoopback(List<String> properties) {
    return Stream.concat(
        properties.stream(),
        Stream.of("spark.driver.host=" + LOOPBACK, "spark.driver.bindAddress=" + LOOPBACK));
  }

  /**
   * Runs an application to its end, and returns what it printed. The program is its class, jar and
   * arguments.
   */
  public String submit(List<String> properties, String... program) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                url,
                "--conf",
                "spark.ui.enabled=false"));
    onLoopback(properties).forEach(property -> arguments.addAll(List.of("--conf", property)));
    arguments.add("--class");
    arguments.addAll(List.of(program));
    Path log = Files.createTempFile(folder, "application", ".log");
    Process process = installation.sparkClass(arguments).redirectError(log.toFile()).start();
    processes.add(process);
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(Files.readString(log)).isZero();
    return printed;
  }

  /** What the master says of its workers and applications. */
  public JsonNode state() {
    return page.get("/json/").expect(200).json();
  }

  /** The processes that its workers have started. */
  public List<ProcessHandle> executors() {
    return processes.stream().flatMap(Process::children).toList();
  }

  /** Waits until no application and no executor is left. */
  public void awaitIdle() {
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> state().required("activeapps").isEmpty() && executors().isEmpty());
  }

  @Override
  public void close() {
    List<ProcessHandle> executors = executors();
    processes.forEach(process -> process.destroyForcibly().onExit().join());
    executors.forEach(ProcessHandle::destroyForcibly);
  }
}
