package dev.switchback.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.TestService;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Registered tables over HTTP, with everything but Spark itself. The twin of each is an upload. */
class RegisteredTableTest {
  private static final Path ROOT = Database.temporaryDirectory();
  private static final String DATASETS = "/api/v1/datasets";

  private static TestService service;
  private static LoopCluster cluster;
  private static Api api;
  private static String registered;
  private static String uploaded;

  @BeforeAll
  static void start() throws IOException {
    service =
        TestService.start(
            Database.SQLITE.newStore(),
            "spring.main.sources=" + LoopCluster.class.getName(),
            "switchback.api-keys=ann:a,bob:b,cy:c",
            "switchback.spark.master=unused",
            "switchback.spark.kept-rows=400",
            "switchback.spark.roots=ann=file://%1$s/ann,bob=%1$s/bob,%1$s".formatted(ROOT));
    cluster = service.bean(LoopCluster.class);
    api = service.api().withKey("a");
    uploaded = api.post(DATASETS, Trips.write(ROOT.resolve("ann/trips"), 6000)).expect(201).id();
    registered = register(ROOT + "/ann/trips", "").expect(201).id();
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static Reply register(String uri, String more) {
    return api.post(DATASETS + "?uri=" + URLEncoder.encode(uri, StandardCharsets.UTF_8) + more, "");
  }

  private static String file(String name, String content) throws IOException {
    Path path = ROOT.resolve("ann").resolve(name);
    Files.createDirectories(path.getParent());
    return Files.writeString(path, content).toString();
  }

  private static Stream<DynamicTest> twins(boolean first) throws IOException {
    return Trips.problems().entrySet().stream()
        .filter(problem -> problem.getKey().endsWith("*") == first)
        .map(
            problem ->
                dynamicTest(
                    problem.getKey(),
                    () -> {
                      int before = cluster.passes.get();
                      JsonNode remote = api.solve(problem.getValue().replace("ID", registered));
                      Trips.assertSameAnswer(
                          remote, api.solve(problem.getValue().replace("ID", uploaded)));
                      assertThat(cluster.passes.get() - before).isBetween(1, 30);
                      await().until(cluster.cached::isEmpty);
                    }));
  }

  @TestFactory
  Stream<DynamicTest> theUsualFitsGiveAnUploadsAnswer() throws IOException {
    return twins(true);
  }

  @TestFactory
  @Tag("slow")
  Stream<DynamicTest> everyTermAndReductionGivesAnUploadsAnswer() throws IOException {
    return twins(false);
  }

  @Test
  void isDescribedAsAnUploadIs() {
    JsonNode own = api.get(DATASETS + "/" + registered).json();
    JsonNode twin = api.get(DATASETS + "/" + uploaded).json();
    assertThat(own.get("rows")).isEqualTo(twin.get("rows"));
    assertThat(own.get("preview")).isEqualTo(twin.get("preview"));
    for (String field : List.of("name", "type", "missing")) {
      assertThat(own.get("columns").findValues(field))
          .isEqualTo(twin.get("columns").findValues(field));
    }
    assertThat(own.at("/columns/3/levels")).isEqualTo(twin.at("/columns/3/levels"));
  }

  @Test
  void refusesWhatLiesOutsideTheTenantsRoots() throws IOException {
    Path other =
        Files.writeString(
            Files.createDirectories(ROOT.resolve("bob")).resolve("own.csv"), "a\n1\n");
    Files.writeString(Files.createDirectories(ROOT.resolve("annex")).resolve("near.csv"), "a\n1\n");
    Files.createSymbolicLink(ROOT.resolve("ann/link"), other.getParent());
    Files.createSymbolicLink(
        Path.of(file("mixed/plain.csv", "a\n1\n")).resolveSibling("linked.csv"), other);
    Map.of(
            "/bob/own.csv",
            "outside",
            "/annex",
            "outside",
            "/ann/../bob",
            "..",
            "/ann/%2e%2e/bob",
            "..",
            "/ann/*",
            "pattern",
            "/ann/{trips,x}",
            "pattern",
            "/ann/link/own.csv",
            "link",
            "/ann/link/absent.csv",
            "link",
            "/ann/mixed",
            "link",
            "/ann/absent",
            "no file")
        .forEach(
            (path, reason) ->
                assertThat(register("file://" + ROOT + path, "").expect(422).text())
                    .as(path)
                    .contains(reason));
    service.api().withKey("b").post(DATASETS + "?uri=" + other, "").expect(201);
    assertThat(service.api().withKey("c").post(DATASETS + "?uri=" + other, "").expect(422).text())
        .contains("roots=cy=");
  }

  @Test
  void aRegisteredTableBelongsToItsTenantAlone() throws IOException {
    service.api().post(DATASETS + "?uri=" + ROOT + "/ann/trips", "").expect(401);
    Api bob = service.api().withKey("b");
    bob.get(DATASETS + "/" + registered).expect(404);
    bob.delete(DATASETS + "/" + registered).expect(404);
    for (String name : List.of("quantile from JSON *", "quantile from formulas *")) {
      String problem = Trips.problems().get(name);
      for (String path : List.of("/api/v1/jobs", "/api/v1/problems/validate")) {
        assertThat(bob.post(path, problem.replace("ID", registered)).expect(422).text())
            .isEqualTo(
                bob.post(path, problem.replace("ID", "none")).text().replace("none", registered));
      }
    }
  }

  @Test
  void saysHowToSetSparkUp() {
    assertThat(TestService.shared().api().post(DATASETS + "?uri=" + ROOT, "").expect(422).text())
        .contains("-Pspark", "switchback.spark.master");
  }

  @Test
  void refusesFilesThatItWouldMisread() throws IOException {
    file("swapped/1.csv", "a,b\n1,2\n");
    file("swapped/2.csv", "b,a\n2,1\n");
    assertThat(register(ROOT + "/ann/swapped", "").expect(422).text()).contains("same header");
    file("late/1.csv", "a,b\n1,2\n3,4\n");
    file("late/2.csv", "a,b\nlost,lost\n");
    assertThat(register(ROOT + "/ann/late", "").expect(422).text()).contains("lost");
    assertThat(
            register(ROOT + "/ann/late", "&missing=lost")
                .expect(201)
                .json()
                .at("/columns/1/missing")
                .asInt())
        .isEqualTo(1);
    assertThat(
            register(file("totals.csv", "item,n\nx,1\ny,2\nz,4\nTotal,7\n"), "").expect(422).text())
        .contains("totals");
    register(file("titled.csv", "Sales in 2024\n\na,b,c\n1,2,3\n4,5,6\n"), "").expect(422);
    register(ROOT + "/ann/trips", "&skip=2").expect(400);
    api.post(DATASETS + "?uri=" + ROOT + "/ann/trips", "a\n1\n").expect(400);
  }

  @ParameterizedTest
  @CsvSource({"Summe, 422", "Mean, 422", "合計, 422", "Median, 201"})
  void aRowOfTotalsIsNeverDataUnnoticed(String label, int status) throws IOException {
    String folder =
        Path.of(file("sums" + status + "/1.csv", "item,n\nx,1\ny,2\n")).getParent().toString();
    file("sums" + status + "/2.csv", "item,n\nz,4\n" + label + ",7\n");
    assertThat(register(folder, "").expect(status).text()).contains("has the cell \\\"" + label);
    assertThat(register(folder, "&totals=false").expect(201).json().path("warnings")).isEmpty();
  }

  @Test
  void allTheFilesSettleAColumnAsAnUploadsRowsDo() throws IOException {
    String head = "day,fare,code,n\n";
    String first = "01/02/2024,$5,10,1\n02/02/2024,$6,11,-999.0\n";
    String second = "13/02/2024,$7.5,B7,lost\n";
    file("settled/1.csv", head + first);
    file("settled/2.csv", head + second);
    JsonNode own = register(ROOT + "/ann/settled", "&missing=-999").expect(201).json();
    JsonNode twin = api.post(DATASETS + "?missing=-999", head + first + second).expect(201).json();
    assertThat(own.get("preview"))
        .hasToString("[[\"2024-02-01\",5.0,\"10\",1.0],[\"2024-02-02\",6.0,\"11\",null]]");
    for (String field : List.of("type", "missing")) {
      assertThat(own.get("columns").findValues(field))
          .isEqualTo(twin.get("columns").findValues(field));
    }
    assertThat(register(ROOT + "/ann/settled", "&date=fare").expect(422).text()).contains("$5");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta Lake",
    "_spark_metadata/0, _spark_metadata",
    "metadata/v1.metadata.json, Iceberg"
  })
  void refusesAFolderWhoseLogChoosesTheFiles(String log, String kind) throws IOException {
    String lake = "lake" + kind.length();
    file(lake + "/table/" + log, "{}");
    String one = file(lake + "/table/data/1.csv", "a,b\n1,2\n");
    for (String part : List.of("", "/table", "/table/data")) {
      assertThat(register(ROOT + "/ann/" + lake + part, "").expect(422).text()).contains(kind);
    }
    register(one, "").expect(201);
  }

