package dev.switchback.store;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig.SynchronousMode;

/** Connections to SQLite, with the lock that makes this process the store's only service. */
final class EmbeddedPool extends HikariDataSource {
  private final @Nullable StoreLock lock;

  EmbeddedPool(String url) throws IOException, SQLException {
    SqliteSource source = new SqliteSource(url, SynchronousMode.FULL);
    setDataSource(source);
    String file = fileOf(source);
    lock = file.isEmpty() ? null : StoreLock.of(Path.of(file));
  }

  /** The file that the URL leads to, which this creates. Empty for a database in memory. */
  private static String fileOf(SqliteSource source) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement();
        ResultSet main = statement.executeQuery("PRAGMA database_list")) {
      return main.next() ? main.getString("file") : "";
    }
  }

  @Override
  public void close() {
    try (lock) {
      super.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
