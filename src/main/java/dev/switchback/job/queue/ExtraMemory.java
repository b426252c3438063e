package dev.switchback.job.queue;

import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.Memory;
import dev.switchback.web.MemoryBudget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Memory that an engine asks for once it is running, held until the attempt ends.
 *
 * <p>Two jobs that each waited for the other's memory would wait for ever. So a job waits only
 * briefly, and then returns to the queue, to start again with all that it needs.
 */
final class ExtraMemory implements AutoCloseable {
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);
  private static final Duration PAUSE = Duration.ofMillis(10);

  private final MemoryBudget budget;
  private final Memory estimate;
  private final BooleanSupplier stopped;
  private final List<MemoryBudget.Lease> leases = new ArrayList<>();
  private Memory held;
  private Memory used = Memory.NONE;
  private volatile Optional<Memory> shortfall = Optional.empty();

  ExtraMemory(MemoryBudget budget, UnfinishedJob job, BooleanSupplier stopped) {
    this.budget = budget;
    this.stopped = stopped;
    estimate = job.estimate();
    held = job.extra();
  }

  /** False at once if it can never fit, and with a {@link #shortfall} if it does not fit now. */
  boolean reserve(Memory more) {
    Memory wanted = used.plus(more);
    Memory missing =
        new Memory(
            Math.max(0, wanted.heapBytes() - held.heapBytes()),
            Math.max(0, wanted.offHeapBytes() - held.offHeapBytes()));
    Memory all = held.plus(missing);
    if (!budget.everFits(estimate.plus(all))) {
      return false;
    }
    Optional<MemoryBudget.Lease> lease = await(missing);
    if (lease.isEmpty()) {
      shortfall = stopped.getAsBoolean() ? Optional.empty() : Optional.of(all);
      return false;
    }
    leases.add(lease.get());
    held = all;
    used = wanted;
    return true;
  }

  private Optional<MemoryBudget.Lease> await(Memory need) {
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    Optional<MemoryBudget.Lease> lease = budget.tryReserve(need);
    while (lease.isEmpty() && !stopped.getAsBoolean() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(PAUSE.toNanos());
      lease = budget.tryReserve(need);
    }
    return lease;
  }

  /** All the extra memory that the job needs, if other work held some of it. */
  Optional<Memory> shortfall() {
    return shortfall;
  }

  /** Lets the next run of a sweep use what the last one reserved. */
  void reuse() {
    used = Memory.NONE;
  }

  @Override
  public void close() {
    leases.forEach(MemoryBudget.Lease::close);
  }
}
