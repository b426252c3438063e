package dev.switchback.store;

import dev.switchback.Database;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.zip.GZIPInputStream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** A working copy of the store that a release wrote, at that release's schema. */
final class ReleasedStore {
  private ReleasedStore() {}

  /** The setting that opens it. */
  static String copy(Path release, Database database) throws IOException {
    Path file = Database.temporaryDirectory().resolve("switchback.db");
    try (InputStream packed =
        new GZIPInputStream(Files.newInputStream(release.resolve(SampleStore.DATABASE)))) {
      Files.copy(packed, file);
    }
    if (database == Database.SQLITE) {
      return "switchback.data-dir=" + file.getParent();
    }
    String store = database.newStore();
    transfer(
        new DriverManagerDataSource("jdbc:sqlite:" + file),
        new DriverManagerDataSource(store.split("=", 2)[1]));
    return store;
  }

  /** A release runs the same SQL on both databases, so the same rows are its PostgreSQL store. */
  private static void transfer(DataSource sqlite, DataSource postgres) {
    JdbcTemplate from = new JdbcTemplate(sqlite);
    JdbcTemplate to = new JdbcTemplate(postgres);
    String schema =
        from.queryForObject(
            "SELECT MAX(CAST(version AS INTEGER)) FROM flyway_schema_history", String.class);
    Flyway.configure()
        .dataSource(postgres)
        .placeholderReplacement(false)
        .target(schema)
        .load()
        .migrate();
    // In the order of their creation, which is that of their foreign keys.
    for (String table :
        from.queryForList(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'flyway%' ORDER BY rowid",
            String.class)) {
      from.query("SELECT * FROM " + table, (ResultSet row) -> insert(to, table, row));
    }
  }

  private static void insert(JdbcTemplate to, String table, ResultSet row) throws SQLException {
    ResultSetMetaData columns = row.getMetaData();
    Object[] values = new Object[columns.getColumnCount()];
    for (int j = 1; j <= values.length; j++) {
      values[j - 1] =
          columns.getColumnTypeName(j).equals("BOOLEAN") ? row.getBoolean(j) : row.getObject(j);
    }
    to.update(
        "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(values.length - 1) + ")", values);
  }
}
