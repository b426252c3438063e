package dev.switchback.web;

import java.util.Locale;
import java.util.Optional;

/** Hands out a fixed amount of memory by estimate, so that work waits instead of running out. */
public final class MemoryBudget {
  private final long capacity;
  private final String remedy;
  private long reserved;

  /** A budget whose refusals end with the remedy. */
  public MemoryBudget(long capacity, String remedy) {
    this.capacity = capacity;
    this.remedy = remedy;
  }

  /** Refuses with a 413 what would not fit even alone. */
  public void checkEverFits(long bytes) {
    if (bytes > capacity) {
      throw ApiException.tooLarge(
          "This needs about %s of memory, and the service has %s for it. %s"
              .formatted(megabytes(bytes), megabytes(capacity), remedy));
    }
  }

  /** Reserves now, or refuses: 413 if it can never fit, and 429 if it does not fit at present. */
  public Lease reserve(long bytes) {
    checkEverFits(bytes);
    return tryReserve(bytes)
        .orElseThrow(
            () ->
                ApiException.busy(
                    "This needs about %s of memory, which other work holds at present. Try again soon."
                        .formatted(megabytes(bytes))));
  }

  public synchronized Optional<Lease> tryReserve(long bytes) {
    if (bytes > capacity - reserved) {
      return Optional.empty();
    }
    reserved += bytes;
    return Optional.of(new Lease(bytes));
  }

  public synchronized long reserved() {
    return reserved;
  }

  public long capacity() {
    return capacity;
  }

  private static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%,.1f MB", bytes / (double) (1 << 20));
  }

  /** Memory that is held until it is closed. Closing twice does no harm. */
  public final class Lease implements AutoCloseable {
    private long bytes;

    private Lease(long bytes) {
      this.bytes = bytes;
    }

    @Override
    public void close() {
      synchronized (MemoryBudget.this) {
        reserved -= bytes;
        bytes = 0;
      }
    }
  }
}
