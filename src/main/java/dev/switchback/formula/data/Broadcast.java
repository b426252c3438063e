package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.FormulaException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * NumPy's broadcasting, with axes that meet by label. A vector runs along a matrix's columns,
 * unless its labels or its table show that it belongs to the rows.
 */
public final class Broadcast {
  private final Axes axes;
  private final List<Axes> operands;

  /** For each operand, the axis of the result that its first axis lies on. */
  private final int[] firstAxis;

  /** By operand and axis of the result, its order there; null if the same. */
  private final int[][] @Nullable [] orders;

  public Broadcast(List<Axes> operands) {
    this(operands, false);
  }

  private Broadcast(List<Axes> operands, boolean variablesLead) {
    this.operands = operands;
    int rank = operands.stream().mapToInt(Axes::rank).max().orElse(0);
    Axes widest = operands.stream().filter(each -> each.rank() == rank).findFirst().orElseThrow();
    firstAxis =
        operands.stream()
            .mapToInt(each -> belongsToRows(each, widest) ? 0 : rank - each.rank())
            .toArray();
    orders = new int[operands.size()][rank][];
    axes = new Axes(IntStream.range(0, rank).mapToObj(axis -> meet(axis, variablesLead)).toList());
  }

  public static Broadcast of(List<? extends Operand> operands) {
    return new Broadcast(operands.stream().map(Operand::axes).toList());
  }

  /**
   * The result has a variable's order where there is one, so that a − x is −(x − a) under cumsum.
   */
  public static Broadcast inVariablesOrder(List<? extends Operand> operands) {
    return new Broadcast(operands.stream().map(Operand::axes).toList(), true);
  }

  private static boolean belongsToRows(Axes vector, Axes matrix) {
    if (vector.rank() != 1 || matrix.rank() != 2 || vector.rows() != matrix.rows()) {
      return false;
    }
    Index own = vector.get(0);
    Index columns = matrix.get(1);
    if (columns.size() == 1) {
      // A table of one column, less a vector, is never meant as a square matrix.
      return columns.isLabelled();
    }
    return Alignment.related(matrix.get(0), own)
        && (columns.size() != own.size()
            || (columns.isLabelled() && own.isLabelled() && !Alignment.related(columns, own)));
  }

  private @Nullable Index index(int operand, int axis) {
    int own = axis - firstAxis[operand];
    return own >= 0 && own < operands.get(operand).rank() ? operands.get(operand).get(own) : null;
  }

  private Index meet(int axis, boolean variablesLead) {
    Index met = meetFrom(axis, 0);
    for (int k = 0; variablesLead && !met.leads() && k < operands.size(); k++) {
      Index own = index(k, axis);
      if (own != null && own.leads() && own.size() == met.size()) {
        // A second meeting, so that any fault has named the sides as they are written.
        return orders[k][axis] == null ? met.asVariable() : meetFrom(axis, k);
      }
    }
    return met;
  }

  /** Takes the operands in turn, from the one whose order the result has. */
  private Index meetFrom(int axis, int leader) {
    Index met = null;
    for (int turn = 0; turn < operands.size(); turn++) {
      int k = (leader + turn) % operands.size();
      orders[k][axis] = null;
      Index next = index(k, axis);
      if (next == null || (met != null && stretches(next, met))) {
        continue;
      }
      if (met == null || stretches(met, next)) {
        met = next;
      } else if (met.size() != next.size() && (met.isPlain() || next.isPlain())) {
        throw mismatch();
      } else {
        Alignment alignment = Alignment.of(met, next);
        met = alignment.index();
        orders[k][axis] = alignment.order();
      }
    }
    return Objects.requireNonNull(met);
  }

  private static boolean stretches(Index single, Index other) {
    return single.size() == 1
        && other.size() != 1
        && !(single.isLabelled() && other.isLabelled())
        && !single.sharesTableWith(other);
  }

  private FormulaException mismatch() {
    boolean column =
        operands.size() == 2
            && operands.get(0).rank() + operands.get(1).rank() == 3
            && operands.get(0).rows() == operands.get(1).rows();
    return fault(
        "The shapes do not match: %s. By element, the last axes must be equally long, or of length 1. %s",
        operands.stream().map(Axes::description).collect(Collectors.joining(" and ")),
        column
            ? "To combine the vector with each column, write it as v[:, None]."
            : "Check the sizes; @ is the matrix product, and .T transposes.");
  }

  public Axes axes() {
    return axes;
  }

  /** For a column that meets a vector as long as itself, unless it was made a column on purpose. */
  public Optional<String> warning() {
    boolean square = axes.rank() == 2 && axes.rows() == axes.columns() && axes.rows() > 1;
    if (!square
        || operands.stream().anyMatch(each -> each.columns() > 1)
        || operands.stream()
            .anyMatch(each -> each.rank() == 2 && each.get(1).equals(Index.ADDED))) {
      return Optional.empty();
    }
    return Optional.of(
        "combines a column with a vector, which gives %s. To pair their entries, take the column as a vector with [:, 0]."
            .formatted(axes.description()));
  }

  /** How an operand's entries fill the result. */
  public Gather gather(int operand) {
    Axes own = operands.get(operand);
    if (own.rows() * (long) own.columns() == axes.rows() * (long) axes.columns()
        && Arrays.stream(orders[operand]).allMatch(Objects::isNull)) {
      return new Gather(axes, null);
    } else if (own.isSingle()) {
      return new Gather(axes, entry -> 0);
    }
    IntBinaryOperator source = source(operand);
    int columns = axes.columns();
    return new Gather(axes, entry -> source.applyAsInt(entry / columns, entry % columns));
  }

  /** Whether the operand already has the result's shape and order. */
  public boolean keeps(int operand) {
    return operands.get(operand).rows() == axes.rows() && gather(operand).source() == null;
  }

  /** From a row and a column of the result to the operand's entry. */
  public IntBinaryOperator source(int operand) {
    IntUnaryOperator row = along(operand, 0);
    IntUnaryOperator column = along(operand, 1);
    int stride = operands.get(operand).columns();
    return (i, j) -> row.applyAsInt(i) * stride + column.applyAsInt(j);
  }

  private IntUnaryOperator along(int operand, int axis) {
    Index own = index(operand, axis);
    if (own == null || own.size() == 1) {
      return position -> 0;
    }
    int[] order = orders[operand][axis];
    return order == null ? position -> position : position -> order[position];
  }
}
