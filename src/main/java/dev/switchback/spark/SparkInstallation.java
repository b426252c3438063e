package dev.switchback.spark;

import dev.switchback.remote.table.RemoteFailure;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.springframework.boot.system.ApplicationHome;

/**
 * Where Spark and the jars that run in it lie, and the command that starts a driver.
 *
 * @param home has Spark's jars in its folder jars
 * @param application has the driver, the kernels and their libraries
 */
public record SparkInstallation(Path home, Path application, SparkSettings settings) {
  static final String HOW =
      "Build with ./mvnw -Pspark package, and start the service with --switchback.spark.master='local[2]' or your cluster's, and --switchback.spark.roots=file:///the/folder/to/read. See docs/spark.md.";

  private static final String DRIVER_JAR = "switchback-driver.jar";
  private static final String DRIVER_CLASS = "dev.switchback.spark.driver.Driver";

  /**
   * Finds both folders.
   *
   * @throws RemoteFailure that says how to set Spark up
   */
  public static SparkInstallation of(SparkSettings settings) {
    settings.requireMaster();
    Path beside = new ApplicationHome(SparkInstallation.class).getDir().toPath();
    // From the jar, from target/classes, or in a test.
    Path built =
        Stream.of(
                beside.resolve("spark"),
                beside.resolveSibling("spark"),
                beside.resolve("target/spark"))
            .filter(folder -> Files.isDirectory(folder.resolve("application")))
            .findFirst()
            .orElse(beside.resolve("spark"));
    Path home = settings.home() == null ? built : Path.of(settings.home());
    Path application =
        settings.application() == null
            ? built.resolve("application")
            : Path.of(settings.application());
    if (!Files.isRegularFile(application.resolve(DRIVER_JAR))) {
      throw RemoteFailure.invalid(
          "A dataset that is registered by uri needs Spark, and %s is not in spark/application beside the service's jar, or in switchback.spark.application. %s"
              .formatted(DRIVER_JAR, HOW));
    } else if (!Files.isDirectory(home.resolve("jars"))) {
      throw RemoteFailure.invalid(
          "switchback.spark.home is no installation of Spark, as it has no folder \"jars\". Set it to Spark 4's folder, or leave it out and use the one that ./mvnw -Pspark package makes.");
    }
    return new SparkInstallation(home.toAbsolutePath(), application.toAbsolutePath(), settings);
  }

  /**
   * A process that runs one of Spark's classes, with the options that bin/spark-class would give
   * it.
   */
  public ProcessBuilder sparkClass(List<String> arguments) throws IOException {
    List<String> launcher =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                home.resolve("jars") + File.separator + "*",
                "org.apache.spark.launcher.Main"));
    launcher.addAll(arguments);
    Process process = process(launcher).redirectErrorStream(true).start();
    String printed;
    try (InputStream output = process.getInputStream()) {
      printed = new String(output.readAllBytes(), StandardCharsets.UTF_8);
    }
    // It prints a line with one NUL, and then each word of the command with a NUL after it.
    int command = printed.indexOf("\0\n");
    if (command < 0) {
      throw new IOException("Spark's launcher said: " + printed);
    }
    return process(List.of(printed.substring(command + 2).split("\0")));
  }

  private ProcessBuilder process(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(command));
    Map<String, String> environment = builder.environment();
    // The service's keys and its store's password are none of Spark's business.
    environment
        .keySet()
        .removeIf(name -> name.startsWith("SWITCHBACK_") || name.startsWith("SPRING_"));
    environment.put("SPARK_HOME", home.toString());
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.putIfAbsent("SPARK_SCALA_VERSION", "2.13");
    if (local()) {
      environment.putIfAbsent("SPARK_LOCAL_IP", "127.0.0.1");
    }
    return builder;
  }

  private boolean local() {
    return String.valueOf(settings.master()).matches("local(\\[.*)?");
  }

  /**
   * A driver that listens on the socket. Its properties go into the folder, as they may hold
   * secrets.
   */
  ProcessBuilder driver(Path folder, Path socket) throws IOException {
    Properties properties = new Properties();
    properties.putAll(
        Map.of(
            "spark.app.name", "Switchback",
            "spark.ui.enabled", "false",
            "spark.log.level", "WARN",
            "spark.scheduler.mode", "FAIR",
            "spark.serializer", "org.apache.spark.serializer.KryoSerializer",
            "spark.kryoserializer.buffer.max", "512m"));
    settings
        .properties()
        .forEach(
            (name, value) ->
                properties.put(name.startsWith("spark.") ? name : "spark." + name, value));
    Path file = folder.resolve("spark.properties");
    try (OutputStream out = Files.newOutputStream(file)) {
      properties.store(out, null);
    }
    List<String> jars = new ArrayList<>(List.of(properties.getProperty("spark.jars", "")));
    try (Stream<Path> found = Files.list(application)) {
      found
          .filter(jar -> jar.toString().endsWith(".jar") && !jar.endsWith(DRIVER_JAR))
          .sorted()
          .forEach(jar -> jars.add(jar.toUri().toString()));
    }
    jars.remove("");
    return sparkClass(
            List.of(
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                String.valueOf(settings.master()),
                "--deploy-mode",
                "client",
                "--properties-file",
                file.toString(),
                "--load-spark-defaults",
                "--jars",
                String.join(",", jars),
                "--class",
                DRIVER_CLASS,
                application.resolve(DRIVER_JAR).toUri().toString(),
                socket.toString()))
        .directory(folder.toFile());
  }
}
