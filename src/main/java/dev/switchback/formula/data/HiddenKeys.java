package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Refuses to meet long tables by position where several columns, such as a product and a week,
 * together show the same rows in another order. Cells and rows are compared by their hashes.
 */
final class HiddenKeys {
  /** In a wider table, numbers under other names than a period's or an id's are measurements. */
  private static final int NARROW = 30;

  /** A column of which both sides have the same cells, in any order. */
  private record Shared(String name, long[] own, long[] theirs) {
    static Optional<Shared> of(String name, long[] own, long[] theirs) {
      return Arrays.equals(own, theirs) || Arrays.equals(sorted(own), sorted(theirs))
          ? Optional.of(new Shared(name, own, theirs))
          : Optional.empty();
    }
  }

  private HiddenKeys() {}

  /** For two axes of one length. */
  static void check(Index first, Index second) {
    checkJoined(first, second);
    checkJoined(second, first);
    DataTable one = first.table().orElse(null);
    DataTable other = second.table().orElse(null);
    if (one == null || other == null) {
      return;
    }
    Index names = Index.of(Index.view(other.columns(), other::name));
    List<Shared> shared = new ArrayList<>();
    for (boolean labels : new boolean[] {true, false}) {
      for (int j = 0; j < one.columns(); j++) {
        String name = one.name(j);
        int k = names.positions().getOrDefault(Index.key(name), -1);
        if (k >= 0
            && labels == (one.kind(j) != DataTable.Kind.NUMBER || HiddenLabels.namesLabels(name))
            && isKept(one, j)
            && isKept(other, k)) {
          Shared.of(name, hashes(one, j, first), hashes(other, k, second)).ifPresent(shared::add);
        }
      }
      if (shared.isEmpty() || settles(shared) || one.columns() > NARROW) {
        return;
      }
    }
  }

  /** For labels such as Ely/3 that came as one column, as those of a MultiIndex do. */
  private static void checkJoined(Index labelled, Index rows) {
    DataTable table = rows.table().orElse(null);
    if (table == null
        || labelled.key() != null
        || labelled.size() == 0
        || !labelled.label(0).contains("/")) {
      return;
    }
    List<String[]> parts =
        IntStream.range(0, labelled.size())
            .mapToObj(i -> labelled.label(i).split("/", -1))
            .toList();
    int width = parts.get(0).length;
    if (parts.stream().anyMatch(each -> each.length != width)) {
      return;
    }
    List<Shared> shared = new ArrayList<>();
    for (int p = 0; p < width; p++) {
      int part = p;
      long[] own = each(rows, i -> hash(parts.get(i)[part]));
      List<Shared> fitting =
          IntStream.range(0, table.columns())
              .filter(j -> shared.stream().noneMatch(taken -> taken.name.equals(table.name(j))))
              .filter(j -> table.columns() <= NARROW || table.kind(j) != DataTable.Kind.NUMBER)
              .mapToObj(
                  j ->
                      HiddenLabels.column(table, j, rows)
                          .map(column -> each(rows, i -> hash(column.label(i))))
                          .flatMap(theirs -> Shared.of(table.name(j), own, theirs)))
              .flatMap(Optional::stream)
              .toList();
      fitting.stream()
          .filter(column -> Arrays.equals(column.own, column.theirs))
          .findFirst()
          .or(() -> fitting.stream().findFirst())
          .ifPresent(shared::add);
    }
    settles(shared);
  }

  /** Whether the columns tell all rows apart, and in one order. Refuses another order. */
  private static boolean settles(List<Shared> columns) {
    if (columns.isEmpty()) {
      return false;
    }
    long[] own = rows(columns.stream().map(Shared::own).toList());
    long[] theirs = rows(columns.stream().map(Shared::theirs).toList());
    long[] rising = sorted(own);
    if (IntStream.range(1, rising.length).anyMatch(i -> rising[i] == rising[i - 1])) {
      return false;
    } else if (Arrays.equals(own, theirs)) {
      return true;
    } else if (!Arrays.equals(rising, sorted(theirs))) {
      return false;
    }
    throw fault(
        "A table meets other rows by position here, but its columns %1$s show the same combinations in another order. Label its rows with index(t, [%1$s]), and likewise those of the other table; or write values(…) to meet by position.",
        columns.stream()
            .map(column -> Spelling.quote(column.name))
            .collect(Collectors.joining(", ")));
  }

  /** A text column with too many values keeps none. */
  private static boolean isKept(DataTable table, int column) {
    return table.kind(column) != DataTable.Kind.TEXT || !table.levels(column).isEmpty();
  }

  private static long[] hashes(DataTable table, int column, Index rows) {
    double[] cells = HiddenLabels.cells(table, column, rows);
    List<String> levels = table.levels(column);
    boolean text = table.kind(column) == DataTable.Kind.TEXT;
    return each(
        rows,
        i ->
            text && !Double.isNaN(cells[i])
                ? hash(levels.get((int) cells[i]))
                : Double.doubleToLongBits(cells[i]));
  }

  private static long[] each(Index rows, IntToLongFunction hash) {
    return IntStream.range(0, rows.size()).mapToLong(hash).toArray();
  }

  private static long[] rows(List<long[]> columns) {
    long[] rows = new long[columns.get(0).length];
    for (long[] column : columns) {
      Arrays.setAll(rows, i -> mix(rows[i], column[i]));
    }
    return rows;
  }

  private static long hash(String text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash, text.charAt(i));
    }
    return hash;
  }

  private static long mix(long hash, long next) {
    long mixed = (hash ^ next ^ (next >>> 32)) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  private static long[] sorted(long[] hashes) {
    return Arrays.stream(hashes).sorted().toArray();
  }
}
