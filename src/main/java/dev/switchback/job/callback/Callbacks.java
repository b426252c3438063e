package dev.switchback.job.callback;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.serializer.Serializer;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionContext;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import dev.switchback.job.state.Job;
import dev.switchback.job.state.JobEnded;
import dev.switchback.job.state.JobStore;
import dev.switchback.store.Bookkeeping;
import dev.switchback.store.Ids;
import dev.switchback.store.SchedulerDialect;
import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.json.JsonMapper;

/**
 * Stores a job's callback in the transaction that ends the job, and delivers it through
 * db-scheduler. A receiver gets it at least once, under the job's id.
 */
@Component
public class Callbacks implements SmartLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(Callbacks.class);
  private static final String TABLE = "callback_task";
  private static final int THREADS = 8;
  private static final Duration POLL = Duration.ofMillis(500);
  private static final Duration HEARTBEAT = Duration.ofSeconds(2);

  private final CallbackSettings settings;
  private final JobStore store;
  private final JdbcClient sql;
  private final JsonMapper json;
  private final Task<Message> task;
  private final SchedulerClient client;
  private final @Nullable Scheduler scheduler;
  private volatile boolean running;

  /** The body that a receiver gets. */
  private record Event(String type, @Nullable Instant timestamp, String tenant, Job data) {}

  Callbacks(
      CallbackSettings settings,
      JobStore store,
      JdbcClient sql,
      JsonMapper json,
      DataSource dataSource,
      Bookkeeping bookkeeping) {
    settings.check();
    this.settings = settings;
    this.store = store;
    this.sql = sql;
    this.json = json;
    Supplier<Sender> sender = SingletonSupplier.of(() -> new Sender(settings));
    task =
        Tasks.custom("callback", Message.class)
            .onFailure((failed, row) -> row.reschedule(failed, Instant.now().plus(HEARTBEAT)))
            .onDeadExecution((dead, row) -> row.reschedule(dead, Instant.now()))
            .execute((instance, context) -> deliver(sender.get(), instance, context));
    client =
        SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(dataSource), task)
            .tableName(TABLE)
            .jdbcCustomization(new SchedulerDialect())
            .serializer(new AsJson())
            .build();
    scheduler =
        settings.allowsAny()
            ? Scheduler.create(bookkeeping.dataSource(), task)
                .schedulerName(new SchedulerName.Fixed(Ids.next()))
                .tableName(TABLE)
                .jdbcCustomization(new SchedulerDialect())
                .serializer(new AsJson())
                .threads(THREADS)
                .pollingInterval(POLL)
                .heartbeatInterval(HEARTBEAT)
                .shutdownMaxWait(HEARTBEAT)
                .build()
            : null;
  }

  /** Refuses a URL that the tenant's callbacks may not go to. */
  public void check(Tenant tenant, @Nullable String url) {
    if (url == null) {
      return;
    }
    List<String> prefixes = settings.prefixesOf(tenant);
    Optional<CallbackUrl> parsed = CallbackUrl.parse(url);
    String fault = null;
    if (prefixes.isEmpty()) {
      fault =
          "This service sends no callbacks. Remove it and wait for the job, or ask the operator to set switchback.callbacks.prefixes.";
    } else if (parsed.isEmpty()) {
      fault =
          "A callback is an http or https URL in ASCII, with no user or fragment, and no dot segment, semicolon or escaped separator in its path. Rewrite it.";
    } else if (!settings.allows(tenant, parsed.get())) {
      fault =
          "A callback must lie under %s (switchback.callbacks.prefixes). Use such a URL, or ask the operator to allow this one."
              .formatted(String.join(" or ", prefixes));
    }
    if (fault != null) {
      throw ApiException.invalid("/callback", fault);
    }
  }

  @EventListener
  void schedule(JobEnded ended) {
    sql.sql("SELECT tenant, callback_url FROM job WHERE id = ? AND callback_url IS NOT NULL")
        .param(ended.id())
        .query((row, number) -> message(ended.id(), row.getString(1), row.getString(2)))
        .optional()
        .ifPresent(
            message -> {
              client.scheduleIfNotExists(task.instance(ended.id(), message), Instant.now());
              TransactionSynchronizationManager.registerSynchronization(new Wake());
            });
  }

  private Message message(String id, String tenant, String url) {
    Job job = store.summary(id).orElseThrow();
    return new Message(
        Message.FORMAT,
        tenant,
        url,
        json.writeValueAsString(new Event("job.ended", job.finishedAt(), tenant, job)));
  }

  private CompletionHandler<Message> deliver(
      Sender sender, TaskInstance<Message> instance, ExecutionContext context) {
    String id = instance.getId();
    int earlier = context.getExecution().consecutiveFailures;
    Sender.Failure failure = sender.send(id, instance.getData()).orElse(null);
    if (failure == null) {
      note(id, Job.Callback.State.DELIVERED, null);
      return (done, row) -> row.remove();
    }
    if (!failure.mayPass() || earlier >= settings.retries().size()) {
      LOG.warn("The callback of job {} is given up. {}", id, failure.reason());
      note(id, Job.Callback.State.FAILED, failure.reason());
      return (done, row) -> row.remove();
    }
    note(id, Job.Callback.State.PENDING, failure.reason());
    // The jitter spreads the callbacks that one outage has held up.
    long pause =
        (long)
            (settings.retries().get(earlier).toMillis()
                * ThreadLocalRandom.current().nextDouble(1, 1.1));
    return (done, row) ->
        row.reschedule(
            ExecutionComplete.failure(
                done.getExecution(), done.getTimeDone(), done.getTimeDone(), null),
            Instant.now().plusMillis(pause));
  }

  private void note(String id, Job.Callback.State state, @Nullable String error) {
    sql.sql(
            "UPDATE job SET callback_state = ?, callback_attempts = callback_attempts + 1, callback_error = ? WHERE id = ?")
        .param(state.name())
        .param(error)
        .param(id)
        .update();
  }

  @Override
  public void start() {
    if (scheduler != null) {
      scheduler.start();
    }
    running = true;
  }

  @Override
  public void stop() {
    running = false;
    if (scheduler != null) {
      scheduler.stop();
    }
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  private final class Wake implements TransactionSynchronization {
    @Override
    public void afterCommit() {
      if (scheduler != null) {
        scheduler.triggerCheckForDueExecutions();
      }
    }
  }

  private static final class AsJson implements Serializer {
    @Override
    public byte[] serialize(Object data) {
      return JsonMapper.shared().writeValueAsBytes(data);
    }

    @Override
    public <T> T deserialize(Class<T> type, byte[] bytes) {
      return JsonMapper.shared().readValue(bytes, type);
    }
  }
}
