package dev.switchback.job.queue;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;

/**
 * Problems that were built to be checked, kept briefly so that their worker need not build them
 * again. Whoever takes one owns it. Nothing is lost when one is dropped: the store has its text.
 */
@Component
public class PreparedProblemCache implements AutoCloseable {
  private static final Duration LIFE = Duration.ofSeconds(2);

  private final Map<String, Entry> entries = new ConcurrentHashMap<>();

  private record Entry(PreparedProblem loaded, Instant since) {}

  public void put(String jobId, PreparedProblem loaded) {
    entries.put(jobId, new Entry(loaded, Instant.now()));
  }

  Optional<PreparedProblem> take(String jobId) {
    return Optional.ofNullable(entries.remove(jobId)).map(Entry::loaded);
  }

  public void drop(String jobId) {
    take(jobId).ifPresent(PreparedProblem::close);
  }

  /** Drops what has had to queue, or went to another replica. */
  void dropStale() {
    dropBefore(Instant.now().minus(LIFE));
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  void dropAll() {
    dropBefore(Instant.MAX);
  }

  private void dropBefore(Instant time) {
    entries.forEach(
        (jobId, entry) -> {
          if (entry.since().isBefore(time)) {
            drop(jobId);
          }
        });
  }

  @Override
  public void close() {
    dropAll();
  }
}
