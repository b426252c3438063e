package dev.switchback.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.ServiceProcess;
import dev.switchback.Shared;
import dev.switchback.dataset.ParquetBytes;
import dev.switchback.dataset.RandomTable;
import dev.switchback.remote.Trips;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The packaged service on a real standalone cluster. The twin of each answer is an upload's. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SparkIT {
  private static final String DATASETS = "/api/v1/datasets";
  private static final String JOBS = "/api/v1/jobs";
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
  private static final String OWN_PROPERTY = "sparkit.column";
  private static final Path SAMPLES = Path.of("src/test/resources/dev/switchback/dataset");
  private static final Path ROOT = Database.temporaryDirectory();

  private static StandaloneCluster cluster;
  private static String[] settings;
  private static ServiceProcess service;
  private static String registered;
  private static String uploaded;

  @BeforeAll
  static void start() throws IOException {
    cluster = new StandaloneCluster();
    settings =
        Stream.concat(
                Stream.of(
                    Database.SQLITE.newStore(),
                    "switchback.spark.kept-rows=1000",
                    "switchback.spark.idle-timeout=10m"),
                cluster
                    .settings(
                        ROOT,
                        List.of(
                            "spark.executor.memory=512m",
                            "spark.driver.memory=512m",
                            "spark.locality.wait=0",
                            "spark.scheduler.minRegisteredResourcesRatio=1",
                            "spark.cores.max=2",
                            "spark.executor.extraJavaOptions=" + QUICK_START,
                            "spark.driver.extraJavaOptions="
                                + QUICK_START
                                + " -D"
                                + OWN_PROPERTY
                                + "=other"))
                    .stream())
            .toArray(String[]::new);
    service = ServiceProcess.ofJar(Path.of("target/switchback.jar"), settings);
    String whole = Trips.write(ROOT.resolve("trips"), 15_000);
    uploaded = service.api().post(DATASETS, whole).expect(201).id();
    registered = register(ROOT.resolve("trips")).expect(201).id();
  }

  @AfterAll
  static void stop() {
    if (service != null) {
      service.close();
    }
    cluster.close();
  }

  private static Reply register(Path path) {
    return register(path, "");
  }

  private static Reply register(Path path, String more) {
    return service
        .api()
        .post(
            DATASETS
                + "?uri="
                + URLEncoder.encode(path.toUri().toString(), StandardCharsets.UTF_8)
                + more,
            "");
  }

  @TestFactory
  @Order(1)
  Stream<DynamicTest> givesTheLocalAnswer() throws IOException {
    return Trips.problems().entrySet().stream()
        .filter(problem -> problem.getKey().endsWith("*"))
        .map(
            problem ->
                dynamicTest(
                    problem.getKey(),
                    () -> {
                      assertLocalAnswer(submit(problem.getValue()), problem.getValue());
                      assertThat(cluster.executors()).hasSize(2);
                    }));
  }

  @Test
  @Order(2)
  void readsParquetFoldersAndQuotedLineEnds() throws IOException {
    byte[] parquet = Files.readAllBytes(SAMPLES.resolve("pandas/sales.parquet"));
    for (String year : List.of("year=2023", "year=2024")) {
      Files.write(
          Files.createDirectories(ROOT.resolve("by year").resolve(year)).resolve("part.parquet"),
          parquet);
    }
    JsonNode twin = service.api().post(DATASETS, parquet).expect(201).json();
    JsonNode own = register(ROOT.resolve("by year")).expect(201).json();
    assertThat(own.get("rows").asInt()).isEqualTo(2 * twin.get("rows").asInt());
    for (int j = 0; j < twin.get("columns").size(); j++) {
      for (String field : List.of("name", "type")) {
        assertThat(own.get("columns").get(j).get(field))
            .isEqualTo(twin.get("columns").get(j).get(field));
      }
      assertThat(own.at("/preview/1/" + j)).isEqualTo(twin.at("/preview/1/" + j));
    }
    assertThat(own.get("columns").findValuesAsString("name")).endsWith("year");

    Path uuids =
        Files.copy(SAMPLES.resolve("parquet/duckdb-snappy.parquet"), ROOT.resolve("uuids.parquet"));
    assertThat(register(uuids).expect(422).text()).contains("UUID");

    JsonNode quoted =
        register(
                Files.writeString(
                    ROOT.resolve("quoted.csv"),
                    "n;note;m\n1,5;\"two\nlines\";2\n2,25;\"a \"\"b\"\"; c\";3\n"))
            .expect(201)
            .json();
    assertThat(quoted.get("preview").toString())
        .isEqualTo("[[1.5,\"two\\nlines\",2.0],[2.25,\"a \\\"b\\\"; c\",3.0]]");
  }

  @Test
  @Order(2)
  void readsWhatSparkWouldMisreadByItself() throws IOException {
    for (String keys : List.of("unit=1D/month=01/zip=01", "unit=1F/month=02/zip=1")) {
      Files.writeString(
          Files.createDirectories(ROOT.resolve("keys").resolve(keys)).resolve("part.csv"),
          "n,note\n3,\"two\n4,lines\"\n5,one\n");
    }
    JsonNode keyed = register(ROOT.resolve("keys")).expect(201).json();
    assertThat(keyed.get("rows").asInt()).isEqualTo(4);
    assertThat(keyed.get("preview").toString())
        .contains("\"two\\n4,lines\"")
        .containsAnyOf("\"1D\",1.0,\"01\"", "\"1F\",2.0,\"1\"");

    Path nanoseconds = Files.createDirectories(ROOT.resolve("times/n=7")).resolve("part.parquet");
    Files.copy(SAMPLES.resolve("pandas/nanoseconds.parquet"), nanoseconds);
    JsonNode times = register(ROOT.resolve("times")).expect(201).json();
    assertThat(times.at("/preview/0/0").asString()).startsWith("2024-01-31T23:30");
    assertThat(times.get("columns").findValuesAsString("type")).startsWith("date", "date");
    assertThat(times.get("warnings").toString()).contains("folders' values are used");
  }

  @ParameterizedTest
  @Order(2)
  @ValueSource(ints = {1, 2, 3})
  void aRandomTableHasItsCellsAsCsvAndAsParquet(int seed) throws IOException {
    RandomTable table = new RandomTable(seed, 5);
    String expected =
        JsonMapper.shared().writeValueAsString(table.expected()).replace("Infinity", "inf");
    for (Path file :
        List.of(
            Files.write(ROOT.resolve(seed + ".csv"), table.csv()),
            Files.write(ROOT.resolve(seed + ".parquet"), table.parquet()))) {
      assertThat(register(file).expect(201).json().get("preview"))
          .as("%s", file)
          .hasToString(expected);
    }
  }

  /** Substituted, the first name would pick the second column. The property is this test's own. */
  @Test
  @Order(2)
  void namesStayText() throws IOException {
    List<String> names =
        List.of(
            "${system:" + OWN_PROPERTY + "}", "other", "${env:SWITCHBACK_TEST_COLUMN}", "a.b `c`");
    byte[] parquet =
        ParquetBytes.of(
            names.stream().map(name -> new SchemaElement(name).setType(Type.DOUBLE)).toList(),
            List.of(List.of(1.0), List.of(2.0), List.of(3.0), List.of(4.0)),
            Map.of());
    JsonNode own =
        register(Files.write(ROOT.resolve("names.parquet"), parquet), "&text=3").expect(201).json();
    assertThat(own.get("columns").findValuesAsString("name")).isEqualTo(names);
    assertThat(own.get("preview")).hasToString("[[1.0,2.0,3.0,\"4\"]]");
  }

  @Test
  @Order(2)
  void sharedCases() throws IOException {
    Path sentinel =
        Files.copy(Shared.path("cases/files/sentinel.parquet"), ROOT.resolve("sentinel.parquet"));
    Reply marked = register(sentinel, "&missing=-999").expect(201);
    assertThat(marked.json().get("preview")).hasToString("[[1.0],[null],[3.0]]");
    JsonNode fit =
        service
            .api()
            .solve(
                """
            {"model": "variable m\\nminimize sum((dropna(t).v - m) ^ 2)", "data": {"t": {"dataset": "%s"}}}"""
                    .formatted(marked.id()));
    assertThat(fit.at("/values/m").doubleValue()).isCloseTo(2, within(1e-3));
    FileSystemUtils.copyRecursively(Shared.path("cases/files/delta"), ROOT.resolve("delta"));
    assertThat(register(ROOT.resolve("delta")).expect(422).text()).contains("Delta Lake");
  }

  @Test
  @Order(3)
  void survivesAKilledExecutor() throws IOException {
    String problem = sweep(4);
    String job = submitAndAwaitPasses(problem);
    ProcessHandle executor = cluster.executors().get(0);
    executor.destroyForcibly();
    assertThat(job(job).path("state").asString()).isEqualTo("RUNNING");
    assertLocalAnswer(job, problem);
    assertThat(executor.isAlive()).isFalse();
  }

  @Test
  @Order(4)
  void cancellingLeavesNoApplication() throws IOException {
    String job = submitAndAwaitPasses(sweep(100));
    assertThat(cluster.state().required("activeapps")).hasSize(1);
    assertThat(service.api().post(JOBS + "/" + job + "/cancel", "").status()).isBetween(200, 202);
    await().atMost(PATIENCE).until(() -> job(job).path("state").asString().equals("CANCELLED"));
    cluster.awaitIdle();
    await().atMost(PATIENCE).until(() -> drivers().isEmpty());
  }

  @Test
  @Order(5)
  void aKilledServiceLeavesNoApplicationAndItsJobRunsAgain() throws IOException {
    String problem = sweep(4);
    String job = submitAndAwaitPasses(problem);
    List<ProcessHandle> drivers = drivers();
    assertThat(drivers).hasSize(1);
    service.kill();
    cluster.awaitIdle();
    await().atMost(PATIENCE).until(() -> drivers.get(0).info().command().isEmpty());

    service = ServiceProcess.ofJar(Path.of("target/switchback.jar"), settings);
    assertLocalAnswer(job, problem);
    assertThat(passes()).as("the passes since the restart").isPositive();
  }

  /** A job that lasts: a quantile fit for each of so many caps. */
  private static String sweep(int runs) throws IOException {
    ObjectNode request =
        (ObjectNode)
            JsonMapper.shared()
                .readTree(
                    Trips.problems()
                        .get("quantile from formulas *")
                        .replace("2.5", "cap")
                        .replace("let X", "parameter cap\\nlet X"));
    request
        .putObject("sweep")
        .putPOJO("cap", IntStream.range(0, runs).mapToDouble(k -> 2.5 - 0.1 * k).toArray());
    return request.toString();
  }

  private static String submit(String problem) {
    return service.api().post(JOBS, problem.replace("ID", registered)).id();
  }

  /** Returns once the job has cached its rows and is making passes over them. */
  private static String submitAndAwaitPasses(String problem) {
    double before = passes();
    String job = submit(problem);
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> passes() >= before + 3);
    return job;
  }

  private static double passes() {
    return Trips.counter(service.api(), "switchback_spark_passes_total{over=\"blocks\"}");
  }

  /** The service's other children are the helper processes of HiGHS. */
  private static List<ProcessHandle> drivers() {
    return ProcessHandle.of(service.pid())
        .orElseThrow()
        .children()
        .filter(child -> !child.info().commandLine().orElse("").contains("HelperMain"))
        .toList();
  }

  private static JsonNode job(String id) {
    return service.api().get(JOBS + "/" + id).expect(200).json();
  }

  private static void assertLocalAnswer(String id, String problem) {
    await()
        .atMost(PATIENCE)
        .until(() -> !job(id).path("state").asString().matches("QUEUED|RUNNING"));
    assertThat(job(id).path("state").asString()).as(service::log).isEqualTo("FINISHED");
    JsonNode remote = service.api().get(JOBS + "/" + id + "/result").expect(200).json();
    JsonNode local = service.api().solve(problem.replace("ID", uploaded));
    assertThat(remote.path("status").asString()).isEqualTo("OPTIMAL");
    if (local.has("runs")) {
      IntStream.range(0, local.get("runs").size())
          .forEach(
              k -> Trips.assertSameAnswer(remote.get("runs").get(k), local.get("runs").get(k)));
    } else {
      Trips.assertSameAnswer(remote, local);
    }
  }
}
