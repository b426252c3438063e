package dev.switchback.job.queue;

import dev.switchback.store.SchedulerDialect;
import dev.switchback.tenant.TenantSettings;
import java.util.Objects;

/**
 * db-scheduler's SQL in a form in which tenants take turns.
 *
 * <p>A job's turn is its position among its tenant's running and due jobs, the running ones first.
 * The lowest turn goes next, and between equals the tenant that has waited longest for a start. The
 * rows of ended jobs have no tenant; they are taken only to be removed.
 */
final class QueueDialect extends SchedulerDialect {
  private static final String DUE =
      """
      SELECT task.* FROM %1$s task JOIN (
        SELECT task_name AS kind, task_instance AS id, job.tenant AS owner, picked AS taken,
          ROW_NUMBER() OVER (PARTITION BY job.tenant ORDER BY picked DESC, execution_time) AS turn
        FROM (SELECT * FROM %1$s WHERE picked <> ? OR execution_time <= ?) due
        LEFT JOIN job ON job.id = task_instance AND finished_at IS NULL
      ) turns ON kind = task_name AND turns.id = task_instance
      LEFT JOIN tenant ON tenant.name = owner
      WHERE NOT taken AND NOT picked AND (owner IS NULL OR turn <= %2$s) %3$s
      ORDER BY CASE WHEN owner IS NULL THEN 0 ELSE turn END, COALESCE(last_turn, 0), execution_time
      LIMIT %4$s""";

  private final boolean locksRows;
  private final String maxRunning;

  QueueDialect(boolean locksRows, TenantSettings tenants) {

    this.locksRows = locksRows;
    maxRunning = maxRunning(tenants);
  }

  /** The owner's limit as SQL. db-scheduler binds the parameters, so the names are literals. */
  private static String maxRunning(TenantSettings tenants) {
    int usual = Objects.requireNonNullElse(tenants.tenant().maxRunning(), Integer.MAX_VALUE);
    StringBuilder cases = new StringBuilder();
    tenants
        .tenants()
        .forEach(
            (name, quota) -> {
              if (quota.maxRunning() != null) {
                cases.append(
                    "WHEN LOWER('%s') THEN %s "
                        .formatted(name.replace("'", "''"), quota.maxRunning()));
              }
            });
    return cases.isEmpty()
        ? String.valueOf(usual)
        : "CASE LOWER(owner) " + cases + "ELSE " + usual + " END";
  }

  @Override
  public boolean supportsGenericLockAndFetch() {
    return true;
  }

  @Override
  public String createGenericSelectForUpdateQuery(
      String table, int limit, String condition, boolean byPriority) {
    return DUE.formatted(table, maxRunning, condition, limit)
        + (locksRows ? " FOR UPDATE OF task SKIP LOCKED" : "");
  }
}
