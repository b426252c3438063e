package dev.switchback.problem.terms;

import dev.switchback.model.data.Subset;
import dev.switchback.problem.Key;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.ValueTypes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables that a term reads, out of those of its parent. It holds only what was listed. */
final class Placement {
  static final Field<List<Key>> OVER =
      Field.optional(
          "over",
          ValueTypes.listOf(ValueTypes.KEY, "variables"),
          "The variables that it reads, in the order of its columns. Default: all. Without `A`, a bound applies to each of them; to bound their sum, give `A` as one row of ones.");
  static final Field<List<Key>> EXCEPT =
      Field.optional(
          "except",
          ValueTypes.listOf(ValueTypes.KEY, "variables"),
          "The variables that it does not read.");

  private final @Nullable Placement parent;
  private final int size;
  private final boolean except;

  /** Positions in the parent: those read, in order, or those left out, rising. */
  private final int[] listed;

  private final Map<Integer, Integer> positions = new HashMap<>();

  private Placement(@Nullable Placement parent, int size, boolean except, int[] listed) {
    this.parent = parent;
    this.size = size;
    this.except = except;
    this.listed = listed;
    if (except) {
      Arrays.sort(listed);
    } else {
      IntStream.range(0, size).forEach(position -> positions.put(listed[position], position));
    }
  }

  static Placement all(int count) {
    return new Placement(null, count, true, new int[0]);
  }

  static boolean selects(FieldValues values) {
    return values.given(OVER) || values.given(EXCEPT);
  }

  /** The part of these variables that an object reads, or null if that has a fault. */
  @Nullable Placement narrow(FieldValues values, Variables variables) {
    if (!selects(values)) {
      return this;
    }
    Field<List<Key>> field = values.given(OVER) ? OVER : EXCEPT;
    List<Key> keys = values.atMostOne(OVER, EXCEPT) ? values.get(field) : null;
    if (keys == null) {
      return null;
    }
    Set<Integer> found = new LinkedHashSet<>();
    for (int k = 0; k < keys.size() && !values.node().reading().faults().full(); k++) {
      Node node = values.at(field).item(k);
      Integer position = find(keys.get(k), node, variables);
      if (position != null && !found.add(position)) {
        node.fault("Found " + node.json().describe() + " again. List each variable once.");
      }
    }
    if (found.size() < keys.size()) {
      return null;
    }
    int count = values.given(OVER) ? found.size() : size - found.size();
    return count == 0
        ? values.at(field).fault("This leaves no variable to read. Leave at least one.")
        : new Placement(
            this, count, !values.given(OVER), found.stream().mapToInt(j -> j).toArray());
  }

  private @Nullable Integer find(Key key, Node node, Variables variables) {
    if (key instanceof Key.Index index) {
      return index.index() < size
          ? Integer.valueOf(index.index())
          : node.expected(
              "from 0 to "
                  + (size - 1)
                  + ", as "
                  + (parent == null
                      ? variables.describe()
                      : "the enclosing term reads " + Words.count(size, "variable")));
    }
    Integer variable = variables.find(((Key.Name) key).name(), node);
    if (variable == null) {
      return null;
    }
    int position = position(variable);
    return position >= 0
        ? Integer.valueOf(position)
        : node.fault("The enclosing term does not read this variable. Add it there.");
  }

  int size() {
    return size;
  }

  boolean isAll() {
    return parent == null;
  }

  /** The problem's variable that is read at a position. */
  int variable(int position) {
    return parent == null ? position : parent.variable(inParent(position));
  }

  private int inParent(int position) {
    if (!except) {
      return listed[position];
    }
    // The k-th position left out comes before this one if listed[k] − k ≤ position.
    int low = 0;
    int high = listed.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (listed[middle] - middle <= position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return position + low;
  }

  /** The position at which one of the problem's variables is read, or −1. */
  int position(int variable) {
    int outer = parent == null ? variable : parent.position(variable);
    if (outer < 0 || !except) {
      return positions.getOrDefault(outer, -1);
    }
    int place = Arrays.binarySearch(listed, outer);
    return place >= 0 ? -1 : outer + place + 1;
  }

  /** These variables out of {@code outer}, which is this placement or its parent. */
  Subset within(Placement outer) {
    return outer == this ? Subset.all(size) : Subset.of(outer.size, size, this::inParent);
  }
}
