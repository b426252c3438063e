package dev.switchback.job.queue;

import dev.switchback.problem.OpenProblem;
import java.util.function.Supplier;

/** A built problem with the memory that was set aside for it. Closing frees both. */
public record PreparedProblem(OpenProblem problem, Runnable release) implements AutoCloseable {
  /** Builds the problem, and gives the memory back if that fails. */
  public static PreparedProblem of(Supplier<OpenProblem> build, Runnable release) {
    try {
      return new PreparedProblem(build.get(), release);
    } catch (RuntimeException | Error e) {
      release.run();
      throw e;
    }
  }

  @Override
  public void close() {
    try {
      problem.close();
    } finally {
      release.run();
    }
  }
}
