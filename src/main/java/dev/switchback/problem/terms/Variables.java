package dev.switchback.problem.terms;

import dev.switchback.model.Variable;
import dev.switchback.model.data.Axis;
import dev.switchback.model.data.Dimensions;
import dev.switchback.problem.Key;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How many variables a problem has, and what they are called. */
public final class Variables {
  /** The field {@code variables}, as given. */
  public static final ValueType<Variables> KIND =
      ValueType.of(
          Variables::read, registry -> registry.mixed("Variables", "A count, or a list of names."));

  private final int count;
  private final @Nullable List<String> names;
  private final String origin;
  private final Map<String, Integer> indices = new HashMap<>();

  /** The origin says what set the count, for messages. */
  public Variables(int count, @Nullable List<String> names, String origin) {
    this.count = count;
    this.names = names;
    this.origin = origin;
    for (int j = 0; names != null && j < count; j++) {
      indices.putIfAbsent(names.get(j), j);
    }
  }

  private static @Nullable Variables read(Node node) {
    int limit = node.reading().limits().variables();
    if (node.json() instanceof Json.Items items && items.size() > 0) {
      return node.within(items.size(), limit, "variables") ? named(node) : null;
    }
    double count = node.number();
    if (!(count >= 1 && count == Math.rint(count)) || Double.isInfinite(count)) {
      return node.expected("a whole number of at least 1, or a list of names");
    }
    return node.within(count, limit, "variables")
        ? new Variables((int) count, null, node.pointer())
        : null;
  }

  private static @Nullable Variables named(Node node) {
    List<String> names = ValueTypes.listOf(ValueTypes.NAME, "names").read(node);
    if (names == null) {
      return null;
    }
    Variables variables = new Variables(names.size(), names, node.pointer());
    for (int j = 0; j < names.size(); j++) {
      if (variables.indexOf(names.get(j)) != j) {
        node.item(j)
            .fault(Spelling.quote(names.get(j)) + " names two variables. Give each its own name.");
      }
    }
    return variables;
  }

  public int count() {
    return count;
  }

  @Nullable List<String> names() {
    return names;
  }

  /**
   * The one flat vector that a problem written as terms has.
   *
   * @param integers its whole entries, as listed at the node, where faults are recorded
   */
  public Variable vector(List<Key> integers, Node node) {
    BitSet whole = new BitSet();
    for (int k = 0; k < integers.size() && !node.reading().faults().full(); k++) {
      Integer found = find(integers.get(k), node.item(k));
      if (found != null) {
        whole.set(found);
      }
    }
    return new Variable("", Dimensions.of(new Axis(count, names)), whole.stream().toArray());
  }

  private @Nullable Integer find(Key key, Node node) {
    if (key instanceof Key.Index index) {
      return index.index() < count
          ? Integer.valueOf(index.index())
          : node.expected("from 0 to " + (count - 1) + ", as " + describe());
    }
    return find(((Key.Name) key).name(), node);
  }

  Variables withNames(List<String> given) {
    return new Variables(count, given, origin);
  }

  /** The index of the named variable, or −1. */
  int indexOf(String name) {
    return indices.getOrDefault(name, -1);
  }

  /** The index of the named variable, or null once the fault is recorded at the node. */
  @Nullable Integer find(String name, Node node) {
    if (indices.containsKey(name)) {
      return indices.get(name);
    }
    String remedy =
        names == null
            ? "List the names in \"variables\", or use a position from 0."
            : Spelling.suggest(name, names);
    return node.fault("No variable is named " + Spelling.quote(name) + ". " + remedy);
  }

  /** The variable as a message names it. */
  String label(int index) {
    return "variable " + (names == null ? index : Spelling.quote(names.get(index)));
  }

  String describe() {
    return "the problem has " + Words.count(count, "variable") + " (from " + origin + ")";
  }
}
