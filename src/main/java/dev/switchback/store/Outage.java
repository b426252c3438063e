package dev.switchback.store;

import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionSystemException;
import org.sqlite.SQLiteException;
import org.sqlite.core.Codes;

/** A failure of the store that passes, after which the same work may be tried again. */
public enum Outage {
  DISK_FULL,
  UNAVAILABLE;

  private static final String STATE_DISK_FULL = "53100";

  /** The SQLSTATE classes of a lost connection, a deadlock, overload and a shutdown. */
  private static final Pattern STATE_PASSING = Pattern.compile("(08|40|53|57).*");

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
      int code = fault.getErrorCode();
      return code == Codes.SQLITE_BUSY || code == Codes.SQLITE_IOERR;
    }
    return fault instanceof SQLTransientException
        || DROPPED_BY_THE_POOL.equals(fault.getMessage())
        || STATE_PASSING.matcher(String.valueOf(fault.getSQLState())).matches();
  }
}
