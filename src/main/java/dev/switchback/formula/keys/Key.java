package dev.switchback.formula.keys;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Series;
import dev.switchback.model.data.KeyLabels;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/**
 * Labels that are made of several columns. Each entry holds one small code for each column, so
 * memory follows the entries, and never the product of the columns' values.
 */
public final class Key {
  /** In place of a position: no entry has the label. */
  public static final int ABSENT = -2;

  /** In place of a position: several entries have it. */
  public static final int REPEATED = -1;

  private final List<Part> parts;
  private final Lazy<int[]> sorted = new Lazy<>(this::sort);

  /**
   * One column of a key.
   *
   * @param levels its distinct values in sorted order, as labels
   * @param codes for each entry, the position of its value among the levels
   * @param values the levels as cells
   */
  public record Part(String name, Index levels, int[] codes, Series values) {

    /** Refuses missing cells. */
    public static Part of(Series column) {
      double[] distinct = column.distinct();
      double[] cells = column.cells();
      DoubleToIntFunction code = cell -> Arrays.binarySearch(distinct, cell + 0.0);
      boolean text = column.kind() == DataTable.Kind.TEXT;
      if (text) {
        int[] ranks = new int[column.levels().size()];
        IntStream.range(0, distinct.length).forEach(k -> ranks[(int) distinct[k]] = k);
        code = cell -> ranks[(int) cell];
      }
      int[] codes = column.workspace().ints(cells.length);
      int[] firstRows = new int[distinct.length];
      for (int i = cells.length - 1; i >= 0; i--) {
        codes[i] = code.applyAsInt(cells[i]);
        firstRows[codes[i]] = i;
      }
      column.workspace().reserveLabels(distinct.length);
      List<String> labels = Arrays.stream(distinct).mapToObj(column::label).toList();
      // Where the rows have that order too, it does not come from the sorting alone.
      boolean moved =
          IntStream.range(1, firstRows.length).anyMatch(k -> firstRows[k] < firstRows[k - 1]);
      TextOrder order = text && moved ? TextOrder.of(labels) : TextOrder.NONE;
      Index levels = Index.of(labels);
      levels = levels.with(levels.history().named(column.name()).ordered(order));
      return new Part(column.name(), levels, codes, column.select(firstRows, levels));
    }

    public String label(int entry) {
      return levels.label(codes[entry]);
    }

    public Part select(int[] chosen) {
      return new Part(name, levels, Arrays.stream(chosen).map(i -> codes[i]).toArray(), values);
    }

    /** The cells, along an axis with one position for each entry. */
    public Series column(Index axis) {
      return values.select(codes, axis);
    }

    /** For each entry, the position of its value on an axis; negative where it has none. */
    public int[] positionsIn(Index axis) {
      int[] found = Alignment.positions(levels, axis);
      return Arrays.stream(codes).map(code -> found[code]).toArray();
    }
  }

  public Key(List<Part> parts) {
    this.parts = List.copyOf(parts);
  }

  public List<Part> parts() {
    return parts;
  }

  public List<String> names() {
    return parts.stream().map(Part::name).toList();
  }

  public int size() {
    return parts.get(0).codes.length;
  }

  /** Such as "Ely/3". */
  public String label(int entry) {
    return KeyLabels.join(parts.stream().map(part -> part.label(entry)).toList());
  }

  public Key select(int[] chosen) {
    return new Key(parts.stream().map(part -> part.select(chosen)).toList());
  }

  /** The entries in the order of the first column, then the second, and so on. Ties keep theirs. */
  public int[] sorted() {
    return sorted.get();
  }

  private int[] sort() {
    int[] order = CompressedRows.range(size());
    for (int p = parts.size() - 1; p >= 0; p--) {
      order = sortedBy(order, parts.get(p).codes, parts.get(p).levels.size());
    }
    return order;
  }

  /** The entries in the order of their codes, by a stable counting sort. */
  public static int[] sortedBy(int[] entries, int[] codes, int levels) {
    int[] next = new int[levels + 1];
    for (int code : codes) {
      next[code + 1]++;
    }
    for (int k = 0; k < levels; k++) {
      next[k + 1] += next[k];
    }
    int[] order = new int[entries.length];
    for (int entry : entries) {
      order[next[codes[entry]]++] = entry;
    }
    return order;
  }

  private boolean agree(int one, int other) {
    for (Part part : parts) {
      if (part.codes[one] != part.codes[other]) {
        return false;
      }
    }
    return true;
  }

  /** A combination that occurs more than once. */
  public Optional<String> repeated() {
    int[] order = sorted();
    return IntStream.range(1, order.length)
        .filter(k -> agree(order[k - 1], order[k]))
        .mapToObj(k -> label(order[k]))
        .findFirst();
  }

  /** Whether the two have the same combinations in the same order. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isSameAs(Key other) {
    if (this == other || parts.size() != other.parts.size()) {
      return this == other;
    }
    List<Part> own = arrangedLike(other).parts;
    return IntStream.range(0, own.size())
        .allMatch(
            p ->
                Arrays.equals(
                    own.get(p).positionsIn(other.parts.get(p).levels), other.parts.get(p).codes));
  }

  /** The same with its columns in another key's order, where both have the same names. */
  public Key arrangedLike(Key other) {
    List<String> names = names();
    List<String> wanted = other.names();
    if (names.equals(wanted)
        || Set.copyOf(names).size() < names.size()
        || !Set.copyOf(names).equals(Set.copyOf(wanted))) {
      return this;
    }
    if (IntStream.range(0, parts.size())
        .allMatch(
            p ->
                Arrays.stream(parts.get(p).positionsIn(other.parts.get(p).levels))
                    .allMatch(i -> i >= 0))) {
      throw fault(
          "One side has the keys %s and the other %s, and their values would meet either way. To meet by name, write the keys in one order. To pair them crosswise, write a look-up such as y[rows(x).%s, rows(x).%s].",
          String.join("/", names), String.join("/", wanted), names.get(0), names.get(1));
    }
    return new Key(wanted.stream().map(name -> parts.get(names.indexOf(name))).toList());
  }

  /**
   * For each of another key's entries, its position here, or {@link #ABSENT} or {@link #REPEATED}.
   */
  public int[] locate(Key wanted) {
    return locate(
        IntStream.range(0, parts.size())
            .mapToObj(p -> wanted.parts.get(p).positionsIn(parts.get(p).levels))
            .toArray(int[][]::new));
  }

  /** The same, from this key's own codes for each column. */
  public int[] locate(int[][] codes) {
    int[] order = sorted();
    int[] found = new int[codes[0].length];
    for (int i = 0; i < found.length; i++) {
      int low = 0;
      int high = order.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (compare(order[middle], codes, i) < 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      if (low == order.length || compare(order[low], codes, i) != 0) {
        found[i] = ABSENT;
      } else {
        found[i] =
            low + 1 < order.length && agree(order[low], order[low + 1]) ? REPEATED : order[low];
      }
    }
    return found;
  }

  private int compare(int entry, int[][] codes, int wanted) {
    for (int p = 0; p < codes.length; p++) {
      int difference = parts.get(p).codes[entry] - codes[p][wanted];
      if (difference != 0) {
        return difference;
      }
    }
    return 0;
  }
}
