package dev.switchback.format.cbf;

import dev.switchback.format.common.Refusals;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A matrix inequality Σ x_j·H_j + D ⪰ 0, from entries that each stand for their mirror too. */
public final class SymmetricEntries {
  /** Stands in place of a variable for an entry of D. */
  public static final int CONSTANT = -1;

  /** A cone's entries are counted by an int. */
  private static final int LARGEST_ORDER = 32_767;

  /** What a row takes here and in the JSON, whatever the file's own size, and what a block does. */
  private static final long ROW_BYTES = 40;

  private static final long BLOCK_BYTES = 4000;

  private final int order;
  private final boolean diagonal;
  private final double[] constants;
  private final Set<Long> given = new HashSet<>();
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();

  /**
   * @param diagonal whether it has no other entries, and so is a list of linear rows
   * @param memory hears of the heap that it takes, and may refuse it
   */
  public SymmetricEntries(long order, boolean diagonal, LongConsumer memory) {
    if (order > (diagonal ? Integer.MAX_VALUE / 2 : LARGEST_ORDER)) {
      throw Refusals.tooLarge(
          "A block of %,d × %,d is past what any problem may have. Correct its size.",
          order, order);
    }
    long size = diagonal ? order : order * order;
    memory.accept(BLOCK_BYTES + ROW_BYTES * size);
    this.order = (int) order;
    this.diagonal = diagonal;
    constants = new double[(int) size];
  }

  public int order() {
    return order;
  }

  public boolean diagonal() {
    return diagonal;
  }

  /** Sets the entries (i, j) and (j, i). Returns false if they were set before. */
  public boolean put(int variable, int i, int j, double value) {
    int row = diagonal ? i : Math.max(i, j) * order + Math.min(i, j);
    if (!given.add((long) variable * constants.length + row)) {
      return false;
    }
    putRow(variable, row, value);
    if (i != j) {
      putRow(variable, Math.min(i, j) * order + Math.max(i, j), value);
    }
    return true;
  }

  private void putRow(int variable, int row, double value) {
    if (variable == CONSTANT) {
      constants[row] = value;
    } else if (value != 0) {
      rows.add(row);
      columns.add(variable);
      values.add(value);
    }
  }

  /** The constraint, in a problem of so many variables. It can be taken once. */
  public ObjectNode constraint(String name, int variables) {
    ObjectNode header = JsonNodeFactory.instance.objectNode().put("name", name);
    RowGroup group =
        diagonal
            ? new RowGroup(header.put("type", "linear"), "atLeast")
            : new RowGroup(header.put("type", "cone").put("cone", "semidefinite"), "b");
    Matrix matrix =
        SparseMatrix.ofTriplets(
            constants.length,
            variables,
            rows.build().toArray(),
            columns.build().toArray(),
            values.build().toArray());
    for (int i = 0; i < constants.length; i++) {
      group.add(AffineRow.of(matrix, i, constants[i]));
    }
    return group.finish(variables);
  }
}
