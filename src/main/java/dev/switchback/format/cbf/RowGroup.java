package dev.switchback.format.cbf;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tools.jackson.databind.node.ObjectNode;

/** The rows of one constraint: all linear rows of one sense, or all cones of one kind and size. */
final class RowGroup {
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final DoubleStream.Builder offsets = DoubleStream.builder();
  private final ObjectNode constraint;
  private final String offsetField;
  private int count;

  /** A constraint that holds −constant, for each row, in the named field. */
  RowGroup(ObjectNode constraint, String offsetField) {
    this.constraint = constraint;
    this.offsetField = offsetField;
  }

  void add(AffineRow row) {
    for (int k = 0; k < row.columns().length; k++) {
      rows.add(count);
      columns.add(row.columns()[k]);
      values.add(row.values()[k]);
    }
    offsets.add(0.0 - row.constant());
    count++;
  }

  /** Completes the constraint. It reads only its own variables, unless those are most of them. */
  ObjectNode finish(int variables) {
    int[] read = columns.build().toArray();
    int[] over = read.length == 0 ? new int[1] : Arrays.stream(read).sorted().distinct().toArray();
    boolean few = over.length < variables / 2;
    if (few) {
      constraint.putPOJO("over", over);
      Arrays.setAll(read, k -> Arrays.binarySearch(over, read[k]));
    }
    constraint
        .putObject("A")
        .putPOJO("shape", new int[] {count, few ? over.length : variables})
        .putPOJO("row", rows.build().toArray())
        .putPOJO("column", read)
        .putPOJO("value", values.build().toArray());
    double[] b = offsets.build().toArray();
    return Arrays.stream(b).allMatch(entry -> entry == b[0])
        ? constraint.put(offsetField, b[0])
        : constraint.putPOJO(offsetField, b);
  }
}
