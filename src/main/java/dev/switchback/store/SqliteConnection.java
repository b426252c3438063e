package dev.switchback.store;

import java.sql.SQLException;
import java.util.Properties;
import org.sqlite.JDBC;
import org.sqlite.core.Codes;
import org.sqlite.jdbc4.JDBC4Connection;

/**
 * A connection whose transaction takes the write lock at its start, and ends for good with commit
 * or rollback. The driver's own begins the next one at once, which queues for the lock again, and
 * it loses track of a transaction that a full disk has ended.
 */
final class SqliteConnection extends JDBC4Connection {
  private final String usualSynchronous;
  private boolean relaxed;

  SqliteConnection(String url, Properties settings) throws SQLException {
    super(url, url.substring(JDBC.PREFIX.length()), settings);
    usualSynchronous = settings.getProperty("synchronous");
  }

  @Override
  public void setAutoCommit(boolean automatic) throws SQLException {
    if (automatic) {
      commit();
      restoreFlushing();
    } else if (getAutoCommit()) {
      if (Flushing.isDeferred()) {
        relaxed = true;
        getDatabase().exec("PRAGMA synchronous = NORMAL", false);
      }
      try {
        getDatabase().exec("BEGIN IMMEDIATE", false);
      } catch (SQLException e) {
        restoreFlushing();
        throw e;
      }
      getConnectionConfig().setAutoCommit(false);
    }
  }

  private void restoreFlushing() throws SQLException {
    if (relaxed) {
      getDatabase().exec("PRAGMA synchronous = " + usualSynchronous, false);
      relaxed = false;
    }
  }

  @Override
  public void commit() throws SQLException {
    if (getAutoCommit()) {
      return;
    }
    try {
      getDatabase().exec("COMMIT", false);
      getConnectionConfig().setAutoCommit(true);
    } catch (SQLException e) {
      rollback();
      throw e;
    }
  }

  @Override
  public void rollback() throws SQLException {
    getConnectionConfig().setAutoCommit(true);
    try {
      getDatabase().exec("ROLLBACK", false);
    } catch (SQLException e) {
      // This code says that there is nothing to undo: SQLite has rolled back by itself.
      if (e.getErrorCode() != Codes.SQLITE_ERROR) {
        throw e;
      }
    }
  }
}
