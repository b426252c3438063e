package dev.switchback.job.queue;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.event.AbstractSchedulerListener;
import com.github.kagkarlsson.scheduler.exceptions.ExecutionException;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionContext;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import dev.switchback.job.state.ActiveRun;
import dev.switchback.job.state.ActiveRuns;
import dev.switchback.job.state.Attempt;
import dev.switchback.job.state.Job;
import dev.switchback.job.state.JobSettings;
import dev.switchback.job.state.JobStore;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.store.Bookkeeping;
import dev.switchback.store.Ids;
import dev.switchback.store.StoreHealth;
import dev.switchback.tenant.TenantSettings;
import java.time.Duration;
import java.time.Instant;
import javax.sql.DataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Component;

/** Hands jobs to workers through db-scheduler, which also notices when a worker has died. */
@Component
public class JobQueue {
  private static final Logger LOG = LoggerFactory.getLogger(JobQueue.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(4);

  /** Dead workers are looked for at every other heartbeat, so they are found within 7 s. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(1);

  private static final int MISSED_BEATS = 5;

  /** After an outage, a pool may pause for 5 s before it connects again. */
  private final FailureDetector detector =
      new FailureDetector(HEARTBEAT.multipliedBy(4), Duration.ofSeconds(10));

  private final JobStore store;
  private final StoreHealth health;
  private final Bookkeeping bookkeeping;
  private final ActiveRuns runs;
  private final Worker worker;
  private final JobOutcomes outcomes;
  private final Task<Void> task;
  private final SchedulerClient client;
  private final Scheduler scheduler;

  JobQueue(
      DataSource dataSource,
      Bookkeeping bookkeeping,
      JobSettings settings,
      JobStore store,
      ActiveRuns runs,
      Worker worker,
      JobOutcomes outcomes,
      TenantSettings tenants,
      StoreHealth health) {
    this.health = health;
    this.bookkeeping = bookkeeping;
    this.store = store;
    this.runs = runs;
    this.worker = worker;
    this.outcomes = outcomes;
    task =
        Tasks.custom("job", Void.class)
            .onFailure(this::settle)
            .onDeadExecution(this::recover)
            .execute(this::execute);
    QueueDialect dialect = new QueueDialect(bookkeeping.locksRows(), tenants);
    client =
        SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(dataSource), task)
            .jdbcCustomization(dialect)
            .build();
    scheduler =
        Scheduler.create(bookkeeping.dataSource(), task)
            .schedulerName(new SchedulerName.Fixed(Ids.next()))
            .jdbcCustomization(dialect)
            .threads(Math.max(1, settings.workerCount()))
            .pollingInterval(POLL)
            // Takes a job whenever one worker is free. The default would pile up candidates in
            // memory at every poll, for as long as all are busy.
            .pollUsingLockAndFetch(Math.nextDown(1.0), 1)
            .heartbeatInterval(HEARTBEAT)
            .missedHeartbeatsLimit(MISSED_BEATS)
            .addSchedulerListener(new DeadJobChecks())
            .shutdownMaxWait(SHUTDOWN_WAIT)
            .build();
  }

  /** Joins the caller's transaction, so that a job and its place in the queue come together. */
  public void add(Job job) {
    client.scheduleIfNotExists(task.instance(job.id()), job.createdAt());
  }

  public void wake() {
    scheduler.triggerCheckForDueExecutions();
  }

  void start() {
    if (!bookkeeping.locksRows()) {
      // The embedded store is this process's alone, so whoever held a job before is dead.
      new JdbcTemplate(bookkeeping.dataSource())
          .update("UPDATE scheduled_tasks SET last_heartbeat = 1 WHERE picked");
    }
    scheduler.start();
  }

  /** Hands the running jobs back, and waits for that. */
  void stop() {
    scheduler.pause();
    runs.stopAll();
    scheduler.stop();
  }

  private CompletionHandler<Void> execute(TaskInstance<Void> instance, ExecutionContext context) {
    ActiveRun run = new ActiveRun(attempt(context.getExecution()));
    runs.add(run);
    try (MDC.MDCCloseable ignored = MDC.putCloseable("job", instance.getId())) {
      worker.attempt(run);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      runs.remove(run);
    }
    return this::settle;
  }

  private void recover(ExecutionComplete dead, ExecutionOperations<Void> row) {
    Attempt attempt = attempt(dead.getExecution());
    // While the store takes no writes, this process's own workers look dead too.
    if (trustsHeartbeats() && !runs.contains(attempt)) {
      try (MDC.MDCCloseable ignored = MDC.putCloseable("job", attempt.jobId())) {
        outcomes.interrupt(attempt, "died");
      }
      settle(dead, row);
    }
  }

  /** A read-only store can be looked at, but takes nobody's heartbeats. */
  private boolean trustsHeartbeats() {
    return health.isWritable() && detector.look(Instant.now());
  }

  /** The job's row in the queue goes only once the job has ended, whatever became of this try. */
  private void settle(ExecutionComplete done, ExecutionOperations<Void> row) {
    Execution execution = done.getExecution();
    UnfinishedJob job = store.unfinished(execution.getId()).orElse(null);
    try {
      if (job == null) {
        row.remove();
      } else {
        // A job that has run keeps its place. One that found no memory lets others go first.
        boolean ran = job.fence() == execution.version;
        row.reschedule(done, ran ? execution.executionTime : Instant.now().plus(POLL));
      }
    } catch (ExecutionException e) {
      LOG.debug("Another worker has taken job {}", execution.getId(), e);
    }
  }

  private static Attempt attempt(Execution execution) {
    return new Attempt(execution.getId(), execution.version);
  }

  private final class DeadJobChecks extends AbstractSchedulerListener {
    @Override
    public void onSchedulerEvent(SchedulerEventType event) {
      if (event == SchedulerEventType.RAN_DETECT_DEAD) {
        trustsHeartbeats();
      }
    }
  }
}
