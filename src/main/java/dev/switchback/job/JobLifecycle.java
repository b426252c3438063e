package dev.switchback.job;

import dev.switchback.store.Chore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Starts the workers before the service reports ready, and stops them before the web server. */
@Component
class JobLifecycle implements SmartLifecycle {
  /** How soon this replica notices what another has written, such as a cancellation. */
  private static final Duration GLANCE = Duration.ofMillis(40);

  private static final Duration REPORT = Duration.ofMillis(500);

  private final CompletableFuture<Void> warm = WarmUp.begin();
  private final JobSettings settings;
  private final JobQueue queue;
  private final Runs runs;
  private final Followers followers;
  private final Shelf shelf;
  private volatile List<Chore> chores = List.of();

  JobLifecycle(JobSettings settings, JobQueue queue, Runs runs, Followers followers, Shelf shelf) {
    this.settings = settings;
    this.queue = queue;
    this.runs = runs;
    this.followers = followers;
    this.shelf = shelf;
  }

  @Override
  public void start() {
    warm.join();
    chores =
        List.of(
            new Chore("job-cancellations", GLANCE, runs::stopUnwanted),
            new Chore("job-followers", GLANCE, followers::poll),
            new Chore("job-progress", REPORT, runs::reportProgress),
            new Chore("job-shelf", REPORT, shelf::dropStale));
    if (settings.workerCount() > 0) {
      queue.start();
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
