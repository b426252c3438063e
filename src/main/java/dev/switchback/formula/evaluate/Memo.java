package dev.switchback.formula.evaluate;

import dev.switchback.formula.data.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The results of operations, by operator and arguments. Equal subexpressions are then one object,
 * and the runs of a sweep share all that does not depend on its parameters.
 */
public final class Memo {
  private Map<Key, Entry> previous = new HashMap<>();
  private Map<Key, Entry> current = new HashMap<>();

  record Key(String operation, List<?> inputs) {}

  /** A result, with what computing it warned of. */
  record Entry(Value value, List<String> warnings) {}

  /** Forgets what the last run did not use. */
  public void startRun() {
    previous = current;
    current = new HashMap<>();
  }

  /** A memo that knows this run's results, and keeps its own to itself. */
  public Memo branch() {
    Memo branch = new Memo();
    branch.previous = current;
    return branch;
  }

  Entry get(Key key, Supplier<Entry> operation) {
    Entry entry = current.getOrDefault(key, previous.get(key));
    if (entry == null) {
      entry = operation.get();
    }
    current.put(key, entry);
    return entry;
  }
}
