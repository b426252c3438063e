package dev.switchback.formula.keys;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.data.Placement;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * An array read in another shape. At the entries of a key of several columns, each of its axes
 * holds the labels of one of those columns, or of several. Beside an array with further axes, a
 * vector with such a key is itself read at every combination.
 *
 * @param entries for each entry of the shape, the array's
 */
public record LookUp(Axes shape, Axes array, int[] entries) {
  private static final String REPEAT =
      "The key %s occurs more than once. Remove the repeats, or add them up with sum(…, by=…).";

  /** Entries of an array that no key names. */
  public record Omission(Axes array, BitSet used) {
    private IntStream entries() {
      return IntStream.iterate(
          used.nextClearBit(0), k -> k < array.size(), k -> used.nextClearBit(k + 1));
    }

    /** The rest of a sentence about an expression. */
    public String warning() {
      return "leaves out %s of %s, the first%s, whose keys the other side lacks. If that is meant, write the look-up, as in b[rows(a)]. Otherwise add the missing rows to the table."
          .formatted(
              Words.count(array.size() - used.cardinality(), "entry"),
              array.description(),
              array.place(used.nextClearBit(0)));
    }

    /** Refuses to leave out an entry that matters. */
    public void refuse(IntPredicate matters) {
      entries()
          .filter(matters)
          .findFirst()
          .ifPresent(
              entry -> {
                throw fault(
                    "One side has an entry%s, and the other has no such combination of keys, so it would be left out. Add the missing rows to the table. To leave it out, write the look-up: b[rows(a)].",
                    array.place(entry));
              });
    }

    public void refuse() {
      refuse(entry -> true);
    }
  }

  /** For each operand, its look-up at the vector among them that has the most key columns. */
  public static List<Optional<LookUp>> among(List<Axes> operands) {
    Optional<Index> keys =
        operands.stream()
            .filter(each -> each.rank() == 1 && each.get(0).key() != null)
            .map(each -> each.get(0))
            .max(Comparator.comparingInt(LookUp::width));
    Axes widest = Collections.max(operands, Comparator.comparingInt(Axes::rank));
    if (keys.isPresent() && widest.rank() > width(keys.get())) {
      return operands.stream().map(each -> spread(each, widest)).toList();
    }
    return operands.stream().map(each -> keys.flatMap(axis -> of(axis, each))).toList();
  }

  /** A vector by plant and shop as a matrix, for an array by plant, shop and week. */
  private static Optional<LookUp> spread(Axes vector, Axes wide) {
    Key key = vector.rank() == 1 ? vector.get(0).key() : null;
    if (key == null || wide.indices().stream().anyMatch(axis -> axis.key() != null)) {
      return Optional.empty();
    }
    List<int[]> ways =
        Placement.assignments(key.parts().stream().map(part -> holders(part, wide)).toList());
    if (ways.isEmpty()) {
      return Optional.empty();
    } else if (ways.size() > 1) {
      throw fault(
          "The keys %s fit the axes of %s in more than one way. Write the look-up, as in x[t.%s, t.%s, :].",
          String.join("/", key.names()),
          wide.description(),
          key.names().get(0),
          key.names().get(1));
    }
    Axes shape = new Axes(Arrays.stream(ways.get(0)).mapToObj(wide::get).toList());
    int[] places = entries(key, CompressedRows.range(shape.rank()), shape);
    new LookUp(vector, shape, places).omission().ifPresent(Omission::refuse);
    key.repeated()
        .ifPresent(
            label -> {
              throw fault(REPEAT, Spelling.quote(label));
            });
    int[] entries = new int[places.length];
    IntStream.range(0, places.length).forEach(i -> entries[places[i]] = i);
    return Optional.of(new LookUp(shape, vector, entries));
  }

  /** The axes that have all of a column's values. Of several, the one with its name. */
  private static int[] holders(Key.Part column, Axes wide) {
    int[] all =
        IntStream.range(0, wide.rank())
            .filter(k -> Arrays.stream(column.positionsIn(wide.get(k))).allMatch(i -> i >= 0))
            .toArray();
    int[] named =
        Arrays.stream(all)
            .filter(k -> column.name().equals(wide.get(k).history().name()))
            .toArray();
    return named.length > 0 ? named : all;
  }

  private static int width(Index axis) {
    Key key = axis.key();
    return key == null ? 1 : key.parts().size();
  }

