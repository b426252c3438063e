package dev.switchback.problem;

/** An estimate of the memory that something takes. */
public record Memory(long heapBytes, long offHeapBytes) {
  public static final Memory NONE = new Memory(0, 0);

  /** Estimates stop here, so that no sum of them overflows. */
  private static final double MOST = 0x1p60;

  /** From figures that may be past the range of a long. */
  public static Memory of(double heapBytes, double offHeapBytes) {
    return new Memory((long) Math.min(heapBytes, MOST), (long) Math.min(offHeapBytes, MOST));
  }

  public Memory plus(Memory other) {
    return of((double) heapBytes + other.heapBytes, (double) offHeapBytes + other.offHeapBytes);
  }

  /** The larger of the two, on the heap and off it. */
  public Memory max(Memory other) {
    return new Memory(
        Math.max(heapBytes, other.heapBytes), Math.max(offHeapBytes, other.offHeapBytes));
  }

  public long totalBytes() {
    return heapBytes + offHeapBytes;
  }
}
