package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.Periods;
import dev.switchback.formula.keys.TextOrder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses to meet an axis by position where the data show the same labels in another order. */
public final class HiddenLabels {
  private HiddenLabels() {}

  /** For two axes of one length that meet by position. */
  static void check(Index first, Index second) {
    checkColumns(first, second);
    checkColumns(second, first);
    checkTables(first, second);
    HiddenKeys.check(first, second);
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
    Key key = labelled.key();
    if (key != null) {
      checkKey(key, table, rows);
      return;
    }
    String shuffled = null;
    for (int j = 0; j < table.columns(); j++) {
      boolean named = table.name(j).equalsIgnoreCase(labelled.history().name());
      Index column = named || mayLabel(table, j, rows) ? column(table, j, rows).orElse(null) : null;
      if (column != null && column.isSameAs(labelled)) {
        return;
      }
      shuffled =
          shuffled == null && column != null && isShuffle(column, labelled)
              ? table.name(j)
              : shuffled;
    }
    if (shuffled != null) {
      throw fault(
          "A table without labels meets a labelled axis by position here, but its column %1$s holds the same labels in another order. Label its rows with index(t, %1$s), or write values(…) to meet by position.",
          Spelling.quote(shuffled));
    }
  }

  /** The order of combinations is easily mistaken, so the table must show that it has the same. */
  private static void checkKey(Key key, DataTable table, Index rows) {
    for (Key.Part part : key.parts()) {
      Index wanted = Index.of(Index.view(key.size(), part::label));
      if (IntStream.range(0, table.columns())
          .noneMatch(j -> column(table, j, rows).filter(wanted::isSameAs).isPresent())) {
        throw fault(
            "A table without labels would meet the keys %s by position, and its rows do not have them in that order. Label its rows with index(t, [%s]), or write values(…) to meet by position.",
            String.join("/", key.names()),
            key.names().stream().map(Spelling::quote).collect(Collectors.joining(", ")));
      }
    }
  }

  /** For the rows of two tables without labels, which may have a column in common. */
  private static void checkTables(Index first, Index second) {
    DataTable one = first.table().orElse(null);
    DataTable other = second.table().orElse(null);
    if (one == null || other == null || first.isLabelled() || second.isLabelled()) {
      return;
    }
    Index names = Index.of(Index.view(other.columns(), other::name));
    String shuffled = null;
    for (int j = 0; j < one.columns(); j++) {
      if (mayLabel(one, j, first) && names.has(one.name(j))) {
        int k = names.position(one.name(j), "column");
        if (one.kind(j) != DataTable.Kind.TEXT
            && Arrays.equals(cells(one, j, first), cells(other, k, second))) {
          continue;
        }
        Optional<Index> own = column(one, j, first);
        Optional<Index> theirs = column(other, k, second);
        if (own.isPresent() && theirs.isPresent() && isShuffle(own.get(), theirs.get())) {
          shuffled = one.name(j);
        } else if (own.isPresent()
            && theirs.filter(own.get()::isSameAs).isPresent()
            && own.get().repeatedLabel().isEmpty()) {
          return;
        }
      }
    }
    if (shuffled != null) {
      throw fault(
          "Two tables without labels meet by position here, but their columns %1$s hold the same values in different orders. Label the rows of both with index(t, %1$s), or write values(…) to meet by position.",
          Spelling.quote(shuffled));
    }
  }

  static double[] cells(DataTable table, int column, Index rows) {
    double[] all = table.values(column);
    return IntStream.range(0, rows.size()).mapToDouble(i -> all[rows.rowId(i)]).toArray();
  }

  /** Numbers are labels only by their name, since any few of them may be a shuffle of others. */
  private static boolean mayLabel(DataTable table, int column, Index rows) {
    return switch (table.kind(column)) {
      case TEXT -> table.levels(column).size() >= rows.size();
      case DATE -> true;
      case NUMBER -> namesLabels(table.name(column));
    };
  }

  static boolean namesLabels(String column) {
    return Periods.isName(column) || column.matches("(?i)(.*[_ ])?id");
  }

  /** For axes of different lengths, if a column of the rows' table names the other's labels. */
  static void suggestLookUp(Index labelled, Index rows) {
    DataTable table = rows.table().orElse(null);
    Key key = labelled.key();
    List<String> names =
        key != null ? key.names() : Stream.ofNullable(labelled.history().name()).toList();
    if (table != null
        && labelled.isLabelled()
        && !names.isEmpty()
        && IntStream.range(0, table.columns()).mapToObj(table::name).toList().containsAll(names)) {
      throw fault(
          "An axis of length %d, labelled by %s, meets %d rows of a table. To give each row its own entry, write the look-up: b[%s].",
          labelled.size(),
          String.join("/", names),
          rows.size(),
          names.stream()
              .map(name -> "t[%s]".formatted(Spelling.quote(name)))
              .collect(Collectors.joining(", ")));
    }
  }

  /** A column's cells in these rows as labels; empty if they cannot be. */
  public static Optional<Index> column(DataTable table, int column, Index rows) {
    DataTable.Kind kind = table.kind(column);
    List<String> levels = table.levels(column);
    if (table.missing(column) > 0 || (kind == DataTable.Kind.TEXT && levels.isEmpty())) {
      return Optional.empty();
    }
    double[] cells = table.values(column);
    List<String> labels =
        Index.view(rows.size(), i -> Series.label(kind, levels, cells[rows.rowId(i)]));
    return Optional.of(Index.of(rows.size()).labelled(labels, table.name(column)));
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
