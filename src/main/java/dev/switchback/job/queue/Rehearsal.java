package dev.switchback.job.queue;

import dev.switchback.job.state.JobSettings;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.PackedJson;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.web.context.support.ServletRequestHandledEvent;

/**
 * Solves small problems of each kind after start-up, so that Java has compiled the solver before
 * users need it. A first job would otherwise take several times as long. It gives way to every
 * user.
 */
@Component
@ConditionalOnBooleanProperty(name = "switchback.rehearse", matchIfMissing = true)
final class Rehearsal implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Rehearsal.class);
  private static final int ROUNDS = 16;
  private static final long PAUSE_MILLIS = 20;

  /** A request is often followed by another, which is better practice and needs the cores. */
  private static final Duration QUIET = Duration.ofMillis(150);

  private final JobSettings settings;
  private volatile boolean closed;
  private volatile long quietFrom = System.nanoTime();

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

  @EventListener
  void hear(ServletRequestHandledEvent request) {
    if (request.getRequestUrl().contains("/api/")) {
      quietFrom = System.nanoTime() + QUIET.toNanos();
    }
  }

  private boolean isUnwanted(int ownSolves) {
    return Shards.solving() > ownSolves || System.nanoTime() - quietFrom < 0;
  }

  private void run() {
    long began = System.nanoTime();
    SplittableRandom random = new SplittableRandom(0);
    try {
      List<String> models = RehearsalProblems.models();
      for (int round = 0; round < ROUNDS; round++) {
        for (String model : models) {
          while (isUnwanted(0)) {
            Thread.sleep(PAUSE_MILLIS);
          }
          if (closed) {
            return;
          }
          solve(RehearsalProblems.request(model, random), () -> closed || isUnwanted(1));
        }
      }
      LOG.info(
          "The solver is rehearsed, after {} s",
          Duration.ofNanos(System.nanoTime() - began).toSeconds());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      LOG.warn("The solver's rehearsal ended early, so the first jobs may be slower", e);
    }
  }

  static Result solve(byte[] json, BooleanSupplier unwanted) {
    Monitor monitor =
        new Monitor() {
          @Override
          public boolean cancelled() {
            return unwanted.getAsBoolean();
          }
        };
    ProblemReader reader = new ProblemReader(SizeLimits.DEFAULT);
    try (OpenProblem problem = reader.read(json, Datasets.NONE).open()) {
      Result result = problem.solve(monitor).result();
      PackedJson.write(result);
      return result;
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
