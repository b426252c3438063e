package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.Periods;
import dev.switchback.formula.keys.Places;
import dev.switchback.formula.syntax.FormulaException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The axis that another was taken from by position, as in x[1:], x[::-1] and x[d - 1]. Labels move
 * with their entries, so meeting by label would undo the move.
 *
 * @param offset where an unbroken slice starts; −1 for anything else
 */
public record Origin(Index whole, int offset, Move move) {

  /** What became of the entries' order. */
  public enum Move {
    KEPT,
    /** Data whose dates or numbers now rise, as when a file has the latest first. */
    SORTED,
    /** Whole rows of a table, which keep their identity. */
    ROWS,
    REORDERED
  }

  static Origin of(Index axis, int[] chosen, Index taken) {
    Origin earlier = axis.history().origin();
    if (IntStream.range(1, chosen.length).anyMatch(i -> chosen[i] <= chosen[i - 1])) {
      return reordered(axis.root(), taken);
    }
    boolean unbroken =
        chosen.length > 0 && chosen[chosen.length - 1] - chosen[0] == chosen.length - 1;
    int start = earlier == null ? 0 : earlier.offset;
    return new Origin(
        axis.root(),
        unbroken && start >= 0 ? start + chosen[0] : -1,
        earlier == null ? Move.KEPT : earlier.move);
  }

  private static Origin reordered(Index whole, Index taken) {
    boolean sorts = !whole.history().leads() && Places.rise(taken);
    return taken.isSameAs(whole)
        ? new Origin(whole, 0, Move.KEPT)
        : new Origin(whole, -1, sorts ? Move.SORTED : Move.REORDERED);
  }

  /** Of parts that are joined under their own labels; null unless they are pieces of one axis. */
  public static @Nullable Origin ofJoined(List<Index> parts, Index joined) {
    Index whole = parts.get(0).root();
    if (!parts.stream()
        .allMatch(part -> part.history().origin() != null && part.root().isSameAs(whole))) {
      return null;
    }
    return of(whole, Alignment.positions(joined, whole), joined);
  }

  /** The same axis as the rows of a table. */
  public static Index asRows(Index axis) {
    Origin origin = axis.history().origin();
    return origin == null || origin.move != Move.REORDERED
        ? axis
        : axis.with(axis.history().from(new Origin(origin.whole, -1, Move.ROWS)));
  }

  boolean isReordered() {
    return move != Move.KEPT;
  }

  static boolean isReordered(Index axis) {
    return move(axis) != Move.KEPT;
  }

  private static Move move(Index axis) {
    Origin origin = axis.history().origin();
    return origin == null ? Move.KEPT : origin.move;
  }

  /** For overlapping slices of one axis, and for a reordered axis and the one that it came from. */
  static boolean meetByPosition(Index first, Index second) {
    Origin one = first.history().origin();
    Origin other = second.history().origin();
    if ((one == null && other == null) || first.size() != second.size()) {
      return false;
    } else if (!isReordered(first) && !isReordered(second)) {
      return one != null
          && other != null
          && Math.min(one.offset, other.offset) >= 0
          && (Math.abs(one.offset - other.offset) < first.size() || one.whole.size() == 2)
          && one.whole.isSameAs(other.whole);
    }
    boolean twins = first.root().isTwinOf(second.root());
    return movesOnPurpose(first, twins)
        && movesOnPurpose(second, twins)
        && first.root().isSameAs(second.root());
  }

  /** Data may also have been reordered to suit other data, which a variable never needs. */
  private static boolean movesOnPurpose(Index axis, boolean twins) {
    return move(axis) == Move.KEPT
        || (move(axis) == Move.REORDERED && (twins || axis.root().history().leads()));
  }

  /** For an axis whose entries go by their places, as neighbours or as the first and the last. */
  public static void refuseShuffled(Index axis) {
    Optional<Periods> periods = axis.shuffledPeriods();
    if (periods.isPresent()) {
      throw fault(
          "This goes by the entries' places, but %s. Put the rows in order first, with sort(t, name) on numbers or dates, or write shift(x, order=…). To take the rows as they stand, write values(x).",
          periods.get().firstFall());
    }
  }

  /** For an axis whose entries meet those beside them. */
  public static void refuseAsNeighbours(Index axis) {
    refuseShuffled(axis);
    Key key = axis.key();
    if (key != null && Periods.shownBy(key.parts()).isEmpty()) {
      throw fault(
          "The entries have the keys %s, so this would run from one group into the next. Write shift or diff with by= and order=, as in by=\"%s\", order=\"%s\". To take the entries as they stand, write values(x).",
          String.join("/", key.names()),
          key.names().get(0),
          key.names().get(key.names().size() - 1));
    }
  }

  /** For two axes that would meet by label or by row, in another order than they have. */
  static void refuseUndoing(Index first, Index second) {
    boolean akin = first.sharesTableWith(second) || first.root().isTwinOf(second.root());
    if (List.of(move(first), move(second)).stream()
        .anyMatch(move -> move != Move.KEPT && (akin || move != Move.SORTED))) {
      throw undone();
    }
  }

  /**
   * For two axes that agree, perhaps only because a table lists its rows as the model moved them.
   */
  static void refuseChance(Index first, Index second) {
    if ((isPermuted(first) || isPermuted(second))
        && !first.isTwinOf(second)
        && !first.root().isSameAs(second.root())) {
      throw undone();
    }
  }

  private static boolean isPermuted(Index axis) {
    return move(axis) == Move.REORDERED && axis.size() == axis.root().size();
  }

  /** For an axis from which entries are chosen by label. */
  public static void refuseLookUp(Index axis) {
    if (move(axis) == Move.REORDERED) {
      throw fault(
          "This was reordered by position, and its labels moved with their entries, so choosing by label would undo that. Write roll(x, k) or shift(x, k), which move the entries under the labels; or choose from the array as it was.");
    }
  }

  private static FormulaException undone() {
    return fault(
        "One side was reordered by position, and meeting by label or by row would undo that. To move entries under their labels, write roll(x, k) or shift(x, k). To meet by position, write values(…) around the reordered side. To meet by label, leave the reordering out.");
  }
}
