package dev.switchback.job;

import dev.switchback.problem.OpenProblem;
import java.util.function.Supplier;

/** A built problem with the memory that was set aside for it. Closing frees both. */
record Loaded(OpenProblem problem, Runnable release) implements AutoCloseable {
  /** Builds the problem, and gives the memory back if that fails. */
  static Loaded of(Supplier<OpenProblem> build, Runnable release) {
    try {
      return new Loaded(build.get(), release);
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
