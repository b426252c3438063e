package dev.switchback.web;

import dev.switchback.problem.Memory;
import java.util.Locale;
import java.util.Optional;

/** Hands out a fixed amount of memory by estimate, so that work waits instead of running out. */
public final class MemoryBudget {
  private final long capacity;
  private final long heapCapacity;
  private final long offHeapCapacity;
  private long reserved;
  private long reservedHeap;
  private volatile Spare spare = (totalBytes, heapBytes) -> {};

  /** Holds leases that it can do without. */
  public interface Spare {
    /** Closes leases for so many bytes, if it has them. Either figure may be negative. */
    void giveWay(long totalBytes, long heapBytes);
  }

  /** A budget of so many bytes in all, of which so many may lie on the heap. */
  public MemoryBudget(long capacity, long heapCapacity) {
    this(capacity, heapCapacity, capacity);
  }

  MemoryBudget(long capacity, long heapCapacity, long offHeapCapacity) {
    this.offHeapCapacity = offHeapCapacity;
    this.capacity = capacity;
    this.heapCapacity = heapCapacity;
  }

  /** Whether it would fit if nothing else were reserved. */
  public boolean everFits(Memory need) {
    return need.totalBytes() <= capacity
        && need.heapBytes() <= heapCapacity
        && need.offHeapBytes() <= offHeapCapacity;
  }

  /** Refuses with a 413 what would not fit even alone. */
  public void checkEverFits(Memory need) {
    if (offHeapCapacity < capacity && need.offHeapBytes() > offHeapCapacity) {
      throw neverFits(
          need.offHeapBytes(),
          "memory outside the heap",
          offHeapCapacity,
          "the container's memory limit");
    }
    if (need.totalBytes() > capacity) {
      throw neverFits(need.totalBytes(), "memory", capacity, "switchback.memory");
    }
    if (need.heapBytes() > heapCapacity) {
      throw neverFits(need.heapBytes(), "heap", heapCapacity, "the heap with -Xmx");
    }
  }

  /** Reserves heap, as {@link #reserve(Memory)} does. */
  public Lease reserve(long heapBytes) {
    return reserve(new Memory(heapBytes, 0));
  }

  /** Reserves now, or refuses: 413 if it can never fit, and 429 if it does not fit at present. */
  public Lease reserve(Memory need) {
    checkEverFits(need);
    return tryReserve(need)
        .orElseThrow(
            () ->
                ApiException.busy(
                    "This needs about %s of memory, which other work holds at present. Try again soon."
                        .formatted(megabytes(need.totalBytes()))));
  }

  /** Names who is asked for memory before anything is turned away. */
  public void onShortage(Spare holder) {
    spare = holder;
  }

  public Optional<Lease> tryReserve(Memory need) {
    return take(need).or(() -> takeSpare(need));
  }

  private Optional<Lease> takeSpare(Memory need) {
    long missing;
    long missingHeap;
    synchronized (this) {
      missing =
          Math.max(need.totalBytes() - (capacity - reserved), need.offHeapBytes() - freeOffHeap());
      missingHeap = need.heapBytes() - (heapCapacity - reservedHeap);
    }
    spare.giveWay(missing, missingHeap);
    return take(need);
  }

  private synchronized Optional<Lease> take(Memory need) {
    if (need.totalBytes() > capacity - reserved
        || need.heapBytes() > heapCapacity - reservedHeap
        || need.offHeapBytes() > freeOffHeap()) {
      return Optional.empty();
    }
    reserved += need.totalBytes();
    reservedHeap += need.heapBytes();
    return Optional.of(new Lease(need));
  }

  private long freeOffHeap() {
    return offHeapCapacity - (reserved - reservedHeap);
  }

  public synchronized long reserved() {
    return reserved;
  }

  public long capacity() {
    return capacity;
  }

  private static ApiException neverFits(long need, String what, long most, String setting) {
    return ApiException.tooLarge(
        "This needs about %s of %s, and the service has %s for it. Make it smaller, or raise %s."
            .formatted(megabytes(need), what, megabytes(most), setting));
  }

  private static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%,.1f MB", bytes / (double) (1 << 20));
  }

  /** Memory that is held until it is closed. Closing twice does no harm. */
  public final class Lease implements AutoCloseable {
    private Memory held;

    private Lease(Memory held) {
      this.held = held;
    }

    @Override
    public void close() {
      synchronized (MemoryBudget.this) {
        reserved -= held.totalBytes();
        reservedHeap -= held.heapBytes();
        held = Memory.NONE;
      }
    }
  }
}
