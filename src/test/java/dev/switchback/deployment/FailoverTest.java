package dev.switchback.deployment;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.assertSolvesSmall;
import static dev.switchback.SampleJobs.lasting;
import static dev.switchback.SampleJobs.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.Api;
import dev.switchback.Postgres;
import dev.switchback.ServiceProcess;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

/** A PostgreSQL server that turns read-only and then goes away, under a service's own process. */
@Tag("slow")
class FailoverTest {
  private static final String READINESS = "/actuator/health/readiness";
  private static final Duration MINUTE = Duration.ofMinutes(1);

  @Test
  void eachOutageIsOneLineAndCostsNoJobAnything() {
    try (Postgres postgres = new Postgres()) {
      String url = postgres.newDatabase();
      JdbcTemplate admin = new JdbcTemplate(new DriverManagerDataSource(url));
      try (ServiceProcess service =
          new ServiceProcess(
              "spring.datasource.url=" + url,
              "spring.datasource.hikari.connection-timeout=1000",
              "switchback.workers=2",
              "switchback.max-crashes=1")) {
        // Longer than the silence after which a worker counts as dead.
        survive(
            service,
            Duration.ofSeconds(7),
            () -> readOnly(admin, true),
            () -> readOnly(admin, false));
        survive(service, Duration.ZERO, postgres::close, postgres::start);
        assertThat(
                service.log().lines().filter(line -> line.matches(".* (WARN|ERROR) .*|\\s+at .*")))
            .hasSize(2)
            .allMatch(line -> line.contains("The store is unavailable"))
            .first()
            .asString()
            .contains("read-only");
      }
    }
  }

  private static void readOnly(JdbcTemplate admin, boolean on) {
    admin.execute("ALTER SYSTEM SET default_transaction_read_only = " + on);
    admin.execute("SELECT pg_reload_conf()");
  }

  private static void survive(
      ServiceProcess service, Duration length, Runnable fail, Runnable recover) {
    Api api = service.api();
    int logged = service.log().length();
    // This job ends while its result cannot be stored.
    String brief = start(api, lasting(1.5));
    fail.run();
    await().atMost(MINUTE).until(() -> api.get(READINESS).status() == 503);
    await()
        .during(length)
        .atMost(MINUTE)
        .pollInterval(Duration.ofMillis(300))
        .until(() -> api.post(JOBS, SMALL).status() == 503);
    api.post("/api/v1/datasets", "a\n1\n").expect(503);
    api.get("/actuator/health/liveness").expect(200);
    api.get("/actuator/prometheus").expect(200);

    recover.run();
    await()
        .atMost(MINUTE)
        .until(() -> service.log().substring(logged).contains("The store is back"));
    api.get(READINESS).expect(200);
    JsonNode job = api.get(brief + "?wait=60").json();
    assertThat(job.at("/result/limit").asString()).as(job::toString).isEqualTo("TIME");
    assertThat(job.path("attempts").asInt()).isEqualTo(1);
    assertSolvesSmall(api);
  }
}
