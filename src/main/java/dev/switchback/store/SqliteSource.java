package dev.switchback.store;

import java.sql.SQLException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.sqlite.BusyHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteDataSource;

/** SQLite connections that write ahead to a log, so that readers never wait for the writer. */
final class SqliteSource extends SQLiteDataSource {
  private static final int LOG_BYTES = 64 << 20;

  SqliteSource(String url, SQLiteConfig.SynchronousMode durability) {
    setUrl(url);
    SQLiteConfig config = getConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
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
    return connection;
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
