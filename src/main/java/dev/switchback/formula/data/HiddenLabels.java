package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.keys.TextOrder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Refuses to meet an axis by position where the data show the same labels in another order. */
public final class HiddenLabels {
  private HiddenLabels() {}

  /** For two axes of one length that meet by position. */
  static void check(Index first, Index second) {
    checkColumns(first, second);
    checkColumns(second, first);
    checkSources(first, second);
    if (first.history().order() != second.history().order()) {
      TextOrder.refuseMisleading(first);
      TextOrder.refuseMisleading(second);
    }
  }

  /** An axis that hstack or reshape made has no labels, but still has its parts' order. */
  private static void checkSources(Index first, Index second) {
    if (first.history().sources().isEmpty() && second.history().sources().isEmpty()) {
      return;
    }
    List<Index> some = sources(first);
    List<Index> others = sources(second);
    for (int i = 0; i < some.size(); i++) {
      for (Index other : some.size() == others.size() ? List.of(others.get(i)) : others) {
        Index one = some.get(i);
        if (isShuffle(one, other)) {
          throw fault(
              "hstack, vstack, reshape or a product dropped the labels of one side, so it would meet the other by position, but they have the same labels or rows in different orders. Write shift(x) or roll(x), which keep the labels; or give both one order first, as in `b[rows(a)]`; or write values(…) to meet by position.");
        } else if (one.size() == other.size() && !one.sharesTableWith(other)) {
          checkColumns(one, other);
          checkColumns(other, one);
        }
      }
    }
  }

  /** The axes with labels or rows whose order this one has. */
  public static List<Index> sources(Index axis) {
    return axis.isPlain() ? axis.history().sources() : List.of(axis.root());
  }

  /** For an operand such as eye(n), whose diagonal is meant to be that of the result. */
  @SuppressWarnings("ReferenceEquality")
  static void checkDiagonal(Axes operand, Axes result) {
    int rank = result.rank();
    if (operand.rank() == 2
        && operand.get(0) == operand.get(1)
        && operand.get(0).isPlain()
        && operand.rows() > 1
        && isShuffle(result.get(rank - 2), result.get(rank - 1))) {
      throw fault(
          "One matrix has its rows and its columns in different orders, so the diagonal of the other, which has no labels, is not its diagonal. Write eye(rows(Q)), or put the columns in the rows' order with Q[:, rows(Q)].");
    }
  }

  /** For a labelled axis, and one of its length that stands for a table's rows without labels. */
  private static void checkColumns(Index labelled, Index rows) {
    DataTable table = rows.table().orElse(null);
    if (table == null || rows.isLabelled() || !labelled.isLabelled()) {
      return;
    }
    String shuffled = null;
    for (int j = 0; j < table.columns(); j++) {
      if (table.kind(j) != DataTable.Kind.TEXT
          || table.missing(j) > 0
          || table.levels(j).size() < rows.size()) {
        continue;
      }
      List<String> levels = table.levels(j);
      double[] cells = table.values(j);
      Index column = Index.of(Index.view(rows.size(), i -> levels.get((int) cells[rows.rowId(i)])));
      if (column.isSameAs(labelled)) {
        return;
      }
      shuffled = shuffled == null && isShuffle(column, labelled) ? table.name(j) : shuffled;
    }
    if (shuffled != null) {
      throw fault(
          "A table without labels meets a labelled axis by position here, but its column %1$s holds the same labels in another order. Label its rows with index(t, %1$s), or write values(…) to meet by position.",
          Spelling.quote(shuffled));
    }
  }

  /** For a square matrix with labels on one axis only, whose other axis a vector meets. */
  public static void checkSquare(Axes matrix, Index vector) {
    if (matrix.rank() != 2
        || matrix.rows() != matrix.columns()
        || matrix.get(0).isLabelled() == matrix.get(1).isLabelled()) {
      return;
    }
    int axis = matrix.get(0).isLabelled() ? 0 : 1;
    if (vector.isLabelled() && isShuffle(matrix.get(axis), vector)) {
      throw fault(
          "Only the %1$s of this square matrix have labels, and the vector has them in another order. Label both axes, or take the matrix's order, as in `variable w[%1$s(P)]`.",
          axis == 0 ? "rows" : "columns");
    }
  }

  /** Whether the two have the same labels, or the same rows of a table, in different orders. */
  private static boolean isShuffle(Index some, Index other) {
    if (some.size() != other.size() || some.isSameAs(other)) {
      return false;
    } else if (some.isLabelled() && other.isLabelled()) {
      int[] found = Alignment.positions(some, other);
      return Arrays.stream(found).filter(i -> i >= 0).distinct().count() == found.length
          && IntStream.range(0, found.length).anyMatch(i -> found[i] != i);
    }
    return some.sharesTableWith(other) && Arrays.equals(rows(some), rows(other));
  }

  private static int[] rows(Index axis) {
    return IntStream.range(0, axis.size()).map(axis::rowId).sorted().toArray();
  }
}
