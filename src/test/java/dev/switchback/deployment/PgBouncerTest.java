package dev.switchback.deployment;

import static dev.switchback.SampleJobs.assertSolvesSmall;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Database;
import dev.switchback.TestService;
import dev.switchback.Traffic;
import java.io.IOException;
import java.net.URI;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

@Tag("slow")
class PgBouncerTest {
  @Test
  void everythingWorksInTransactionMode() throws IOException {
    String direct = Database.POSTGRESQL.newStore().split("=", 2)[1];
    int port = URI.create(direct.substring("jdbc:".length())).getPort();
    try (Daemon pooler = Daemon.pgBouncer(port)) {
      String pooled = direct.replaceFirst("//[^/]+/", "//127.0.0.1:" + pooler.port() + "/");
      try (TestService service = TestService.start("spring.datasource.url=" + pooled)) {
        Traffic traffic = new Traffic(service.api());
        IntStream.range(0, 20).parallel().forEach(each -> assertSolvesSmall(service.api()));
        traffic.stop();
        traffic.assertNothingLostOrDoubled(service.api());
        // A lock left in one of the pooler's sessions would block the next replica's start.
        assertThat(
                JdbcClient.create(new DriverManagerDataSource(direct))
                    .sql("SELECT COUNT(*) FROM pg_locks WHERE locktype = 'advisory'")
                    .query(Integer.class)
                    .single())
            .isZero();
      }
    }
  }
}
