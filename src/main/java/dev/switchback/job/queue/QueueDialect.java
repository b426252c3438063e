package dev.switchback.job.queue;

import com.github.kagkarlsson.scheduler.jdbc.DefaultJdbcCustomization;
import dev.switchback.job.state.JobStore;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** db-scheduler's SQL in a form that SQLite and PostgreSQL share. */
final class QueueDialect extends DefaultJdbcCustomization {
  private final boolean locksRows;

  QueueDialect(boolean locksRows) {
    super(true);
    this.locksRows = locksRows;
  }

  @Override
  public void setInstant(PreparedStatement statement, int index, @Nullable Instant time)
      throws SQLException {
    statement.setObject(index, time == null ? null : time.toEpochMilli(), Types.BIGINT);
  }

  @Override
  public @Nullable Instant getInstant(ResultSet row, String column) throws SQLException {
    return JobStore.time(row, column);
  }

  @Override
  public boolean supportsExplicitQueryLimitPart() {
    return true;
  }

  @Override
  public String getQueryLimitPart(int limit) {
    return " LIMIT " + limit;
  }

  @Override
  public boolean supportsGenericLockAndFetch() {
    return true;
  }

  @Override
  public String createGenericSelectForUpdateQuery(
      String table, int limit, String condition, boolean byPriority) {
    return createSelectDueQuery(table, limit, condition, byPriority)
        + (locksRows ? " FOR UPDATE SKIP LOCKED" : "");
  }
}
