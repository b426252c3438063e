package dev.switchback.job.queue;

import dev.switchback.job.state.ActiveRuns;
import dev.switchback.job.state.JobState;
import dev.switchback.job.state.JobStore;
import dev.switchback.solve.Result;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;

@Component
class JobMetrics {
  private static final Duration[] BUCKETS =
      LongStream.of(10, 100, 1_000, 10_000, 60_000, 300_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Timer waiting;
  private final Timer solving;

  JobMetrics(MeterRegistry registry, JobStore store, ActiveRuns runs) {
    this.registry = registry;
    Gauge.builder(
            "switchback.jobs.queued",
            () -> store.countQueued().values().stream().mapToInt(Integer::intValue).sum())
        .description("Jobs in the queue that all replicas share")
        .register(registry);
    Gauge.builder("switchback.jobs.running", runs::size)
        .description("Busy workers of this replica")
        .register(registry);
    waiting = timer(registry, "switchback.jobs.waiting", "From a job's submission to its start");
    solving = timer(registry, "switchback.jobs.solving", "The solver's time for a job");
  }

  void started(Instant createdAt) {
    waiting.record(Duration.between(createdAt, Instant.now()));
  }

  void solved(JobState state, Result result) {
    solving.record(Duration.ofNanos((long) (result.seconds() * 1e9)));
    ended(state, String.valueOf(result.status()));
  }

  void ended(JobState state, String status) {
    Counter.builder("switchback.jobs.ended")
        .description("Jobs that this replica ended, by outcome")
        .tags("state", state.name(), "status", status)
        .register(registry)
        .increment();
  }

  private static Timer timer(MeterRegistry registry, String name, String description) {
    return Timer.builder(name)
        .description(description)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }
}
