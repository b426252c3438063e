package dev.switchback.problem.data;

import dev.switchback.model.data.DataValue;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.NumberList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** An array of more than two axes, written as lists inside each other. */
final class NestedLists {
  private static final int MOST_AXES = 6;

  private NestedLists() {}

  static @Nullable DataValue read(Node node) {
    List<Integer> lengths = new ArrayList<>();
    for (Node first = node; first.json() instanceof Json.Items items; first = first.item(0)) {
      lengths.add(items.size());
      if (items.size() == 0) {
        return first.expected("a list of one or more entries");
      } else if (lengths.size() > MOST_AXES) {
        return node.fault(
            "An array has at most %s axes. Send a table with a column for each key."
                .formatted(MOST_AXES));
      }
    }
    DoubleStream.Builder entries = DoubleStream.builder();
    return add(node, lengths, entries)
        ? new DataValue.Block(lengths, entries.build().toArray())
        : null;
  }

  /** False after the first fault. */
  private static boolean add(Node node, List<Integer> lengths, DoubleStream.Builder entries) {
    if (!(node.json() instanceof Json.Items items) || items.size() != lengths.get(0)) {
      node.expected(
          "a list of %s, like the first at this depth"
              .formatted(Words.count(lengths.get(0), "entry")));
      return false;
    } else if (lengths.size() == 1) {
      double[] row = NumberList.ANY.read(node);
      if (row != null) {
        Arrays.stream(row).forEach(entries);
      }
      return row != null;
    }
    for (int i = 0; i < items.size(); i++) {
      if (!add(node.item(i), lengths.subList(1, lengths.size()), entries)) {
        return false;
      }
    }
    return true;
  }
}
