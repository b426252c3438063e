package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.Places;
import dev.switchback.problem.Spelling;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How two axes meet: by label, as rows of one table, or by position.
 *
 * @param index the axis of the result, in the first one's order
 * @param order for each of its positions, the position in the second axis; null if the same
 */
public record Alignment(Index index, int @Nullable [] order) {
  private static final int LISTED = 5;

  /** What index(t) calls the rows' numbers, and what the Python package calls those of pandas. */
  private static final Set<String> ROW_NUMBERS = Set.of("row", "index");

  /** Refuses axes that do not meet, and those that could meet in two ways. */
  public static Alignment of(Index first, Index second) {
    Alignment met = find(first, second);
    History history = met.index.history().keeping(first.history(), second.history());
    return history.equals(met.index.history())
        ? met
        : new Alignment(met.index.with(history), met.order);
  }

  private static Alignment find(Index first, Index second) {
    boolean same = first.isSameAs(second);
    if (Origin.meetByPosition(first, second)) {
      if (!same) {
        Origin.refuseAsNeighbours(first.root());
      }
      boolean moved = Origin.isReordered(first) && !Origin.isReordered(second);
      return new Alignment(moved ? richer(second, first) : richer(first, second), null);
    } else if (same) {
      Origin.refuseChance(first, second);
      return new Alignment(richer(first, second), null);
    } else if (first.isLabelled() && second.isLabelled() && !areRelabelled(first, second)) {
      int[] order = byLabel(first, second);
      Origin.refuseUndoing(first, second);
      return new Alignment(first, order);
    } else if (first.sharesTableWith(second)) {
      return alongRows(first, second);
    } else if (first.size() != second.size()) {
      HiddenLabels.suggestLookUp(first, second);
      HiddenLabels.suggestLookUp(second, first);
      throw fault(
          "An axis of length %d meets one of length %d, but they must be equally long. Check the shapes; .T transposes, and [:, None] turns a vector into a column.",
          first.size(), second.size());
    }
    HiddenLabels.check(first, second);
    return new Alignment(richer(first, second), null);
  }

  /** Whether both are rows of one table, under labels of different kinds, such as ids and a key. */
  private static boolean areRelabelled(Index first, Index second) {
    return first.sharesTableWith(second)
        && (detail(first) != detail(second)
            || (first.key() == null
                && !Objects.equals(first.history().name(), second.history().name())
                && Arrays.stream(positions(first, second)).allMatch(i -> i == Key.ABSENT)));
  }

  /** How much its labels say: none, row numbers, one column, or several. */
  private static int detail(Index axis) {
    Key key = axis.key();
    if (key != null || !axis.isLabelled()) {
      return key == null ? -1 : key.parts().size();
    }
    String name = axis.history().name();
    return name != null && ROW_NUMBERS.contains(name) && Places.isNumber(axis.label(0)) ? 0 : 1;
  }

  /** For rows of one table. The result has the labels that say more. */
  private static Alignment alongRows(Index first, Index second) {
    boolean relabels = detail(second) > detail(first);
    if (first.size() == second.size()
        && IntStream.range(0, first.size()).allMatch(i -> first.rowId(i) == second.rowId(i))) {
      return new Alignment(relabels ? second : first, null);
    }
    int[] order = byRow(first, second);
    Origin.refuseUndoing(first, second);
    History history = second.history().from(null).ordered(first.history().order());
    return new Alignment(relabels ? second.select(order).with(history) : first, order);
  }

  private static Index richer(Index first, Index second) {
    if (first.isPlain() && second.isPlain()) {
      return first.history().sources().isEmpty() && !first.history().isRemnant() ? second : first;
    }
    return first.isPlain() || (!first.isLabelled() && second.isLabelled()) ? second : first;
  }

