package dev.switchback.linalg.sparse;

import java.util.Arrays;

/** A binary heap that gives its least number first, and boxes none. */
final class LongHeap {
  private long[] keys = new long[64];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  void add(long key) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
    }
    int at = size++;
    for (; at > 0 && keys[(at - 1) / 2] > key; at = (at - 1) / 2) {
      keys[at] = keys[(at - 1) / 2];
    }
    keys[at] = key;
  }

  long remove() {
    long least = keys[0];
    long key = keys[--size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && keys[child + 1] < keys[child] ? 1 : 0;
      if (keys[child] >= key) {
        break;
      }
      keys[at] = keys[child];
      at = child;
    }
    keys[at] = key;
    return least;
  }
}
