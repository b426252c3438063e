package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.Periods;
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
  private final @Nullable Key key;
  private final @Nullable DataTable table;

  /** The rows of that table; null for all, in order. */
  private final int @Nullable [] rowIds;

  private final History history;
  private final Lazy<Map<String, Integer>> positions;
  private final Lazy<Optional<Periods>> periods =
      new Lazy<>(() -> Periods.shownBy(this, false).filter(Periods::areShuffled));

  private Index(
      int size,
      @Nullable List<String> labels,
      @Nullable Key key,
      @Nullable DataTable table,
      int @Nullable [] rowIds,
      History history) {
    this.size = size;
    this.labels = labels;
    this.key = key;
    this.table = table;
    this.rowIds = rowIds;
    this.history = history;
    positions = new Lazy<>(this::findPositions);
  }

  private Index(Index same, History history) {
    size = same.size;
    labels = same.labels;
    key = same.key;
    table = same.table;
    rowIds = same.rowIds;
    positions = same.positions;
    this.history = history;
  }

  public static Index of(int size) {
    return new Index(size, null, null, null, null, new History());
  }

  public static Index of(List<String> labels) {
    return new Index(labels.size(), labels, null, null, null, new History());
  }

  /** An axis whose labels are the key's combinations. */
  public static Index of(Key key) {
    return of(key.size()).labelled(key);
  }

  /** All rows of a table. */
  public static Index rowsOf(DataTable table) {
    return new Index(table.rows(), null, null, table, null, new History());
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

  /** The key of several columns that its labels are made of. */
  public @Nullable Key key() {
    return key;
  }

  public History history() {
    return history;
  }

  public Index with(History other) {
    return new Index(this, other);
  }

  /** The same rows under these labels, which are the cells of the named column. */
  public Index labelled(List<String> newLabels, String column) {
    return new Index(size, newLabels, null, table, rowIds, history.detached().named(column));
  }

  /** The same rows under a key's combinations. */
  public Index labelled(Key newKey) {
    if (newKey.parts().size() == 1) {
      Key.Part only = newKey.parts().get(0);
      return labelled(view(size, only::label), only.name());
    }
    return new Index(size, view(size, newKey::label), newKey, table, rowIds, history.detached());
  }

  /** The entries at these positions, which were found by label or by value. */
  public Index select(int[] chosen) {
    List<String> all = labels;
    return new Index(
        chosen.length,
        all == null ? null : view(chosen.length, i -> all.get(chosen[i])),
        key == null ? null : key.select(chosen),
        table,
        table == null ? null : Arrays.stream(chosen).map(this::rowId).toArray(),
        history.from(null));
  }

  /** The entries that a mask keeps. */
  public Index filter(int[] chosen) {
    Index kept = select(chosen);
    Origin origin = history.origin();
    return origin == null || !origin.isReordered()
        ? kept
        : kept.with(history.from(new Origin(origin.whole(), -1, origin.move())));
  }

  /** The entries at positions that the model names, in any order. */
  public Index take(int[] chosen) {
    Index taken = select(chosen);
    return isPlain() ? taken : taken.with(history.from(Origin.of(this, chosen, taken)));
  }

  /** The positions from one up to another. */
  public Index slice(int from, int to) {
    if (to - from == size) {
      return this;
    }
    return isPlain() ? of(to - from).with(history) : take(IntStream.range(from, to).toArray());
  }

  /** The same labels and rows as an axis of their own, whatever they were taken from. */
  public Index detached() {
    return with(history.detached());
  }

  /** The same, no longer as what a reduction left. */
  public Index withoutRemnant() {
    return with(history.detached().from(history.origin()));
  }

  /** The periods that its labels or its table plainly show, if they are in no order. */
  Optional<Periods> shuffledPeriods() {
    return periods.get();
  }

  /** The same as an axis of a variable. */
  public Index asVariable() {
    return isPlain() ? this : with(history.leading());
  }

  /** The axis that it was taken from by position, or itself. */
  Index root() {
    Origin origin = history.origin();
    return origin == null ? this : origin.whole();
  }

  /** Whether the two were made as one, and are not merely equal. */
  @SuppressWarnings("ReferenceEquality")
  boolean isTwinOf(Index other) {
    return (labels != null && labels == other.labels)
        || (sharesTableWith(other) && rowIds == other.rowIds);
  }

  /** Whether the two have the same labels, or the same rows of one table, in the same order. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isSameAs(Index other) {
    if (size != other.size) {
      return false;
    } else if (key != null && other.key != null) {
      return key.isSameAs(other.key);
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
    if (key != null) {
      return key.repeated();
    }
    return labels == null || positions().size() == size
        ? Optional.empty()
        : labels.stream().filter(label -> positions().getOrDefault(key(label), 0) < 0).findFirst();
  }

  public boolean has(String label) {
    // A plain word is no combination, which spares spelling out all of them.
    return (key == null || label.contains("/")) && positions().containsKey(key(label));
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
      if (dates().isPresent()) {
        refuseOffset(label);
      }
      throw fault(
          "There is no %s %s. %s", noun, Spelling.quote(label), Spelling.suggest(label, labels));
    } else if (position < 0) {
      throw fault(
          "The %s %s occurs more than once. Select its rows with a mask, or use distinct labels.",
          noun, Spelling.quote(label));
    }
    return position;
  }

  /** For a time that meets dates. Without its offset it would be another instant. */
  public static void refuseOffset(String text) {
    Dates.parseInstant(text)
        .ifPresent(
            instant -> {
              throw fault(
                  "%s has an offset, but the dates here have none. If their file had offsets, they are in UTC: write %s. If they are days or local times, leave the offset out.",
                  Spelling.quote(text), Spelling.quote(Dates.format(instant)));
            });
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
    if (labels == null || repeatedLabel().isPresent()) {
      return Axis.of(size);
    } else if (key != null) {
      return new Axis(size, labels, key.names());
    }
    String name = history.name();
    return new Axis(size, List.copyOf(labels), name == null ? List.of() : List.of(name));
  }
}
