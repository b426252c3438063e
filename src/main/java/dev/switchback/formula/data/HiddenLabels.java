package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Refuses to meet an axis by position where the data show the same labels in another order. */
public final class HiddenLabels {
  private HiddenLabels() {}

  /** For a labelled axis, and one of its length that stands for a table's rows without labels. */
  static void checkColumns(Index labelled, Index rows) {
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

  private static boolean isShuffle(Index some, Index other) {
    Set<String> seen = new HashSet<>();
    return some.size() == other.size()
        && IntStream.range(0, some.size())
            .mapToObj(some::label)
            .allMatch(label -> other.has(label) && seen.add(label))
        && IntStream.range(0, some.size())
            .anyMatch(i -> other.positions().getOrDefault(Index.key(some.label(i)), i) != i);
  }
}