  @Test
  void refusesWhatTheFirstFileDidNotShow() throws IOException {
    file("marks/1.csv", "a;b\n1;12\n2;13\n");
    file("marks/2.csv", "a;b\n3;12,500\n");
    assertThat(register(ROOT + "/ann/marks", "").expect(422).text()).contains("12,500", "decimal=");
    register(ROOT + "/ann/marks", "&decimal=comma").expect(201);
    file("points/1.csv", "a;b\n1;12\n2;13\n");
    file("points/2.csv", "a;b\n3;12.500\n");
    assertThat(register(ROOT + "/ann/points", "").expect(422).text())
        .contains("12.500", "decimal=");
    file("points/3.csv", "a;b\n0.25;1\n");
    register(ROOT + "/ann/points", "").expect(201);

    file("towns/1.csv", "n,town\n1,Bern\n2,Basel\n");
    Files.writeString(
        ROOT.resolve("ann/towns/2.csv"), "n,town\n3,Zürich\n", StandardCharsets.ISO_8859_1);
    assertThat(register(ROOT + "/ann/towns", "").expect(422).text()).contains("encoding=");

    file("depths/1.csv", "a,b\n1,2\n");
    file("depths/year=2024/1.csv", "a,b\n3,4\n");
    assertThat(register(ROOT + "/ann/depths", "").expect(422).text()).contains("same keys");
  }

