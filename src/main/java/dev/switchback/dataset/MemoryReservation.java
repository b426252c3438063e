package dev.switchback.dataset;

import dev.switchback.web.MemoryBudget;

/** The heap that one reading of a file has claimed: its buffers, and what it asks for later. */
final class MemoryReservation implements AutoCloseable {
  private static final long BUFFER_BYTES = 12 << 20;

  private final MemoryBudget budget;
  private MemoryBudget.Lease lease;
  private long bytes = BUFFER_BYTES;

  MemoryReservation(MemoryBudget budget) {
    this.budget = budget;
    lease = budget.reserve(bytes);
  }

  /** The sum is reserved anew, so that what can never fit is a 413 and not a 429. */
  void add(long more) {
    bytes += more;
    lease.close();
    lease = budget.reserve(bytes);
  }

  @Override
  public void close() {
    lease.close();
  }
}
