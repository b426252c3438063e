package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.format.Table.Gap;
import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import dev.switchback.problem.Spelling;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Refuses the use of missing cells, and of infinite ones outside bounds. */
public final class MissingCells {
  private static final int MOST_REPORTED = 20;

  private MissingCells() {}

  /**
   * Reports the first missing cell of each of the columns, among the rows.
   *
   * @param reference whether the user wrote a JSON reference, and not a formula
   */
  static void refuse(
      LoadedDataset dataset, IntStream columns, BitSet rows, String pointer, boolean reference) {
    Table table = dataset.table();
    boolean all = rows.cardinality() == table.rows();
    Map<Integer, Integer> firstRows = new TreeMap<>();
    for (int j : columns.filter(table.gaps()::containsKey).distinct().toArray()) {
      IntStream missing =
          all
              ? IntStream.of(gap(table, j).row())
              : dataset.missingRows(j).stream().filter(rows::get);
      missing.findFirst().ifPresent(row -> firstRows.put(j, row));
    }
    String remedy = reference ? "\"dropMissing\": true" : "dropna";
    List<Fault> faults =
        firstRows.entrySet().stream()
            .limit(MOST_REPORTED)
            .map(
                first ->
                    new Fault(pointer, detail(table, first.getKey(), first.getValue(), remedy)))
            .toList();
    if (!faults.isEmpty()) {
      throw new ProblemException(Kind.INVALID, faults);
    }
  }

  /** Reports the first infinite cell of the columns, among the rows. */
  static void refuseInfinite(
      LoadedDataset dataset, IntStream columns, BitSet rows, String pointer) {
    for (int j : columns.distinct().toArray()) {
      OptionalInt first = dataset.infiniteRows(j).stream().filter(rows::get).findFirst();
      if (first.isPresent()) {
        throw StoredDataset.invalid(
            pointer,
            "The column %s is infinite in row %s, and only a bound may be. Leave out the column or such rows. If it means \"no value\", upload the file with missing=inf,-inf."
                .formatted(Spelling.quote(dataset.table().name(j)), first.getAsInt() + 1));
      }
    }
  }

  private static String detail(Table table, int column, int row, String remedy) {
    Gap gap = gap(table, column);
    String other =
        table.levels().containsKey(column)
            ? "If that is a value, upload the file with 'missing' to say what is not."
            : "If the column holds categories, upload the file with its name in 'text'.";
    return "The column %s has no value in %s, and every cell that is used needs one. Fill the cell, leave the column out, or leave such rows out with %s. %s"
        .formatted(
            Spelling.quote(table.name(column)),
            place(gap, row),
            remedy,
            gap.line() == 0 || gap.text().isEmpty() ? "" : other)
        .strip();
  }

  /**
   * Rows count from 1, below the header. The line and the text are known for a column's first gap.
   */
  public static String place(Gap first, int row) {
    String place = row < 0 ? "one of the registered files" : "row " + (row + 1);
    if (row != first.row() || first.line() == 0) {
      return place;
    }
    String cell =
        first.text().isEmpty() ? "is empty there" : "reads " + Spelling.quote(first.text());
    return "%s (line %s of the file %s)".formatted(place, first.line(), cell);
  }

  private static Gap gap(Table table, int column) {
    return Objects.requireNonNull(table.gaps().get(column));
  }
}
