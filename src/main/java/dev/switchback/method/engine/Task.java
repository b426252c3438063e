package dev.switchback.method.engine;

import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.method.Program;
import dev.switchback.verify.Verifier;
import java.util.function.BooleanSupplier;

/**
 * What an engine is asked to do. Engines that share a task share its verifier, and so the best
 * point and bound.
 *
 * @param start a point of the domain
 * @param interrupted polled during long algebra; once it is true, a step returns early
 * @param memory for needs that show only after set-up
 * @param patterns the orderings and symbolic factors of earlier runs
 */
public record Task(
    Verifier verifier,
    double[] start,
    BooleanSupplier interrupted,
    MemoryGrant memory,
    PatternMemo patterns) {

  /** A task with no earlier run. */
  public Task(Verifier verifier, double[] start, BooleanSupplier interrupted, MemoryGrant memory) {
    this(verifier, start, interrupted, memory, new PatternMemo());
  }

  /** Grants memory beyond the estimate by which the job was admitted, until the job ends. */
  @FunctionalInterface
  public interface MemoryGrant {
    boolean reserve(long heapBytes, long offHeapBytes);
  }

  /** A task that may take no more memory than it was admitted with. */
  public Task(Verifier verifier, double[] start, BooleanSupplier interrupted) {
    this(verifier, start, interrupted, (heapBytes, offHeapBytes) -> false);
  }

  public Program program() {
    return verifier.program();
  }

  /** The same task from another start. */
  public Task from(double[] other) {
    return new Task(verifier, other, interrupted, memory, patterns);
  }
}
