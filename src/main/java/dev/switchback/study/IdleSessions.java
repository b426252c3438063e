package dev.switchback.study;

import dev.switchback.problem.Memory;
import dev.switchback.store.Chore;
import dev.switchback.web.MemoryBudget;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.springframework.stereotype.Component;

/**
 * Sessions between their rounds. Whoever takes one owns it. They give way when other work needs
 * their memory, and nothing is lost by that: the store can rebuild them.
 */
@Component
class IdleSessions implements AutoCloseable {
  private static final Duration LIFE = Duration.ofHours(1);

  /** By id, the longest idle first. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private final Chore sweeper;

  private record Entry(Session session, Instant since) {}

  IdleSessions(MemoryBudget budget) {
    budget.onShortage(this::giveWay);
    sweeper =
        new Chore(
            "idle-studies",
            Duration.ofMinutes(1),
            () -> dropWhile(entry -> entry.since().isBefore(Instant.now().minus(LIFE))));
  }

  synchronized void put(String id, Session session) {
    entries.put(id, new Entry(session, Instant.now()));
  }

  synchronized Optional<Session> take(String id) {
    return Optional.ofNullable(entries.remove(id)).map(Entry::session);
  }

  /** Frees what is missing, or nothing if all the idle sessions together could not. */
  private synchronized void giveWay(long totalBytes, long heapBytes) {
    Memory held =
        entries.values().stream()
            .map(entry -> entry.session().memory())
            .reduce(Memory.NONE, Memory::plus);
    if (held.totalBytes() < totalBytes || held.heapBytes() < heapBytes) {
      return;
    }
    Memory freed = Memory.NONE;
    while (freed.totalBytes() < totalBytes || freed.heapBytes() < heapBytes) {
      freed = freed.plus(dropOldest());
    }
  }

  private synchronized void dropWhile(Predicate<Entry> unwanted) {
    while (entries.values().stream().findFirst().filter(unwanted).isPresent()) {
      dropOldest();
    }
  }

  private Memory dropOldest() {
    try (Session oldest = take(entries.keySet().iterator().next()).orElseThrow()) {
      return oldest.memory();
    }
  }

  @Override
  public void close() {
    sweeper.close();
    dropWhile(entry -> true);
  }
}
