package dev.switchback.job.state;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.problem.Memory;
import dev.switchback.problem.PackedJson;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Solution;
import dev.switchback.store.Bookkeeping;
import dev.switchback.store.Expiry;
import dev.switchback.store.Flushing;
import dev.switchback.tenant.TenantSettings;
import dev.switchback.web.Tenant;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/**
 * Every change of a job's state. Each is one conditional update, and returns whether it applied: of
 * two replicas that race, one wins.
 */
@Component
public class Transitions {
  private static final String HELD = " WHERE id = ? AND fence = ? AND state = 'RUNNING'";
  private static final int EXPIRY_BATCH = 100;

  private final JdbcClient sql;
  private final JdbcClient bookkeeping;
  private final TransactionTemplate bookkeepingTransactions;
  private final SavedWork saved;
  private final TenantSettings tenants;
  private final TransactionTemplate transactions;
  private final DatasetAccess datasets;
  private final JsonMapper json;
  private final ApplicationEventPublisher events;

  Transitions(
      JdbcClient sql,
      Bookkeeping bookkeeping,
      TransactionTemplate transactions,
      DatasetAccess datasets,
      SavedWork saved,
      TenantSettings tenants,
      JsonMapper json,
      ApplicationEventPublisher events) {
    this.events = events;
    this.sql = sql;
    this.bookkeeping = JdbcClient.create(bookkeeping.dataSource());
    this.transactions = transactions;
    this.datasets = datasets;
    this.json = json;
    this.saved = saved;
    this.tenants = tenants;
    bookkeepingTransactions =
        new TransactionTemplate(new DataSourceTransactionManager(bookkeeping.dataSource()));
  }

  /** Takes the job, from an earlier worker if need be, unless its tenant runs its limit of jobs. */
  public boolean start(Attempt attempt, Tenant tenant) {
    return Boolean.TRUE.equals(
        bookkeepingTransactions.execute(
            transaction -> {
              long now = System.currentTimeMillis();
              // This also locks the tenant's row, so that two replicas count one after the other.
              bookkeeping
                  .sql(
                      "INSERT INTO tenant VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET last_turn = excluded.last_turn")
                  .params(tenant.name(), now)
                  .update();
              return take(attempt, tenant, now);
            }));
  }

  private boolean take(Attempt attempt, Tenant tenant, long now) {
    int most = tenants.maxRunning(tenant).map(TenantSettings.Limit::most).orElse(Integer.MAX_VALUE);
    return bookkeeping
            .sql(
                """
                UPDATE job SET state = 'RUNNING', fence = :fence, attempts = attempts + 1,
                  started_at = :now, progress = NULL
                WHERE id = :id AND fence < :fence AND finished_at IS NULL AND :most > (
                  SELECT COUNT(*) FROM job WHERE state = 'RUNNING' AND tenant = :tenant AND id <> :id)""")
            .param("fence", attempt.fence())
            .param("now", now)
            .param("id", attempt.jobId())
            .param("tenant", tenant.name())
            .param("most", most)
            .update()
        == 1;
  }

  /** Stores a running job's progress together with the checkpoint that backs it. */
  public void report(Attempt attempt, Snapshot snapshot) {
    String id = attempt.jobId();
    String progress = json.writeValueAsString(snapshot.progress());
    String history = json.writeValueAsString(snapshot.trace());
    byte[] checkpoint = snapshot.checkpoint();
    atomically(
        () -> update("UPDATE job SET progress = ?" + HELD, progress, id, attempt.fence()),
        () -> {
          saveOutput(id, history, null);
          if (checkpoint != null) {
            saved.saveCheckpoint(id, snapshot.run(), checkpoint);
          }
        });
  }

  /** Stores the result of one run of a sweep. */
  public boolean endRun(Attempt attempt, int run, byte[] result) {
    // Clients learn of it from a later report or the result, whose commit waits for both.
    return Flushing.deferred(
        () ->
            atomically(
                () ->
                    update("UPDATE job SET fence = fence" + HELD, attempt.jobId(), attempt.fence()),
                () -> saved.saveRun(attempt.jobId(), run, result)));
  }

  /** Stores the result. A job ends as cancelled only if its owner asked for that. */
  public boolean finish(Attempt attempt, JobState state, Solution solution) {
    String asked = state == JobState.CANCELLED ? " AND cancel_requested" : "";
    return finishIf(HELD + asked, attempt, state, solution);
  }

