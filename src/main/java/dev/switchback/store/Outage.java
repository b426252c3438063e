package dev.switchback.store;

import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionSystemException;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import org.sqlite.core.Codes;

/** A temporary failure of the store, after which the same work may be tried again. */
public enum Outage {
  DISK_FULL,
  UNAVAILABLE;

  private static final String STATE_DISK_FULL = "53100";

  /** The SQLSTATEs that come from the server's condition rather than from the statement. */
  private static final Pattern STATE_PASSING =
      Pattern.compile(
          """
          08...     # a lost or refused connection
          | 25006   # read-only, as in a failover
          | 25P0[34]  # a transaction's timeouts
          | 28...   # refused credentials, as while a password is changed
          | 3D000   # the database is absent, as during a restore
          | 40...   # a deadlock, or a conflict with a standby's recovery
          | 53...   # out of memory or connections
          | 55P03   # a lock's timeout
          | 57...   # a shutdown, or a cancelled statement
          | 58...   # an error of the server's disk
          | 72000   # a snapshot that is too old
          """,
          Pattern.COMMENTS);

  private static final Set<SQLiteErrorCode> SQLITE_PASSING =
      Set.of(
          SQLiteErrorCode.SQLITE_BUSY,
          SQLiteErrorCode.SQLITE_LOCKED,
          SQLiteErrorCode.SQLITE_NOMEM,
          SQLiteErrorCode.SQLITE_READONLY,
          SQLiteErrorCode.SQLITE_IOERR,
          SQLiteErrorCode.SQLITE_CANTOPEN,
          SQLiteErrorCode.SQLITE_PROTOCOL);

  /** All that is left of a connection lost in a commit, once the rollback has failed too. */
  private static final String DROPPED_BY_THE_POOL = "Connection is closed";

  /** The outage among the failure's causes, if there is one. */
  public static Optional<Outage> behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = next(cause)) {
      if (isFull(cause)) {
        return Optional.of(DISK_FULL);
      }
      if (cause instanceof SQLException sql && passes(sql)) {
        return Optional.of(UNAVAILABLE);
      }
    }
    return Optional.empty();
  }

  /** A rollback that fails on a lost connection hides the failure that called for it. */
  private static @Nullable Throwable next(Throwable cause) {
    return cause instanceof TransactionSystemException rollback
        ? rollback.getOriginalException()
        : cause.getCause();
  }

  private static boolean isFull(Throwable cause) {
    if (cause instanceof SQLiteException sqlite) {
      return sqlite.getErrorCode() == Codes.SQLITE_FULL;
    }
    if (cause instanceof SQLException sql) {
      return STATE_DISK_FULL.equals(sql.getSQLState());
    }
    return cause instanceof IOException && String.valueOf(cause.getMessage()).contains("No space");
  }

  private static boolean passes(SQLException fault) {
    if (fault instanceof SQLiteException) {
      return SQLITE_PASSING.contains(SQLiteErrorCode.getErrorCode(fault.getErrorCode()));
    }
    return fault instanceof SQLTransientException
        || DROPPED_BY_THE_POOL.equals(fault.getMessage())
        || STATE_PASSING.matcher(String.valueOf(fault.getSQLState())).matches();
  }
}
