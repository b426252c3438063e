package dev.switchback.dataset.storage;

import dev.switchback.linalg.Matrix;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One copy of each thing that is loaded from a dataset. Holders are counted, because closing a
 * native matrix that a job is reading would end the process. What nobody holds stays until the
 * capacity is needed for something used more lately.
 */
public final class SharedCache implements AutoCloseable {
  /** What an entry takes beside its value, so that many tiny ones are bounded too. */
  private static final int ENTRY_BYTES = 1024;

  private final Map<Name, Entry> entries = new HashMap<>();

  /** Those that nobody holds, the longest idle first. */
  private final Set<Entry> idle = new LinkedHashSet<>();

  private long capacity;
  private long idleBytes;

  public SharedCache(long capacity) {
    this.capacity = capacity;
  }

  private record Name(String dataset, Object part) {}

  private static final class Entry {
    final Name name;
    int holders;
    boolean wanted = true;
    volatile long bytes;
    volatile @Nullable Object value;

    Entry(Name name) {
      this.name = name;
    }

    /** Those who ask during the load wait for it. After a failure the next one tries. */
    synchronized <T> T load(Class<T> type, Supplier<T> loader, ToLongFunction<T> size) {
      if (value != null) {
        return type.cast(value);
      }
      T loaded = loader.get();
      value = loaded;
      bytes = ENTRY_BYTES + size.applyAsLong(loaded);
      return loaded;
    }
  }

  /** A value that stays open until this is closed. Closing twice does no harm. */
  public final class Held<T> implements AutoCloseable {
    private final Entry entry;
    private final T value;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Held(Entry entry, T value) {
      this.entry = entry;
      this.value = value;
    }

    public T value() {
      return value;
    }

    @Override
    public void close() {
      if (!closed.getAndSet(true)) {
        release(entry);
      }
    }
  }

  public <T> Held<T> hold(
      String dataset, Object part, Class<T> type, Supplier<T> loader, ToLongFunction<T> size) {
    Entry entry = enter(new Name(dataset, part));
    try {
      return new Held<>(entry, entry.load(type, loader, size));
    } catch (RuntimeException | Error e) {
      release(entry);
      throw e;
    }
  }

  /** For a value on the heap, which needs no holder. */
  public <T> T get(
      String dataset, Object part, Class<T> type, Supplier<T> loader, ToLongFunction<T> size) {
    try (Held<T> held = hold(dataset, part, type, loader, size)) {
      return held.value();
    }
  }

  public synchronized boolean has(String dataset, Object part) {
    Entry entry = entries.get(new Name(dataset, part));
    return entry != null && entry.value != null;
  }

  private synchronized Entry enter(Name name) {
    Entry entry = entries.computeIfAbsent(name, Entry::new);
    entry.holders++;
    idleBytes -= idle.remove(entry) ? entry.bytes : 0;
    return entry;
  }

  private synchronized void release(Entry entry) {
    if (--entry.holders > 0) {
      return;
    }
    if (entry.value == null || !entry.wanted || entry.bytes > capacity) {
      drop(entry);
      return;
    }
    idle.add(entry);
    idleBytes += entry.bytes;
    while (idleBytes > capacity) {
      drop(idle.iterator().next());
    }
  }

  private void drop(Entry entry) {
    entries.remove(entry.name);
    idleBytes -= idle.remove(entry) ? entry.bytes : 0;
    if (entry.value instanceof Matrix matrix) {
      matrix.close();
    }
  }

  /** Drops what was loaded from the dataset, each thing as soon as nobody holds it. */
  public synchronized void forget(String dataset) {
    for (Entry entry : List.copyOf(entries.values())) {
      if (entry.name.dataset().equals(dataset)) {
        entry.wanted = false;
        if (entry.holders == 0) {
          drop(entry);
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    capacity = 0;
    List.copyOf(idle).forEach(this::drop);
  }
}
