package dev.switchback.job.events;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import dev.switchback.job.state.Job;
import dev.switchback.job.state.JobSettings;
import dev.switchback.job.state.JobStore;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * The open waits and event streams. They hear at once of a job that ends here, and by polling the
 * store of one that ends on another replica.
 */
@Component
public class Followers {
  private static final Logger LOG = LoggerFactory.getLogger(Followers.class);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  /** So long a new job's request may hold its thread. */
  private static final Duration MOMENT = Duration.ofMillis(30);

  private final Map<Follower, Following> open = new ConcurrentHashMap<>();
  private final ExecutorService writers;
  private final JobStore store;

  private final JobSettings settings;
  private final ConcurrencyLimiter waits;
  private final ConcurrencyLimiter streams;
  private volatile boolean closed;

  private record Following(String jobId, Runnable release) {}

  Followers(JobStore store, JobSettings settings) {
    this.store = store;

    this.settings = settings;
    waits =
        new ConcurrencyLimiter(settings.maxWaiting(), "waiting requests (switchback.max-waiting)");
    streams =
        new ConcurrencyLimiter(
            settings.maxStreams(), "open event streams (switchback.max-streams)");
    CustomizableThreadFactory threads = new CustomizableThreadFactory("job-events-");
    threads.setDaemon(true);
    // A slow client blocks its own thread alone. After the shutdown, callers do the writing.
    writers =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            threads,
            (write, pool) -> write.run());
  }

  /**
   * Waits as a client asked. A wait too long, or one too many, is refused before the job is got.
   */
  public DeferredResult<ResponseEntity<Job>> await(
      Tenant tenant,
      Supplier<Job> job,
      @Nullable Double seconds,
      Function<Job, ResponseEntity<Job>> answer) {
    return longPoll(tenant, job, seconds, answer).response();
  }

  /**
   * The same for a new job, which is often small. Its answer is a ResponseEntity if that comes at
   * once, which saves the request a second pass through the server, and otherwise a DeferredResult.
   */
  public Object awaitNew(
      Tenant tenant,
      Supplier<Job> job,
      @Nullable Double seconds,
      Function<Job, ResponseEntity<Job>> answer) {
    return longPoll(tenant, job, seconds, answer).responseAfter(MOMENT);
  }

  private LongPoll longPoll(
      Tenant tenant,
      Supplier<Job> job,
      @Nullable Double seconds,
      Function<Job, ResponseEntity<Job>> answer) {
    Duration timeout = seconds == null ? Duration.ZERO : timeout(seconds);
    Runnable release = timeout.isZero() ? () -> {} : waits.take(tenant);
    try {
      Job first = job.get();
      return follow(first, new LongPoll(first, timeout, answer), release);
    } catch (RuntimeException | Error e) {
      release.run();
      throw e;
    }
  }

  /** Waits for a job that was told to stop. Others' waits never stand in the way of that. */
  public DeferredResult<ResponseEntity<Job>> awaitStop(
      Job job, Function<Job, ResponseEntity<Job>> answer) {
    return follow(job, new LongPoll(job, STOP_TIMEOUT, answer), () -> {}).response();
  }

  public SseEmitter stream(Tenant tenant, Job job) {
    return follow(job, new EventStream(writers), streams.take(tenant)).response();
  }

  private Duration timeout(double seconds) {
    long most = settings.maxWait().toSeconds();
    if (!(seconds >= 0 && seconds <= most)) {
      throw ApiException.invalid(
          "",
          "The parameter 'wait' is %s. Give seconds from 0 to %s (switchback.max-wait), and ask again if need be."
              .formatted(seconds, most));
    }
    return Duration.ofNanos((long) (seconds * 1e9));
  }

  private <F extends Follower> F follow(Job job, F follower, Runnable release) {
    if (follower.tell(job)) {
      release.run();
      return follower;
    }
    open.put(follower, new Following(job.id(), release));
    follower.whenOver(() -> forget(follower));
    if (closed) {
      follower.dismiss();
    } else {
      // The job may have ended since it was read.
      tell(job.id(), List.of(follower));
    }
    return follower;
  }

  private void forget(Follower follower) {
    Following following = open.remove(follower);
    if (following != null) {
      following.release().run();
    }
  }

  /** Tells a job's followers that it has ended or gone. */
  public void announce(String jobId) {
    tell(
        jobId,
        open.entrySet().stream()
            .filter(entry -> entry.getValue().jobId().equals(jobId))
            .map(Map.Entry::getKey)
            .toList());
  }

  public void poll() {
    Map<String, List<Follower>> byJob =
        open.entrySet().stream()
            .collect(
                groupingBy(
                    entry -> entry.getValue().jobId(), mapping(Map.Entry::getKey, toList())));
    if (byJob.isEmpty()) {
      return;
    }
    Set<String> unfinished =
        store.unfinished(List.copyOf(byJob.keySet())).stream()
            .map(UnfinishedJob::id)
            .collect(toSet());
    byJob.forEach(
        (jobId, all) ->
            tell(
                jobId,
                unfinished.contains(jobId) ? all.stream().filter(Follower::isDue).toList() : all));
  }

  public void dismissAll() {
    closed = true;
    open.keySet().forEach(Follower::dismiss);
    writers.shutdown();
  }

  private void tell(String jobId, List<Follower> followers) {
    if (followers.isEmpty()) {
      return;
    }
    Optional<Job> job;
    try {
      job = store.find(jobId);
    } catch (DataAccessException e) {
      LOG.debug("The followers of job {} will hear at the next poll", jobId, e);
      return;
    }
    for (Follower follower : followers) {
      if (job.isEmpty()) {
        follower.lose(jobId);
      }
      if (job.isEmpty() || follower.tell(job.get())) {
        forget(follower);
      }
    }
  }
}
