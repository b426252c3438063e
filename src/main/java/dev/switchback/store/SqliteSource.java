package dev.switchback.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.sqlite.BusyHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteDataSource;

/** SQLite connections that write ahead to a log, so that readers never wait for the writer. */
final class SqliteSource extends SQLiteDataSource {
  private static final int LOG_BYTES = 4 << 20;

  /** A commit copies the log back only at so many pages. Until then that is left to a chore. */
  private static final int LONGEST_LOG = 4096;

  SqliteSource(String url, SQLiteConfig.SynchronousMode durability) {
    setUrl(url);
    SQLiteConfig config = getConfig();
    config.setJournalSizeLimit(LOG_BYTES);
    config.setSynchronous(durability);
    config.enforceForeignKeys(true);
    config.setGetGeneratedKeys(false);
  }

  @Override
  public SQLiteConnection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    SQLiteConnection connection = new SqliteConnection(getUrl(), getConfig().toProperties());
    BusyHandler.setHandler(connection, new ShortPauses());
    try (Statement statement = connection.createStatement()) {
      // Only an empty file can be told to shrink after deletions, and a log makes it not empty.
      if (isEmpty(statement)) {
        statement.execute("PRAGMA auto_vacuum = FULL");
      }
      statement.execute("PRAGMA journal_mode = WAL");
      statement.execute("PRAGMA wal_autocheckpoint = " + LONGEST_LOG);
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
    return connection;
  }

  private static boolean isEmpty(Statement statement) throws SQLException {
    try (ResultSet pages = statement.executeQuery("PRAGMA page_count")) {
      return pages.next() && pages.getLong(1) == 0;
    }
  }

  /** Waits about a minute for the one writer. SQLite's own pauses grow to 100 ms. */
  private static final class ShortPauses extends BusyHandler {
    @Override
    protected int callback(int tries) {
      LockSupport.parkNanos(tries < 200 ? 100_000 : 1_000_000);
      return tries < 60_000 ? 1 : 0;
    }
  }
}
