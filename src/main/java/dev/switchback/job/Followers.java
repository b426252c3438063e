package dev.switchback.job;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import dev.switchback.web.ApiException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Function;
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
class Followers {
  private static final Logger LOG = LoggerFactory.getLogger(Followers.class);

  private final Map<Follower, String> jobIds = new ConcurrentHashMap<>();
  private final Executor writers;
  private final JobStore store;
  private final Runs runs;
  private final JobSettings settings;
  private volatile boolean closed;

  Followers(JobStore store, Runs runs, JobSettings settings) {
    this.store = store;
    this.runs = runs;
    this.settings = settings;
    CustomizableThreadFactory threads = new CustomizableThreadFactory("job-events-");
    threads.setDaemon(true);
    writers = Executors.newCachedThreadPool(threads);
  }

  /** Refuses a wait that is too long, or one too many. Call it before doing anything lasting. */
  Duration patience(@Nullable Double seconds) {
    if (seconds == null) {
      return Duration.ZERO;
    }
    long most = settings.maxWait().toSeconds();
    if (!(seconds >= 0 && seconds <= most)) {
      throw ApiException.invalid(
          "",
          "The parameter 'wait' is %s. Give seconds from 0 to %s (switchback.max-wait), and ask again if need be."
              .formatted(seconds, most));
    }
    if (seconds > 0) {
      checkRoom(Wait.class, settings.maxWaiting(), "waiting requests (switchback.max-waiting)");
    }
    return Duration.ofNanos((long) (seconds * 1e9));
  }

  DeferredResult<ResponseEntity<Job>> await(
      Job job, Duration patience, Function<Job, ResponseEntity<Job>> answer) {
    Wait wait = new Wait(job, patience, answer);
    follow(job, wait);
    return wait.response();
  }

  synchronized SseEmitter stream(Job job) {
    checkRoom(
        EventStream.class, settings.maxStreams(), "open event streams (switchback.max-streams)");
    EventStream stream = new EventStream(writers);
    follow(job, stream);
    return stream.response();
  }

  private void checkRoom(Class<? extends Follower> kind, int most, String what) {
    if (jobIds.size() >= most
        && jobIds.keySet().stream().filter(kind::isInstance).count() >= most) {
      throw ApiException.busy(
          "The service has its limit of %s %s. Try again soon, or poll the job."
              .formatted(most, what));
    }
  }

  private void follow(Job job, Follower follower) {
    if (follower.tell(job)) {
      return;
    }
    jobIds.put(follower, job.id());
    follower.whenOver(() -> jobIds.remove(follower));
    if (closed) {
      follower.dismiss();
    } else {
      // The job may have ended since it was read.
      tell(job.id(), List.of(follower));
    }
  }

  /** Tells a job's followers that it has ended or gone. */
  void announce(String jobId) {
    tell(
        jobId,
        jobIds.entrySet().stream()
            .filter(entry -> entry.getValue().equals(jobId))
            .map(Map.Entry::getKey)
            .toList());
  }

  void poll() {
    Map<String, List<Follower>> byJob =
        jobIds.entrySet().stream()
            .collect(groupingBy(Map.Entry::getValue, mapping(Map.Entry::getKey, toList())));
    if (byJob.isEmpty()) {
      return;
    }
    Set<String> unfinished =
        store.unfinished(List.copyOf(byJob.keySet())).stream().map(Ticket::id).collect(toSet());
    byJob.forEach(
        (jobId, all) ->
            tell(
                jobId,
                unfinished.contains(jobId) ? all.stream().filter(Follower::isDue).toList() : all));
  }

  void dismissAll() {
    closed = true;
    jobIds.keySet().forEach(Follower::dismiss);
  }

  private void tell(String jobId, List<Follower> followers) {
    if (followers.isEmpty()) {
      return;
    }
    Optional<Job> job;
    try {
      job = store.find(jobId).map(runs::freshen);
    } catch (DataAccessException e) {
      LOG.debug("The followers of job {} will hear at the next poll", jobId, e);
      return;
    }
    for (Follower follower : followers) {
      if (job.isEmpty()) {
        follower.lose(jobId);
      }
      if (job.isEmpty() || follower.tell(job.get())) {
        jobIds.remove(follower);
      }
    }
  }
}
