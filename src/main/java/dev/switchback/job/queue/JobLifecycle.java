package dev.switchback.job.queue;

import dev.switchback.highs.Highs;
import dev.switchback.job.events.Followers;
import dev.switchback.job.state.ActiveRuns;
import dev.switchback.job.state.JobSettings;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.store.Chore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Starts the workers before the service reports ready, and stops them before the web server. */
@Component
class JobLifecycle implements SmartLifecycle {
  /** How soon this replica notices what another has written, such as a cancellation. */
  private static final Duration POLL = Duration.ofMillis(40);

  private static final Duration EVICTION = Duration.ofMillis(500);

  private final CompletableFuture<Void> warm = WarmUp.begin();
  private final JobSettings settings;
  private final JobQueue queue;
  private final ActiveRuns runs;
  private final Followers followers;
  private final PreparedProblemCache prepared;
  private volatile List<Chore> chores = List.of();

  JobLifecycle(
      JobSettings settings,
      JobQueue queue,
      ActiveRuns runs,
      Followers followers,
      PreparedProblemCache prepared) {
    this.settings = settings;
    this.queue = queue;
    this.runs = runs;
    this.followers = followers;
    this.prepared = prepared;
  }

  @Override
  public void start() {
    Shards.limitThreads(settings.threadsPerJob());
    try {
      warm.join();
    } catch (CompletionException e) {
      throw NativeRequirements.explain(e).orElse(e);
    }
    chores =
        List.of(
            new Chore("job-cancellations", POLL, runs::stopUnwanted),
            new Chore("job-followers", POLL, followers::poll),
            new Chore("job-progress", POLL, runs::saveSnapshots),
            new Chore("job-prepared-problems", EVICTION, prepared::dropStale));
    if (settings.workerCount() > 0) {
      queue.start();
      Highs.warmUp();
    }
  }

  @Override
  public void stop() {
    queue.stop();
    chores.forEach(Chore::close);
    chores = List.of();
    followers.dismissAll();
  }

  @Override
  public boolean isRunning() {
    return !chores.isEmpty();
  }
}
