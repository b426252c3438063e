package dev.switchback.job.state;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Solution;
import dev.switchback.store.Bookkeeping;
import dev.switchback.store.Expiry;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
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
  private final TransactionTemplate transactions;
  private final DatasetAccess datasets;
  private final JsonMapper json;

  Transitions(
      JdbcClient sql,
      Bookkeeping bookkeeping,
      TransactionTemplate transactions,
      DatasetAccess datasets,
      JsonMapper json) {
    this.sql = sql;
    this.bookkeeping = JdbcClient.create(bookkeeping.dataSource());
    this.transactions = transactions;
    this.datasets = datasets;
    this.json = json;
  }

  /** Takes the job, from an earlier worker if need be. */
  public boolean start(Attempt attempt) {
    int taken =
        bookkeeping
            .sql(
                """
                UPDATE job SET state = 'RUNNING', fence = ?, attempts = attempts + 1, started_at = ?,
                  progress = NULL
                WHERE id = ? AND fence < ? AND finished_at IS NULL""")
            .params(attempt.fence(), System.currentTimeMillis(), attempt.jobId(), attempt.fence())
            .update();
    return taken == 1;
  }

  /** Shows a running job's history to the other replicas. */
  public void report(Attempt attempt, Progress latest, List<Progress> trace) {
    String progress = json.writeValueAsString(latest);
    String history = json.writeValueAsString(trace);
    atomically(
        () ->
            update(
                "UPDATE job SET progress = ?" + HELD, progress, attempt.jobId(), attempt.fence()),
        () -> saveOutput(attempt, history, null));
  }

  /** Stores the result. A job ends as cancelled only if its owner asked for that. */
  public boolean finish(Attempt attempt, JobState state, Solution solution) {
    List<Progress> trace = solution.trace();
    String progress = trace.isEmpty() ? null : json.writeValueAsString(trace.get(trace.size() - 1));
    String history = json.writeValueAsString(trace);
    String result = json.writeValueAsString(solution.result());
    String asked = state == JobState.CANCELLED ? " AND cancel_requested" : "";
    return atomically(
        () ->
            update(
                "UPDATE job SET state = ?, finished_at = ?, status = ?, progress = ?"
                    + HELD
                    + asked,
                state.name(),
                System.currentTimeMillis(),
                String.valueOf(solution.result().status()),
                progress,
                attempt.jobId(),
                attempt.fence()),
        () -> {
          saveOutput(attempt, history, result);
          datasets.release(attempt.jobId());
        });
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
        () -> datasets.release(attempt.jobId()));
  }

  public boolean requeue(Attempt attempt, boolean crashed) {
    return update(
        "UPDATE job SET state = 'QUEUED', started_at = NULL, progress = NULL, crashes = crashes + ?"
            + HELD,
        crashed ? 1 : 0,
        attempt.jobId(),
        attempt.fence());
  }

  /** Asks the job's worker to stop. True if it had none, and so has ended at once. */
  public boolean cancel(String id) {
    return atomically(
        () ->
            update(
                    "UPDATE job SET cancel_requested = TRUE WHERE id = ? AND finished_at IS NULL",
                    id)
                && update(
                    "UPDATE job SET state = 'CANCELLED', finished_at = ? WHERE id = ? AND state = 'QUEUED'",
                    System.currentTimeMillis(),
                    id),
        () -> datasets.release(id));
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

  private void saveOutput(Attempt attempt, String trace, @Nullable String result) {
    update(
        """
        INSERT INTO job_output (job_id, trace, result) VALUES (?, ?, ?)
        ON CONFLICT (job_id) DO UPDATE SET trace = excluded.trace, result = excluded.result""",
        attempt.jobId(),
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
