package dev.switchback.linalg.sparse;

import dev.switchback.Internal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Supplier;

/**
 * What was computed from a few arrays alone, such as an ordering or a symbolic factor, kept for
 * later solves. A value is found by the whole content of its inputs, so it is the very value that
 * would be computed. It serves one thread at a time.
 */
@Internal
public final class PatternMemo {
  /** The inputs of all that is kept have at most so many entries. */
  private static final int MOST_ENTRIES = 1 << 20;

  private static final int MOST_VALUES = 8;

  /** An entry of an input, and its share of the value. */
  private static final int ENTRY_BYTES = 24;

  /** The most recently used is first. */
  private final Deque<Kept> kept = new ArrayDeque<>();

  private long entries;

  private record Kept(int[][] inputs, Object value) {}

  /**
   * The value for these inputs. Neither they nor the value may change afterwards.
   *
   * @param type tells apart the computations that share this memo
   */
  public <T> T get(Class<T> type, Supplier<T> compute, int[]... inputs) {
    for (Iterator<Kept> each = kept.iterator(); each.hasNext(); ) {
      Kept known = each.next();
      if (type.isInstance(known.value()) && Arrays.deepEquals(known.inputs(), inputs)) {
        each.remove();
        kept.addFirst(known);
        return type.cast(known.value());
      }
    }
    T value = compute.get();
    if (size(inputs) <= MOST_ENTRIES) {
      kept.addFirst(new Kept(inputs, value));
      entries += size(inputs);
      while (entries > MOST_ENTRIES || kept.size() > MOST_VALUES) {
        entries -= size(kept.removeLast().inputs());
      }
    }
    return value;
  }

  /** Whether inputs of this size would be kept, and so are worth gathering. */
  public static boolean keeps(long entries) {
    return entries <= MOST_ENTRIES;
  }

  public long heapBytes() {
    return ENTRY_BYTES * entries;
  }

  private static long size(int[][] inputs) {
    return Arrays.stream(inputs).mapToLong(input -> input.length).sum();
  }
}
