package dev.switchback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The service in a process of its own, which a test can kill. */
public final class ServiceProcess implements AutoCloseable {
  /** Tests start often and run briefly, so they go without the optimising compiler. */
  private static final List<String> QUICK_START =
      List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  private static final Pattern PORT = Pattern.compile("Tomcat started on port (\\d+)");

  private final Path log = Database.temporaryDirectory().resolve("service.log");
  private final Process process;
  private Api api;

  /** Starts it with a heap of 512 MB and settings as name=value. */
  public ServiceProcess(String... settings) {
    this(QUICK_START, settings);
  }

  public ServiceProcess(List<String> jvmOptions, String... settings) {
    this(jvmOptions, Map.of(), settings);
  }

  public ServiceProcess(
      List<String> jvmOptions, Map<String, String> environment, String... settings) {
    this(
        jvmOptions,
        environment,
        List.of("-cp", System.getProperty("java.class.path"), Switchback.class.getName()),
        settings);
  }

  /** Starts it from other classes than this process's, with one more option for its JVM. */
  public static ServiceProcess ofClassPath(String classPath, String option, String... settings) {
    return new ServiceProcess(
        QUICK_START,
        Map.of(),
        List.of(option, "-cp", classPath, Switchback.class.getName()),
        settings);
  }

  /** Starts the packaged service. */
  public static ServiceProcess ofJar(Path jar, String... settings) {
    return new ServiceProcess(QUICK_START, Map.of(), List.of("-jar", jar.toString()), settings);
  }

  private ServiceProcess(
      List<String> jvmOptions,
      Map<String, String> environment,
      List<String> program,
      String... settings) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    // A killed process leaves its temporary files behind.
    command.add("-Djava.io.tmpdir=" + log.getParent());
    command.add("-Dswitchback.rehearse=false");
    command.addAll(program);
    command.add("--spring.config.location=classpath:/application.properties");
    command.add("--server.port=0");
    List.of(settings).forEach(setting -> command.add("--" + setting));
    try {
      ProcessBuilder builder = new ProcessBuilder(command);
      builder.environment().putAll(environment);
      process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until the service is ready. */
  public Api api() {
    if (api == null) {
      await()
          .atMost(Duration.ofMinutes(10))
          .until(() -> !process.isAlive() || log().contains("Started Switchback"));
      Matcher port = PORT.matcher(log());
      assertThat(process.isAlive() && port.find()).as(this::log).isTrue();
      api = new Api(Integer.parseInt(port.group(1)));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> api.get("/actuator/health/readiness").status() == 200);
    }
    return api;
  }

  public long pid() {
    return process.pid();
  }

  /** The processor time that it has used. Fails if it has died. */
  public long processorMillis() {
    assertThat(process.isAlive()).as(this::log).isTrue();
    return process.info().totalCpuDuration().orElseThrow().toMillis();
  }

  public String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGTERM and waits. */
  public void stop() {
    process.destroy();
    process.onExit().join();
  }

  /** Sends SIGKILL and waits. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
