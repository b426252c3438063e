package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.keys.Key;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some rows of one column of a table: numbers, texts or dates, of which some may be missing. */
public final class Series implements Value {
  private final Workspace workspace;
  private final DataTable table;
  private final int column;
  private final Index rows;

  /** The rows of the column; null for all, in order. */
  private final int @Nullable [] rowIds;

  private final Lazy<double[]> cells = new Lazy<>(this::load);
  private final Lazy<Numbers> numbers = new Lazy<>(this::toNumbers);
  private final Lazy<Key.Part> part = new Lazy<>(() -> Key.Part.of(this));

  Series(Workspace workspace, DataTable table, int column, Index rows, int @Nullable [] rowIds) {
    this.workspace = workspace;
    this.table = table;
    this.column = column;
    this.rows = rows;
    this.rowIds = rowIds;
  }

  /** A column of its own, with one cell for each position of the axis. */
  public static Series of(Workspace workspace, ComputedTable.Content content, Index rows) {
    return new Series(workspace, new ComputedTable(rows.size(), List.of(content)), 0, rows, null);
  }

  /** An axis's labels as a column; its positions if it has none. */
  public static Series of(Workspace workspace, Value.LabelList list) {
    Index index = list.index();
    List<String> labels = index.labels();
    workspace.reserveLabels(index.size());
    List<?> cells =
        labels != null
            ? labels
            : IntStream.range(0, index.size()).asDoubleStream().boxed().toList();
    String name = Objects.requireNonNullElse(index.history().name(), "labels");
    return of(workspace, ComputedTable.Content.of(name, cells), list.ownAxis());
  }

  public String name() {
    return table.name(column);
  }

  public Index rows() {
    return rows;
  }

  public DataTable.Kind kind() {
    return table.kind(column);
  }

  /** The whole column, of which this holds some rows. */
  public ComputedTable.Content content() {
    return new ComputedTable.Content(
        name(),
        kind(),
        table.levels(column),
        table.missing(column),
        table.infinite(column),
        () -> table.values(column));
  }

  /** The same rows of a column that is as long as the whole one. */
  public Series withContent(ComputedTable.Content content) {
    return new Series(
        workspace, new ComputedTable(table.rows(), List.of(content)), 0, rows, rowIds);
  }

  /** A table of this one column. */
  public Frame toFrame() {
    return new Frame(workspace, table, rows, rowIds, new int[] {column}, List.of());
  }

  /** The same cells along another axis of that length. */
  public Series along(Index axis) {
    return new Series(workspace, table, column, axis, rowIds);
  }

  /** The cells at the chosen positions, along the given axis. */
  public Series select(int[] chosen, Index axis) {
    int[] ids = rowIds;
    return new Series(
        workspace,
        table,
        column,
        axis,
        ids == null ? chosen : Arrays.stream(chosen).map(i -> ids[i]).toArray());
  }

  /** Numbers, days, or positions in {@link #levels}; NaN where a cell is missing. */
  public double[] cells() {
    return cells.get();
  }

  private double[] load() {
    workspace.reserve((double) Double.BYTES * rows.size());
    double[] all = table.values(column);
    return rowIds == null ? all : Vectors.pick(all, rowIds);
  }

  /** The distinct texts of the whole column. */
  public List<String> levels() {
    List<String> levels = table.levels(column);
    if (kind() == DataTable.Kind.TEXT && levels.isEmpty() && table.missing(column) < table.rows()) {
      throw fault(
          "The column %s has too many distinct texts to be used. Leave it out with drop(t, %s).",
          quotedName(), quotedName());
    }
    return levels;
  }

  public boolean mayHaveGaps() {
    return table.missing(column) > 0;
  }

  /** How a cell reads as a label. */
  public String label(double cell) {
    return label(kind(), kind() == DataTable.Kind.TEXT ? levels() : List.of(), cell);
  }

  static String label(DataTable.Kind kind, List<String> levels, double cell) {
    return switch (kind) {
      case NUMBER -> Words.number(cell);
      case DATE -> Dates.format(cell);
      case TEXT -> levels.get((int) cell);
    };
  }

  /** Each row's cell as a label. Refuses missing cells. */
  public List<String> labels() {
    requireComplete();
    levels();
    Lazy<List<String>> labels =
        new Lazy<>(
            () -> {
              workspace.reserveLabels(kind() == DataTable.Kind.TEXT ? 0 : rows.size());
              return Arrays.stream(cells()).mapToObj(this::label).toList();
            });
    return Index.view(rows.size(), i -> labels.get().get(i));
  }

  /** The distinct cells of these rows, with texts in sorted order. Refuses missing cells. */
  public double[] distinct() {
    requireComplete();
    workspace.expectSorting(rows.size());
    if (kind() == DataTable.Kind.TEXT) {
      BitSet seen = new BitSet();
      Arrays.stream(cells()).forEach(cell -> seen.set((int) cell));
      List<String> levels = levels();
      return seen.stream()
          .boxed()
          .sorted(Comparator.comparing(levels::get))
          .mapToDouble(level -> level)
          .toArray();
    }
    double[] sorted = Arrays.stream(cells()).map(cell -> cell + 0.0).toArray();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToDouble(i -> sorted[i])
        .toArray();
  }

  /** The column as a part of a key. Refuses missing cells. */
  public Key.Part part() {
    return part.get();
  }

  public Workspace workspace() {
    return workspace;
  }

  /** The column as a vector. Refuses text, dates and missing cells. */
  public Numbers numbers() {
    return numbers.get();
  }

  private Numbers toNumbers() {
    requireNumbers();
    requireComplete();
    return Numbers.of(workspace, Axes.of(rows), this::cells);
  }

  public void requireNumbers() {
    if (kind() != DataTable.Kind.NUMBER) {
      List<String> levels = table.levels(column);
      throw fault(
          "The column %s holds %s%s, and only numbers can be computed with. Make it the rows' labels with index(t, %s), leave it out with drop(t, %s)%s.",
          quotedName(),
          kind() == DataTable.Kind.DATE ? "dates" : "text",
          levels.isEmpty() ? "" : " such as " + Spelling.quote(levels.get(0)),
          quotedName(),
          quotedName(),
          kind() == DataTable.Kind.DATE ? "" : ", or turn it into indicators with design(t)");
    }
  }

  public void requireComplete() {
    int[] gaps =
        mayHaveGaps()
            ? IntStream.range(0, rows.size()).filter(i -> Double.isNaN(cells()[i])).toArray()
            : new int[0];
    if (gaps.length > 0) {
      throw fault(
          "The column %s has no value in %s, first in data row %d, and a missing cell cannot be computed with. Leave those rows out with dropna(t), or fill them with fillna(t, 0).",
          quotedName(),
          Words.count(gaps.length, "row"),
          1 + (rowIds == null ? gaps[0] : rowIds[gaps[0]]));
    }
  }

  public String quotedName() {
    return Spelling.quote(name());
  }

  @Override
  public String description() {
    return switch (kind()) {
      case NUMBER -> "a column of " + Words.count(rows.size(), "number");
      case TEXT -> "a column of text";
      case DATE -> "a column of dates";
    };
  }
}