  /** Whether the axes are known to be about the same things, whether or not they match in full. */
  public static boolean related(Index first, Index second) {
    Key one = first.key();
    Key other = second.key();
    if (first.sharesTableWith(second) && detail(first) != detail(second)) {
      return true;
    } else if (one != null && other != null) {
      return one.parts().size() == other.parts().size();
    } else if (first.isLabelled() && second.isLabelled()) {
      return second.size() > 0 && first.has(second.label(0));
    }
    return first.sharesTableWith(second);
  }

  /** For each label of the first axis, its position in the second; negative if it has none. */
  public static int[] positions(Index first, Index second) {
    Key one = first.key();
    Key other = second.key();
    if (one != null && other != null && one.parts().size() == other.parts().size()) {
      return other.locate(one.arrangedLike(other));
    }
    return IntStream.range(0, first.size())
        .map(i -> second.positions().getOrDefault(Index.key(first.label(i)), Key.ABSENT))
        .toArray();
  }

  private static int[] byLabel(Index first, Index second) {
    int[] order = positions(first, second);
    List<String> onlyFirst = absent(first, order);
    List<String> onlySecond = absent(second, positions(second, first));
    if (!onlyFirst.isEmpty() || !onlySecond.isEmpty()) {
      throw fault(
          "The labels differ: %s. Labelled axes meet by label, so both must have the same ones. %s",
          Stream.of(only(onlyFirst, "left"), only(onlySecond, "right"))
              .flatMap(Optional::stream)
              .collect(Collectors.joining(", and ")),
          remedy(onlyFirst, onlySecond));
    }
    Optional<String> repeated = first.repeatedLabel().or(second::repeatedLabel);
    if (repeated.isPresent()) {
      throw fault(
          "The label %s occurs more than once, so the axes cannot meet by label. Use distinct labels, or add up the repeats with sum(…, by=…).",
          Spelling.quote(repeated.get()));
    }
    return order;
  }

  private static List<String> absent(Index from, int[] found) {
    return IntStream.range(0, from.size())
        .filter(i -> found[i] == Key.ABSENT)
        .mapToObj(from::label)
        .distinct()
        .toList();
  }

  private static Optional<String> only(List<String> labels, String side) {
    return labels.isEmpty()
        ? Optional.empty()
        : Optional.of("only the %s side has %s".formatted(side, list(labels)));
  }

  private static String list(List<String> labels) {
    return labels.stream().limit(LISTED).map(Spelling::quote).collect(Collectors.joining(", "))
        + (labels.size() > LISTED ? " and " + (labels.size() - LISTED) + " more" : "");
  }

  private static String remedy(List<String> onlyFirst, List<String> onlySecond) {
    if (onlyFirst.isEmpty() || onlySecond.isEmpty()) {
      return "Pick the shorter side's labels from the longer, as in `b[rows(a)]`, or add the missing ones as zeros with `reindex(a, rows(b))`.";
    }
    String near = Spelling.suggest(onlySecond.get(0), onlyFirst);
    return near.startsWith("Did")
        ? "For %s: %s".formatted(Spelling.quote(onlySecond.get(0)), near)
        : "Check which axes meet: .T transposes, reindex(x, labels) adds missing labels as zeros, and values(x) drops the labels to meet by position.";
  }

  private static int[] byRow(Index first, Index second) {
    Map<Integer, Integer> positions = new HashMap<>();
    for (int i = 0; i < second.size(); i++) {
      positions.put(second.rowId(i), i);
    }
    int[] order =
        IntStream.range(0, first.size())
            .map(i -> positions.getOrDefault(first.rowId(i), -1))
            .toArray();
    if (first.size() != second.size()
        || Arrays.stream(order).filter(i -> i >= 0).distinct().count() < order.length) {
      throw fault(
          "The two sides are different selections of one table's rows (%d and %d rows, %d in common). Select the rows once, as in `let d = dropna(t)`, and take both sides from that, or pick one side's rows from the other with `b[rows(a)]`. If they should meet by position, write values(…) around one.",
          first.size(), second.size(), Arrays.stream(order).filter(i -> i >= 0).count());
    }
    return order;
  }
}
