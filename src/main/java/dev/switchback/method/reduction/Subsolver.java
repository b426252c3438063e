package dev.switchback.method.reduction;

import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Solves a run's subproblems by another engine, each with a verifier of its own. */
public final class Subsolver {
  private final Task task;
  private final Function<Task, EngineRun> engine;
  private long heapReserved;
  private long offHeapReserved;
  private @Nullable Status verdict;
  private List<String> route = List.of();

  /** A minimum, and the multipliers that prove it. */
  public record Answer(double[] point, Multipliers multipliers) {}

  /** How a run ended, and where. */
  public record Ending(@Nullable Status status, double[] point) {}

  public Subsolver(Task task, Function<Task, EngineRun> engine) {
    this.task = task;
    this.engine = engine;
  }

  /** The task's tolerance, with the given share of its gap. */
  public Tolerance tolerance(double share) {
    Tolerance own = task.verifier().tolerance();
    return new Tolerance(
        share * own.absoluteGap(),
        share * own.relativeGap(),
        own.violation(),
        own.scaledGap(),
        own.scaledViolation());
  }

  /** Null unless the engine proves a minimum by multipliers. */
  public @Nullable Answer solve(Program program, Tolerance tolerance, double[] start) {
    Verifier verifier = new Verifier(program, tolerance);
    Ending ending = run(verifier, start);
    Multipliers multipliers = verifier.bestMultipliers();
    return ending.status == Status.OPTIMAL && multipliers != null
        ? new Answer(ending.point, multipliers)
        : null;
  }

  /** Runs the engine to its end, on the verifier's program. The verifier keeps the evidence. */
  public Ending run(Verifier verifier, double[] start) {
    try (EngineRun run = engine.apply(new Task(verifier, start, task.interrupted(), memory()))) {
      while (run.verdict() == null) {
        Shards.check(task.interrupted());
        run.step();
      }
      verdict = run.verdict();
      route = run.route();
      return new Ending(verdict, run.standing().x());
    }
  }

  /** The given steps, and then those that solved the last subproblem. */
  public List<String> routeAfter(List<String> first) {
    return Stream.concat(first.stream(), route.stream()).toList();
  }

  /** Whether the last subproblem was unbounded. */
  public boolean foundUnbounded() {
    return verdict == Status.UNBOUNDED;
  }

  /** Each subproblem frees its memory, so the next reserves only what it needs beyond that. */
  public Task.MemoryGrant memory() {
    long[] used = new long[2];
    return (heap, offHeap) -> {
      long moreHeap = Math.max(0, used[0] + heap - heapReserved);
      long moreOffHeap = Math.max(0, used[1] + offHeap - offHeapReserved);
      if (moreHeap + moreOffHeap > 0 && !task.memory().reserve(moreHeap, moreOffHeap)) {
        return false;
      }
      used[0] += heap;
      used[1] += offHeap;
      heapReserved += moreHeap;
      offHeapReserved += moreOffHeap;
      return true;
    };
  }
}