  /** Ends a cancelled job with a result made from its saved work, unless a worker has taken it. */
  public boolean finishQueued(UnfinishedJob job, Solution solution) {
    return finishIf(
        " WHERE id = ? AND fence = ? AND state = 'QUEUED' AND cancel_requested",
        new Attempt(job.id(), job.fence()),
        JobState.CANCELLED,
        solution);
  }

  private boolean finishIf(String condition, Attempt attempt, JobState state, Solution solution) {
    List<Progress> trace = solution.trace();
    String progress = trace.isEmpty() ? null : json.writeValueAsString(trace.get(trace.size() - 1));
    String history = json.writeValueAsString(trace);
    String result = new String(PackedJson.write(solution.result()), StandardCharsets.UTF_8);
    return atomically(
        () ->
            update(
                "UPDATE job SET format = ?, state = ?, finished_at = ?, status = ?, progress = ?, stored_bytes = stored_bytes + ?"
                    + condition,
                JobStore.FORMAT,
                state.name(),
                System.currentTimeMillis(),
                String.valueOf(solution.result().status()),
                progress,
                result.length(),
                attempt.jobId(),
                attempt.fence()),
        () -> {
          saveOutput(attempt.jobId(), history, result);
          end(attempt.jobId());
        });
  }

  /** Frees what only an unfinished job needs, and tells of its end. */
  private void end(String id) {
    saved.discard(id);
    datasets.release(id);
    events.publishEvent(new JobEnded(id));
  }

  /** Ends the job without a result. */
  public boolean abandon(Attempt attempt, JobState state, @Nullable String error) {
    return atomically(
        () ->
            update(
                "UPDATE job SET state = ?, finished_at = ?, error = ?" + HELD,
                state.name(),
                System.currentTimeMillis(),
                error,
                attempt.jobId(),
                attempt.fence()),
        () -> end(attempt.jobId()));
  }

  public boolean requeue(Attempt attempt, boolean crashed) {
    return update(
        "UPDATE job SET state = 'QUEUED', started_at = NULL, progress = NULL, crashes = crashes + ?"
            + HELD,
        crashed ? 1 : 0,
        attempt.jobId(),
        attempt.fence());
  }

  /** Notes the memory beyond its estimate that the job's next attempt is to start with. */
  public boolean needMore(Attempt attempt, Memory extra) {
    return update(
        "UPDATE job SET extra_heap_bytes = ?, extra_off_heap_bytes = ?" + HELD,
        extra.heapBytes(),
        extra.offHeapBytes(),
        attempt.jobId(),
        attempt.fence());
  }

  /**
   * Asks the job's worker to stop. True if it had neither that nor saved work, and so has ended.
   */
  public boolean cancel(String id) {
    return atomically(
        () ->
            update(
                    "UPDATE job SET cancel_requested = TRUE WHERE id = ? AND finished_at IS NULL",
                    id)
                && !saved.exists(id)
                && update(
                    "UPDATE job SET state = 'CANCELLED', finished_at = ? WHERE id = ? AND state = 'QUEUED'",
                    System.currentTimeMillis(),
                    id),
        () -> end(id));
  }

  public boolean delete(String id) {
    return atomically(() -> update("DELETE FROM job WHERE id = ?", id), () -> datasets.release(id));
  }

  /** Deletes in small batches, between which others may write. */
  @EventListener
  void expire(Expiry expiry) {
    List<String> old;
    do {
      old =
          sql.sql("SELECT id FROM job WHERE finished_at < ? LIMIT ?")
              .params(expiry.before().toEpochMilli(), EXPIRY_BATCH)
              .query((row, number) -> row.getString(1))
              .list();
      if (!old.isEmpty()) {
        sql.sql("DELETE FROM job WHERE id IN (:ids)").param("ids", old).update();
      }
    } while (old.size() == EXPIRY_BATCH);
  }

  private void saveOutput(String id, String trace, @Nullable String result) {
    update(
        """
        INSERT INTO job_output (job_id, trace, result) VALUES (?, ?, ?)
        ON CONFLICT (job_id) DO UPDATE SET trace = excluded.trace, result = excluded.result""",
        id,
        trace,
        result);
  }

  private boolean update(String statement, @Nullable Object... values) {
    return sql.sql(statement).params(values).update() == 1;
  }

  private boolean atomically(BooleanSupplier change, Runnable ifApplied) {
    return Boolean.TRUE.equals(
        transactions.execute(
            transaction -> {
              boolean applied = change.getAsBoolean();
              if (applied) {
                ifApplied.run();
              }
              return applied;
            }));
  }
}