  /** Empty unless the array's axes hold the keys' columns. Refuses a key that the array lacks. */
  public static Optional<LookUp> of(Index keys, Axes array) {
    Key key = keys.key();
    if (key == null
        || array.rank() == 0
        || array.indices().stream().mapToInt(LookUp::width).sum() > width(keys)
        || array.indices().stream().anyMatch(axis -> !axis.isLabelled() || isWhole(axis, keys))) {
      return Optional.empty();
    }
    List<int[]> choices = new ArrayList<>();
    for (Index axis : array.indices()) {
      Key own = axis.key();
      (own == null ? List.of(axis) : own.parts().stream().map(Key.Part::levels).toList())
          .forEach(labels -> choices.add(candidates(key, labels)));
    }
    List<int[]> ways = Placement.assignments(choices);
    if (ways.isEmpty()) {
      return Optional.empty();
    }
    List<int[]> chosen =
        ways.size() > 1 && choices.size() == width(keys)
            ? ways.stream().filter(Placement::rises).toList()
            : ways;
    if (chosen.size() != 1) {
      throw fault(
          "The labels of %s fit more than one of the keys %s. Write the look-up with the key that is meant, as in b[rows(a).%s].",
          array.description(), String.join("/", key.names()), key.names().get(0));
    }
    return Optional.of(new LookUp(Axes.of(keys), array, entries(key, chosen.get(0), array)));
  }

  /** Whether the axis has whole combinations, or the keys' own rows, and so needs no look-up. */
  private static boolean isWhole(Index axis, Index keys) {
    return (axis.sharesTableWith(keys) && axis.size() == keys.size())
        || (axis.key() == null ? axis.has(keys.label(0)) : width(axis) == width(keys));
  }

  /** The columns that the labels may stand for: by name, by all their values, or else by any. */
  private static int[] candidates(Key key, Index labels) {
    List<int[]> found = key.parts().stream().map(part -> part.positionsIn(labels)).toList();
    IntPredicate some = p -> Arrays.stream(found.get(p)).anyMatch(i -> i != Key.ABSENT);
    IntPredicate named = some.and(p -> key.names().get(p).equals(labels.history().name()));
    IntPredicate all = p -> Arrays.stream(found.get(p)).allMatch(i -> i != Key.ABSENT);
    // Where one column fits in full and another in part, as numbers easily do, neither is certain.
    IntPredicate texts = all.and(p -> !Places.isNumber(labels.label(0)));
    for (IntPredicate evidence : List.of(named, texts, some)) {
      int[] fitting = IntStream.range(0, found.size()).filter(evidence).toArray();
      if (fitting.length > 0) {
        return fitting;
      }
    }
    return new int[0];
  }

  private static int[] entries(Key key, int[] columns, Axes array) {
    int[] entries = new int[key.size()];
    int next = 0;
    for (int k = 0; k < array.rank(); k++) {
      Index axis = array.get(k);
      Origin.refuseLookUp(axis);
      Key own =
          new Key(
              Arrays.stream(columns, next, next + width(axis)).mapToObj(key.parts()::get).toList());
      next += width(axis);
      int[] found = positions(own, axis);
      int stride = array.stride(k);
      Arrays.setAll(entries, i -> entries[i] + stride * found[i]);
    }
    return entries;
  }

  /** For each of a key's entries, its position on an axis with as many columns. */
  public static int[] positions(Key wanted, Index axis) {
    int[] found =
        wanted.parts().size() == 1
            ? wanted.parts().get(0).positionsIn(axis)
            : Objects.requireNonNull(axis.key()).locate(wanted);
    return complete(found, Index.of(wanted));
  }

  /**
   * For each label of one axis, its position on another. Refuses one that is absent or repeated.
   */
  public static int[] positions(Index wanted, Index axis) {
    return complete(Alignment.positions(wanted, axis), wanted);
  }

  private static int[] complete(int[] found, Index wanted) {
    for (int i = 0; i < found.length; i++) {
      if (found[i] < 0) {
        throw fault(
            found[i] == Key.ABSENT
                ? "There is no entry for the key %s. Add its row to the table, or write reindex(x, labels) to count it as 0."
                : REPEAT,
            Spelling.quote(wanted.label(i)));
      }
    }
    return found;
  }

  /** The array's entries that are not read, if there are any. */
  public Optional<Omission> omission() {
    BitSet used = new BitSet();
    Arrays.stream(entries).forEach(used::set);
    return used.cardinality() == array.size()
        ? Optional.empty()
        : Optional.of(new Omission(array, used));
  }
}
