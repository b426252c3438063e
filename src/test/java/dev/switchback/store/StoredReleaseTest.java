package dev.switchback.store;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.assertIsSmallOptimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.json.JSONException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Opens the store that each release wrote. A later release may add fields, and change none. */
class StoredReleaseTest {
  private static final Path STORES = Path.of("src", "test", "resources", "stores");

  static Stream<Arguments> releases() throws IOException {
    String release = System.getProperty("store.write");
    if (release != null) {
      SampleStore.write(STORES.resolve(release));
    }
    return Stream.of(STORES.toFile().listFiles(File::isDirectory))
        .map(File::toPath)
        .sorted()
        .flatMap(each -> Stream.of(Database.values()).map(on -> Arguments.of(each, on)));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everythingIsStillThereAndGoesOn(Path release, Database database) throws Exception {
    JsonNode record = JsonMapper.shared().readTree(release.resolve(SampleStore.RECORD));
    try (TestService service =
        TestService.start(
            ReleasedStore.copy(release, database), SampleStore.KEYS, "switchback.workers=1")) {
      Api api = SampleStore.client(service);
      for (var answer : record.required("answers").properties()) {
        JSONAssert.assertEquals(
            answer.getKey(),
            answer.getValue().toString(),
            api.get(answer.getKey()).expect(200).text(),
            JSONCompareMode.STRICT_ORDER);
      }
      if (record.has("interrupted")) {
        assertSavedWorkCounts(api, record.get("interrupted"));
      }
      if (record.has("registered")) {
        String problem =
            """
            {"objective": [{"type": "distance", "points": {"dataset": %s, "except": ["opened"]}}]}"""
                .formatted(record.get("registered"));
        assertThat(api.post(JOBS, problem).expect(422).text()).contains("needs Spark");
      }
      if (record.has("saved")) {
        // Two units at 1, and three at 3.
        JsonNode result = api.post(record.get("saved").asString() + "/solve", "{}").json();
        assertThat(result.path("objective").asDouble()).isCloseTo(11, within(1e-6));
      }
      assertJobsGoOn(api, record);
      assertStudiesGoOn(api, record);
      assertALaterSchemaIsRefused(service);
    }
  }

  /** The sweep takes the only worker, so the job's result can come from its checkpoint alone. */
  private static void assertSavedWorkCounts(Api api, JsonNode interrupted) throws JSONException {
    String job = interrupted.required("job").asString();
    String sweep = interrupted.required("sweep").asString();
    SampleJobs.awaitJob(api, sweep, each -> each.hasNonNull("progress"));
    assertThat(SampleJobs.state(api, job)).isEqualTo("QUEUED");
    SampleJobs.assertNoWorse(
        SampleJobs.cancel(api, job).path("result"), interrupted.required("progress"));

    JsonNode runs = SampleJobs.cancel(api, sweep).at("/result/runs");
    for (int k = 0; k < interrupted.required("runs").size(); k++) {
      JSONAssert.assertEquals(
          interrupted.get("runs").get(k).toString(),
          runs.get(k).toString(),
          JSONCompareMode.STRICT_ORDER);
    }
  }

  private static void assertJobsGoOn(Api api, JsonNode record) {
    String finished = record.required("finished").asString();
    assertThat(api.with("Idempotency-Key", "first").post(JOBS, SMALL).header("Location"))
        .isEqualTo(finished);
    assertThat(api.with("Accept", "text/csv").get(finished + "/result").expect(200).text())
        .contains("east,");
    assertThat(record.required("queued"))
        .isNotEmpty()
        .allSatisfy(
            job ->
                assertIsSmallOptimum(api.get(job.asString() + "?wait=60").json().path("result")));
  }

  private static void assertStudiesGoOn(Api api, JsonNode record) {
    String online = record.required("online").asString();
    assertThat(SampleStore.play(api, online, 3, 0, 1)).isEqualTo(api.get(online).json());
    assertThat(SampleStore.play(api, online, 4, 0, 1).at("/x/0").asDouble())
        .isCloseTo(-0.4, within(1e-12));

    JsonNode level =
        Stream.generate(
                () -> SampleStore.playDistanceToThree(api, record.required("level").asString()))
            .limit(100)
            .filter(study -> study.path("finished").asBoolean())
            .findFirst()
            .orElseThrow();
    assertThat(level.at("/result/objective").asDouble()).isCloseTo(1, within(1e-5));
  }

  private static void assertALaterSchemaIsRefused(TestService service) {
    service
        .bean(JdbcClient.class)
        .sql(
            """
            INSERT INTO flyway_schema_history
              (installed_rank, version, description, type, script, installed_by, execution_time, success)
            VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', '', 0, TRUE)""")
        .update();
    assertThatThrownBy(service.bean(Flyway.class)::migrate).hasMessageContaining("999");
  }
}
