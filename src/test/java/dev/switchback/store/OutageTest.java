package dev.switchback.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.switchback.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class OutageTest {
  private static Optional<Outage> ofState(String state) {
    return Outage.behind(new RuntimeException(new SQLException("", state)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "08006", "08P01", "25006", "25P03", "25P04", "28P01", "3D000", "40001", "40P01", "53200",
        "53300", "55P03", "57014", "57P01", "58030", "72000"
      })
  void theServersConditionIsAnOutage(String state) {
    assertThat(ofState(state)).contains(Outage.UNAVAILABLE);
  }

  /** To repeat these would not help, and a worker would do so for ever. */
  @ParameterizedTest
  @ValueSource(
      strings = {"0A000", "22001", "23505", "25P02", "42501", "42P01", "54000", "55000", "XX001"})
  void aFaultOfTheStatementOrTheDataIsNot(String state) {
    assertThat(ofState(state)).isEmpty();
  }

  @Test
  void anEmbeddedStoreThatIsReadOnlyIsAnOutage() {
    String url = "jdbc:sqlite:" + Database.temporaryDirectory().resolve("store.db").toUri();
    new JdbcTemplate(new DriverManagerDataSource(url)).execute("CREATE TABLE t (x)");
    JdbcTemplate reader = new JdbcTemplate(new DriverManagerDataSource(url + "?open_mode=1"));
    assertThat(Outage.behind(catchThrowable(() -> reader.update("DELETE FROM t WHERE 1 = 0"))))
        .contains(Outage.UNAVAILABLE);
  }

  @Test
  void anEmbeddedStoreHasOneServiceAtATime() throws IOException, SQLException {
    Path folder = Database.temporaryDirectory();
    Path link = Files.createSymbolicLink(Database.temporaryDirectory().resolve("link"), folder);
    String other = "jdbc:sqlite:" + link.resolve("store.db");
    try (EmbeddedPool first = new EmbeddedPool("jdbc:sqlite:" + folder.resolve("store.db"))) {
      assertThatThrownBy(() -> new EmbeddedPool(other)).hasMessageContaining("Another service");
    }
    new EmbeddedPool(other).close();
  }
}
