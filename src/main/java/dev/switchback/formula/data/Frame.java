package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.keys.Key;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some rows and columns of a table. Nothing is copied until a matrix of it is opened. */
public final class Frame implements Value {
  private final Workspace workspace;
  private final DataTable table;
  private final Index rows;

  /** The table's rows; null for all, in order. */
  private final int @Nullable [] rowIds;

  private final int[] columns;
  private final Index names;

  /** The columns that label the rows. */
  private final List<Series> labels;

  private final Lazy<Numbers> numbers = new Lazy<>(this::toNumbers);

  Frame(
      Workspace workspace,
      DataTable table,
      Index rows,
      int @Nullable [] rowIds,
      int[] columns,
      List<Series> labels) {
    this.rowIds = rowIds;
    this.workspace = workspace;
    this.table = table;
    this.rows = rows;
    this.columns = columns;
    this.labels = labels;
    names = Index.of(Index.view(columns.length, j -> table.name(columns[j])));
  }

  public static Frame of(Workspace workspace, DataTable table) {
    return new Frame(
        workspace,
        table,
        Index.rowsOf(table),
        null,
        CompressedRows.range(table.columns()),
        List.of());
  }

  public Index rows() {
    return rows;
  }

  /** The columns' names. A file without any has c0, c1 and so on, which do not label an array. */
  public Index names() {
    return names;
  }

  public Axes axes() {
    return Axes.of(arrayRows(rows), table.named() ? names : Index.of(columns.length));
  }

  /** A file without column names is a plain array, whose rows meet others by position. */
  private Index arrayRows(Index own) {
    return table.named() || own.isLabelled() ? own : Index.of(own.size());
  }

  public Series column(int position) {
    return new Series(workspace, table, columns[position], arrayRows(columnRows()), rowIds);
  }

  /** A column remembers that its table was reordered, but is no slice of another column. */
  private Index columnRows() {
    return Origin.isReordered(rows) ? rows : rows.detached();
  }

  /** The column of this name, which may be one that labels the rows. */
  public Series column(String name) {
    for (Series label : labels) {
      if (label.name().equals(name) && !names.has(name)) {
        return label.along(columnRows());
      }
    }
    return column(names.position(name, "column"));
  }

  public boolean isIndexedBy(String name) {
    return !names.has(name) && labels.stream().anyMatch(label -> label.name().equals(name));
  }

  public List<Series> columns() {
    return IntStream.range(0, columns.length).mapToObj(this::column).toList();
  }

  /** Loads the columns in one pass, before they are read one by one. */
  public void preload(Predicate<Series> wanted) {
    int[] chosen =
        IntStream.range(0, columns.length)
            .filter(j -> wanted.test(column(j)))
            .map(j -> columns[j])
            .toArray();
    if (chosen.length > 1) {
      workspace.reserve((double) Double.BYTES * table.rows() * chosen.length);
      table.values(chosen);
    }
  }

  /** The rows at the chosen positions, along the given axis. */
  public Frame select(int[] chosen, Index axis) {
    int[] ids = rowIds;
    return new Frame(
        workspace,
        table,
        axis,
        ids == null ? chosen : Arrays.stream(chosen).map(i -> ids[i]).toArray(),
        columns,
        labels.stream().map(label -> label.select(chosen, axis)).toList());
  }

  public Frame withColumns(int[] positions) {
    int[] chosen = Arrays.stream(positions).map(j -> columns[j]).toArray();
    return new Frame(workspace, table, columnRows(), rowIds, chosen, labels);
  }

  /** With these columns' values as the rows' labels, and without those columns. */
  public Frame indexedBy(List<String> keys) {
    Key key = rows.key();
    List<String> own =
        key != null ? key.names() : Stream.ofNullable(rows.history().name()).toList();
    if (own.equals(keys) && keys.stream().allMatch(this::isIndexedBy)) {
      return this;
    }
    List<Series> chosen = keys.stream().map(this::column).toList();
    Series first = chosen.get(0);
    Index labelled =
        chosen.size() == 1
            ? rows.labelled(first.labels(), first.name())
            : rows.labelled(new Key(chosen.stream().map(Series::part).toList()));
    int[] others =
        Arrays.stream(columns)
            .filter(j -> chosen.stream().noneMatch(each -> each.name().equals(table.name(j))))
            .toArray();
    return new Frame(workspace, table, labelled, rowIds, others, chosen);
  }

  /** With each row's number in the whole table, from 1, as its label. */
  public Frame numbered() {
    List<String> numbers =
        Index.view(rows.size(), i -> Integer.toString(1 + (rowIds == null ? i : rowIds[i])));
    return new Frame(workspace, table, rows.labelled(numbers, "row"), rowIds, columns, labels);
  }

  /** The same rows with other contents, each as long as the whole table. */
  public Frame withContents(List<ComputedTable.Content> contents) {
    DataTable computed = new ComputedTable(table.rows(), contents);
    return new Frame(
        workspace, computed, rows, rowIds, CompressedRows.range(contents.size()), labels);
  }

  /** The table as a matrix. Refuses text, dates and missing cells. */
  public Numbers numbers() {
    return numbers.get();
  }

  private Numbers toNumbers() {
    if (columns.length == 0) {
      throw fault("The table has no column left. Keep at least one.");
    }
    for (int j = 0; j < columns.length; j++) {
      if (table.kind(columns[j]) != DataTable.Kind.NUMBER) {
        column(j).requireNumbers();
      }
    }
    return new Numbers(axes(), matrix(CompressedRows.range(columns.length), null));
  }

  /**
   * A matrix of the columns at these positions. Refuses missing cells.
   *
   * @param levels for each, the level whose indicator is wanted, or −1 for its numbers
   */
  public DataCells matrix(int[] positions, int @Nullable [] levels) {
    Arrays.stream(positions)
        .filter(j -> table.missing(columns[j]) > 0)
        .distinct()
        .forEach(j -> column(j).requireComplete());
    int[] chosen = Arrays.stream(positions).map(j -> columns[j]).toArray();
    if (Arrays.stream(chosen).anyMatch(j -> table.infinite(j) > 0)) {
      return withInfinities(positions, levels);
    }
    return DataCells.stored(
        workspace,
        TableSources.toSource(table.matrix(rowIds, chosen, levels, false)),
        () -> TableSources.toSource(table.matrix(rowIds, chosen, levels, true)));
  }

  /** No stored matrix holds an infinite cell, but an array on the heap may, as a bound. */
  private DataCells withInfinities(int[] positions, int @Nullable [] levels) {
    int width = positions.length;
    return DataCells.dense(
        workspace,
        rows.size(),
        width,
        () -> {
          double[] entries = workspace.doubles((long) rows.size() * width);
          for (int j = 0; j < width; j++) {
            double[] cells = column(positions[j]).cells();
            int level = levels == null ? -1 : levels[j];
            for (int i = 0; i < cells.length; i++) {
              entries[i * width + j] = level < 0 ? cells[i] : cells[i] == level ? 1 : 0;
            }
          }
          return entries;
        });
  }

  @Override
  public String description() {
    return "a table of %s and %s"
        .formatted(Words.count(rows.size(), "row"), Words.count(columns.length, "column"));
  }
}
