package dev.switchback.bench.sweep;

import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.Status;
import dev.switchback.problem.OpenProblem;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/** One solve, from reading the JSON to the result. */
record Timing(double seconds, double wallSeconds, Result result) {

  static Timing of(Instance instance, MethodType method, double limit, boolean cpu) {
    Shards.limitThreads(cpu ? 1 : 0);
    long used = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    long began = System.nanoTime();
    try (OpenProblem problem = instance.open(method, limit)) {
      Result result = problem.solve(Monitor.NONE).result();
      double wall = (System.nanoTime() - began) / 1e9;
      used = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - used;
      return new Timing(cpu ? used / 1e9 : wall, wall, result);
    }
  }

  boolean solved() {
    return result.status() == Status.OPTIMAL;
  }

  /** The faster of those that solved, or else the one that tried for longer. */
  Timing better(Timing other) {
    if (solved() != other.solved()) {
      return solved() ? this : other;
    }
    return solved() == (seconds < other.seconds) ? this : other;
  }

  /** In milliseconds. */
  @Override
  public String toString() {
    String time = String.format(Locale.ROOT, "%,.1f", 1e3 * seconds);
    if (solved()) {
      return time;
    }
    return result.status() == Status.LIMIT_REACHED ? "> " + time : result.status() + " at " + time;
  }
}