  @Test
  void deletingLeavesTheFiles() throws IOException {
    String path = file("kept.csv", "a,b\n1,2\n");
    api.delete(DATASETS + "/" + register(path, "").expect(201).id()).expect(204);
    assertThat(Path.of(path)).hasContent("a,b\n1,2\n");
  }

  @Test
  void claimsNothingOfFilesThatChange() throws IOException {
    Trips.write(ROOT.resolve("ann/changing"), 900);
    String problem =
        Trips.problems()
            .get("quantile from JSON *")
            .replace("ID", register(ROOT + "/ann/changing", "").expect(201).id());
    cluster.afterPass =
        () ->
            assertThatNoException()
                .isThrownBy(() -> file("changing/more.csv", Trips.HEADER + "\n"));
    try {
      JsonNode job = api.post("/api/v1/jobs?wait=60", problem).json();
      assertThat(job.path("state").asString()).isEqualTo("FAILED");
      assertThat(job.toString()).contains("have changed").doesNotContain("OPTIMAL");
      assertThat(job.findValues("lowerBound")).allMatch(JsonNode::isNull);
      assertThat(job.hasNonNull("result")).isFalse();
    } finally {
      cluster.afterPass = () -> {};
    }
    assertThat(api.post("/api/v1/jobs", problem).expect(422).text()).contains("have changed");
  }

  @Test
  void aLimitEndsTheJobWithoutAClaim() {
    String problem =
        Trips.expand(
            "{\"objective\": [{\"type\": \"absolute\", $FIT}], \"limits\": {\"iterations\": 1}}");
    JsonNode result = api.solve(problem.replace("ID", registered));
    assertThat(result.path("status").asString()).isEqualTo("LIMIT_REACHED");
    assertThat(result.required("objective").asDouble())
        .isGreaterThan(result.required("lowerBound").asDouble());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
      {"objective": [{"type": "squared", $FIT}], "method": {"type": "adaptive"}} | thousands of steps
      {"constraints": [{"type": "linear", "A": $X, "atMost": 1}]} | convex constraint
      {"objective": [{"type": "squared", "A": [[1]], "b": @y}]} | meet only themselves
      {"objective": [{"type": "squared", "A": $X, "b": {"dataset": "ID", "column": "y", "where": {"zone": "east"}}}]} | meet only themselves
      {"objective": [{"type": "squared", "A": $X, "b": @gappy}]} | has no value in
      {"objective": [{"type": "squared", $FIT, "rowWeights": @a}]} | at least 0
      {"objective": [{"type": "logistic", "A": $X, "y": @label}]} | positive
      minimize sum(abs(t.y[:10] - m)) | neither an order
      minimize sum(abs(cumsum(t.y) - m)) | cannot run on Spark
      minimize sum(abs(abs(t.y - m) - 1)) | cannot run on Spark
      minimize sum(t.a * abs(t.y - m)) | cannot run on Spark
      minimize sum(-abs(t.y - m)) | negative sign
      minimize sum(abs(t.y[t.a > 0] - t.c * m)) | different rows
      minimize sum(abs(t.gappy - m)) | dropna
      minimize sum(abs(t.y[t.zone == "nort"] - m)) | north
      minimize sum(abs(t.y - [1, 2] * m)) | only a scalar
      subject to t.y <= m | max(a - b)
      """)
  void refusesWhatCannotRunAndSaysWhy(String problem, String reason) {
    String request =
        problem.startsWith("{") ? Trips.expand(problem) : Trips.formulas("variable m\n" + problem);
    assertThat(api.post("/api/v1/jobs", request.replace("ID", registered)).expect(422).text())
        .contains(reason);
  }
}
