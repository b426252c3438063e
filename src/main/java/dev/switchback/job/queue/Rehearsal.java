package dev.switchback.job.queue;

import dev.switchback.job.state.JobSettings;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import java.nio.charset.StandardCharsets;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * Solves small problems of each kind after start-up, so that Java has compiled the solver before
 * users need it. A first job would otherwise take several times as long. It gives way to any job.
 */
@Component
@ConditionalOnBooleanProperty(name = "switchback.rehearse", matchIfMissing = true)
final class Rehearsal implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Rehearsal.class);
  private static final int ROUNDS = 25;
  private static final long PAUSE_MILLIS = 20;

  private final JobSettings settings;
  private volatile boolean closed;

  Rehearsal(JobSettings settings) {
    this.settings = settings;
  }

  @EventListener(ApplicationReadyEvent.class)
  void begin() {
    if (settings.workerCount() > 0) {
      Thread thread = new Thread(this::run, "rehearsal");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run() {
    try {
      for (int round = 0; round < ROUNDS; round++) {
        for (String problem : new RehearsalProblems(round).all()) {
          while (Shards.solving() > 0) {
            Thread.sleep(PAUSE_MILLIS);
          }
          if (closed) {
            return;
          }
          solve(problem, () -> closed || Shards.solving() > 1);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      LOG.warn("The solver's rehearsal ended early, so the first jobs may be slower", e);
    }
  }

  static Result solve(String json, BooleanSupplier unwanted) {
    Monitor monitor =
        new Monitor() {
          @Override
          public boolean cancelled() {
            return unwanted.getAsBoolean();
          }
        };
    ProblemReader reader = new ProblemReader(SizeLimits.DEFAULT);
    try (OpenProblem problem =
        reader.read(json.getBytes(StandardCharsets.UTF_8), Datasets.NONE).open()) {
      Result result = problem.solve(monitor).result();
      ResultJson.write(result);
      return result;
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
