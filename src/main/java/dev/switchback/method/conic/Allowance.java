package dev.switchback.method.conic;

import dev.switchback.linalg.sparse.PatternMemo;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * The time and memory that a run may use. Set-up asks here before it allocates, so a problem that
 * cannot fit ends with an exception and its figures, and never with the process.
 */
public final class Allowance implements BooleanSupplier {
  /** A row or column: about forty vectors of the iteration, and the factor's index arrays. */
  private static final int UNKNOWN_BYTES = 360;

  /** A sparse entry: in the program, the KKT matrix, the elimination graph and the factor. */
  private static final int ENTRY_BYTES = 80;

  /** Reservations are at least this large, so that many small terms make few of them. */
  private static final long STEP_BYTES = 1 << 20;

  private final BooleanSupplier interrupted;
  private final Reservations reservations;
  private final PatternMemo patterns;
  private long heap;
  private long offHeap;
  private long spareHeap;

  /** Grants memory for the rest of the run, or refuses it. */
  @FunctionalInterface
  public interface Reservations {
    boolean reserve(long heapBytes, long offHeapBytes);
  }

  /** The run needs more memory than it was granted. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exceeded(long heapBytes, long offHeapBytes) {
      super(
          String.format(
              Locale.ROOT,
              "The interior method needs at least %,d MB on the heap and %,d MB off it for this"
                  + " problem, its factor included, which is more than the service has free. Give"
                  + " the service more memory, or use fewer or sparser rows.",
              heapBytes / 1_000_000,
              offHeapBytes / 1_000_000),
          null,
          false,
          false);
    }
  }

  public Allowance(BooleanSupplier interrupted, Reservations reservations) {
    this(interrupted, reservations, new PatternMemo());
  }

  public Allowance(BooleanSupplier interrupted, Reservations reservations, PatternMemo patterns) {
    this.patterns = patterns;
    this.interrupted = interrupted;
    this.reservations = reservations;
  }

  /** The analyses that earlier runs have paid for. */
  public PatternMemo patterns() {
    return patterns;
  }

  /** Whether the run has been cancelled or is out of time. */
  @Override
  public boolean getAsBoolean() {
    return interrupted.getAsBoolean();
  }

  /** Throws a {@link CancellationException} once the run is interrupted. */
  public void checkInterrupt() {
    if (interrupted.getAsBoolean()) {
      throw new CancellationException();
    }
  }

  public void take(long heapBytes, long offHeapBytes) {
    checkInterrupt();
    heap += heapBytes;
    offHeap += offHeapBytes;
    long asked = heapBytes > spareHeap ? Math.max(STEP_BYTES, heapBytes - spareHeap) : 0;
    if (asked + offHeapBytes > 0 && !reservations.reserve(asked, offHeapBytes)) {
      throw new Exceeded(heap, offHeap);
    }
    spareHeap += asked - heapBytes;
  }

  public void takeUnknowns(long count) {
    take(UNKNOWN_BYTES * count, 0);
  }

  public void takeEntries(long count) {
    take(ENTRY_BYTES * count, 0);
  }

  /** For a dense matrix of so many entries. */
  public void takeDense(long entries) {
    take(0, Double.BYTES * entries);
  }
}
