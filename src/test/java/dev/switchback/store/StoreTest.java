package dev.switchback.store;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.assertSolvesSmall;
import static dev.switchback.SampleJobs.endlessOn;
import static dev.switchback.SampleJobs.start;
import static dev.switchback.SampleJobs.state;
import static dev.switchback.SampleJobs.submit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.TestService;
import dev.switchback.dataset.DatasetAccess;
import dev.switchback.web.Tenant;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;

class StoreTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  @Test
  void idsSortByAge() {
    assertThat(Stream.generate(Ids::next).limit(20_000).toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void embeddedCommitsReachTheDisk() {
    JdbcClient sql = TestService.shared().bean(JdbcClient.class);
    int full = 2;
    assertThat(sql.sql("PRAGMA synchronous").query(Integer.class).single()).isEqualTo(full);
  }

  @Test
  void deletingGivesTheSpaceBack() {
    Path directory = Database.temporaryDirectory();
    File file = directory.resolve("switchback.db").toFile();
    try (TestService service = TestService.start("switchback.data-dir=" + directory)) {
      String job = submit(service.api(), SMALL + " ".repeat(8 << 20));
      await().atMost(MINUTE).until(() -> file.length() > 8 << 20);
      service.api().delete(job).expect(204);
      await().atMost(MINUTE).until(() -> file.length() < 1 << 20);
    }
  }

  @Test
  void aFormThatWasCutOffLeavesNoDataset() throws IOException {
    String store = Database.SQLITE.newStore();
    String path;
    try (TestService first = TestService.start(store)) {
      InputStream file = new ByteArrayInputStream("a\n1\n".getBytes(UTF_8));
      path =
          "/api/v1/datasets/"
              + first.bean(DatasetAccess.class).upload(new Tenant("default"), file, "part");
      first.api().get(path).expect(200);
      assertThat(first.api().get("/api/v1/datasets").json().path("items")).isEmpty();
    }
    try (TestService second = TestService.start(store)) {
      second.api().get(path).expect(404);
    }
  }

  /** Past its page limit, SQLite fails with the same code as on a full disk. */
  @Test
  void aFullDiskIsAClearErrorAndHarmsNothing() {
    String limit = "spring.datasource.hikari.connection-init-sql=PRAGMA max_page_count=200";
    try (TestService service = TestService.start(Database.SQLITE.newStore(), limit)) {
      Api api = service.api();
      Reply before = api.post(JOBS + "?wait=60", SMALL).expect(200);
      String table =
          new Random(1)
              .doubles(200_000)
              .mapToObj(Double::toString)
              .collect(Collectors.joining("\n"));
      assertThat(api.post(JOBS, SMALL + " ".repeat(1_000_000)).expect(507).text())
          .contains("disk is full");
      api.post("/api/v1/datasets", table).expect(507);

      assertThat(api.get(before.header("Location")).json()).isEqualTo(before.json());
      assertThat(api.get(JOBS).json().path("items")).hasSize(1);
      assertThat(api.get("/api/v1/datasets").json().path("items")).isEmpty();
      assertSolvesSmall(api);
      assertThat(
              service
                  .bean(JdbcClient.class)
                  .sql("PRAGMA integrity_check")
                  .query(String.class)
                  .single())
          .isEqualTo("ok");
    }
  }

  @Test
  void aConnectionLostInItsCommitIsAnOutage() {
    TestService service = TestService.shared(Database.POSTGRESQL);
    JdbcClient sql = service.bean(JdbcClient.class);
    JdbcClient other = JdbcClient.create(service.bean(Bookkeeping.class).dataSource());
    Consumer<TransactionStatus> loseTheConnection =
        transaction ->
            other
                .sql("SELECT pg_terminate_backend(?, 60000)")
                .param(sql.sql("SELECT pg_backend_pid()").query(Integer.class).single())
                .query()
                .singleValue();

    Throwable failure =
        catchThrowable(
            () -> service.bean(TransactionTemplate.class).executeWithoutResult(loseTheConnection));

    assertThat(Outage.behind(failure)).contains(Outage.UNAVAILABLE);
  }

  @ParameterizedTest
  @EnumSource
  void retentionDeletesWhatHasEndedAndNothingInUse(Database database) {
    try (TestService service =
        TestService.start(database.newStore(), "switchback.retention=2s", "switchback.workers=2")) {
      Api api = service.api();
      String used = api.post("/api/v1/datasets", "a,b\n0,0\n4,0\n0,3\n").expect(201).id();
      String running = start(api, endlessOn(used));
      List<String> idle =
          List.of(
              api.post(JOBS + "?wait=60", SMALL).expect(200).header("Location"),
              "/api/v1/datasets/" + api.post("/api/v1/datasets", "a\n1\n").expect(201).id(),
              "/api/v1/studies/" + api.post("/api/v1/studies", SMALL).expect(201).id());
      await()
          .atMost(MINUTE)
          .until(() -> idle.stream().allMatch(path -> api.get(path).status() == 404));
      assertThat(state(api, running)).isEqualTo("RUNNING");
      api.get("/api/v1/datasets/" + used).expect(200);
    }
  }
}
