package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Lazy;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.data.Axis;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.text.Normalizer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One axis of an array or a table: its length, its labels if it has any, and which rows of a table
 * it stands for.
 */
public final class Index {
  /** The axis that {@code None} and {@code keepdims} add, in order to be broadcast. */
  public static final Index ADDED = of(1);

  private final int size;
  private final @Nullable List<String> labels;
  private final @Nullable DataTable table;

  /** The rows of that table; null for all, in order. */
  private final int @Nullable [] rowIds;

  /** The axis that this one is an unbroken slice of, and where in it the slice starts. */
  private final @Nullable Index whole;

  private final int offset;

  /** Whether it comes from a variable, whose order a result by element keeps. */
  private final boolean leading;

  private final Lazy<Map<String, Integer>> positions = new Lazy<>(this::findPositions);

  private Index(
      int size,
      @Nullable List<String> labels,
      @Nullable DataTable table,
      int @Nullable [] rowIds,
      @Nullable Index whole,
      int offset,
      boolean leading) {
    this.leading = leading;
    this.size = size;
    this.labels = labels;
    this.table = table;
    this.rowIds = rowIds;
    this.whole = whole;
    this.offset = offset;
  }

  public static Index of(int size) {
    return new Index(size, null, null, null, null, 0, false);
  }

  public static Index of(List<String> labels) {
    return new Index(labels.size(), labels, null, null, null, 0, false);
  }

  /** All rows of a table. */
  public static Index rowsOf(DataTable table) {
    return new Index(table.rows(), null, table, null, null, 0, false);
  }

  /** A list whose items are made when they are read. */
  public static List<String> view(int size, IntFunction<String> item) {
    return new AbstractList<>() {
      @Override
      public String get(int position) {
        return item.apply(Objects.checkIndex(position, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  public int size() {
    return size;
  }

  public @Nullable List<String> labels() {
    return labels;
  }

  public boolean isLabelled() {
    return labels != null;
  }

  /** Whether it has neither labels nor a table, and so meets any axis by position. */
  public boolean isPlain() {
    return labels == null && table == null;
  }

  /** Whether the two stand for rows of one table. */
  @SuppressWarnings("ReferenceEquality")
  public boolean sharesTableWith(Index other) {
    return table != null && table == other.table;
  }

  /** The table whose rows it stands for. */
  public Optional<DataTable> table() {
    return Optional.ofNullable(table);
  }

  /** The table's row at a position. */
  public int rowId(int position) {
    return rowIds == null ? position : rowIds[position];
  }

  /** The same rows under these labels. */
  public Index labelled(List<String> newLabels) {
    return new Index(size, newLabels, table, rowIds, null, 0, leading);
  }

  /** The chosen positions, in any order. */
  public Index select(int[] chosen) {
    return select(chosen, null, 0);
  }

  private Index select(int[] chosen, @Nullable Index of, int from) {
    List<String> all = labels;
    return new Index(
        chosen.length,
        all == null ? null : view(chosen.length, i -> all.get(chosen[i])),
        table,
        table == null ? null : Arrays.stream(chosen).map(this::rowId).toArray(),
        of,
        from,
        leading);
  }

  /** The positions from one up to another. */
  public Index slice(int from, int to) {
    if (isPlain() || to - from == size) {
      return isPlain() ? of(to - from) : this;
    }
    return select(IntStream.range(from, to).toArray(), whole == null ? this : whole, offset + from);
  }

  /** The same axis, which no longer counts as a slice. */
  public Index detached() {
    return whole == null ? this : new Index(size, labels, table, rowIds, null, 0, leading);
  }

  /** The same as an axis of a variable. */
  public Index asVariable() {
    return isPlain() ? this : new Index(size, labels, table, rowIds, whole, offset, true);
  }

  boolean leads() {
    return leading;
  }

  /** Whether the two are overlapping slices of one axis, as in x[1:] and x[:-1]. */
  boolean isShiftOf(Index other) {
    return whole != null
        && other.whole != null
        && size == other.size
        && (Math.abs(offset - other.offset) < size || whole.size == 2)
        && whole.isSameAs(other.whole);
  }

  /** Whether the two have the same labels, or the same rows of one table, in the same order. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isSameAs(Index other) {
    if (size != other.size) {
      return false;
    } else if (labels != null && other.labels != null) {
      return labels == other.labels || labels.equals(other.labels);
    }
    return sharesTableWith(other)
        && (rowIds == other.rowIds
            || IntStream.range(0, size).allMatch(i -> rowId(i) == other.rowId(i)));
  }

  /** The label at a position, or the position itself. */
  public String label(int position) {
    return labels == null ? Integer.toString(position) : labels.get(position);
  }

  /** Each label's position, or −1 for one that occurs more than once. */
  Map<String, Integer> positions() {
    return positions.get();
  }

  private Map<String, Integer> findPositions() {
    Map<String, Integer> found = new HashMap<>();
    for (int i = 0; labels != null && i < size; i++) {
      found.merge(key(labels.get(i)), i, (first, second) -> -1);
    }
    return found;
  }

  /** Labels that differ only in how their accents are encoded are the same. */
  public static String key(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFC);
  }

  /** A label that occurs more than once. */
  public Optional<String> repeatedLabel() {
    return labels == null || positions().size() == size
        ? Optional.empty()
        : labels.stream().filter(label -> positions().getOrDefault(key(label), 0) < 0).findFirst();
  }

  public boolean has(String label) {
    return positions().containsKey(key(label));
  }

  /**
   * The position of a label.
   *
   * @param noun what the message calls it, such as "column"
   */
  public int position(String label, String noun) {
    if (labels == null) {
      throw fault(
          "This axis has no labels, so it has no %s. Use a position from 0, or label the axis: index(t, \"name\") for a table, `variable x[rows(t)]` for a variable.",
          Spelling.quote(label));
    }
    Integer position = positions().get(key(label));
    if (position == null) {
      throw fault(
          "There is no %s %s. %s", noun, Spelling.quote(label), Spelling.suggest(label, labels));
    } else if (position < 0) {
      throw fault(
          "The %s %s occurs more than once. Select its rows with a mask, or use distinct labels.",
          noun, Spelling.quote(label));
    }
    return position;
  }

  /** The labels as days, if all are dates. */
  public Optional<double[]> dates() {
    if (labels == null || size == 0 || Dates.parse(labels.get(0)).isEmpty()) {
      return Optional.empty();
    }
    double[] days =
        labels.stream().mapToDouble(label -> Dates.parse(label).orElse(Double.NaN)).toArray();
    return Vectors.isFinite(days) ? Optional.of(days) : Optional.empty();
  }

  /** As a result shows it: without labels if they repeat. */
  public Axis toAxis() {
    return labels == null || repeatedLabel().isPresent()
        ? Axis.of(size)
        : Axis.of(List.copyOf(labels));
  }
}
