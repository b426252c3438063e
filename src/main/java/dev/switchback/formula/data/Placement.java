package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.FormulaException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which axes of a wider array an operand's axes lie on: those with their labels or their table's
 * rows, and otherwise the last ones, as in NumPy.
 */
public final class Placement {
  /** Six axes can be arranged in so many. */
  private static final int MOST_WAYS = 720;

  private Placement() {}

  /** For each of the operand's axes, that of the wider array. */
  public static int[] of(Axes own, Axes wide) {
    int[] last = IntStream.range(wide.rank() - own.rank(), wide.rank()).toArray();
    if (own.rank() == 0 || own.rank() == wide.rank()) {
      return last;
    } else if (wide.rank() == 2) {
      return belongsToRows(own.get(0), wide) ? new int[] {0} : last;
    }
    List<int[]> ways =
        assignments(
            IntStream.range(0, own.rank())
                .mapToObj(j -> candidates(own.get(j), wide, last[j]))
                .toList());
    boolean explicit = own.indices().contains(Index.ADDED);
    if (ways.isEmpty() || (explicit && ways.stream().anyMatch(way -> Arrays.equals(way, last)))) {
      return last;
    }
    List<int[]> chosen = ways.size() == 1 ? ways : ways.stream().filter(Placement::rises).toList();
    if (chosen.size() != 1) {
      throw ambiguous(own, wide);
    }
    return chosen.get(0);
  }

  private static boolean belongsToRows(Index own, Axes matrix) {
    Index rows = matrix.get(0);
    Index columns = matrix.get(1);
    if (own.size() != rows.size()) {
      return false;
    } else if (columns.size() == 1) {
      // A table of one column, less a vector, is never meant as a square matrix.
      return columns.isLabelled();
    }
    boolean down = Alignment.related(rows, own);
    if (columns.size() != own.size()) {
      return down;
    }
    boolean across = Alignment.related(columns, own);
    if (down && !across && columns.isLabelled() && own.isLabelled()) {
      return true;
    } else if (down == across ? suggestsRows(own, rows, columns, down) : down) {
      // Both are in use: F / sum(F, axis=1) for shares, and A / d[:, None] / d to scale both ways.
      throw fault(
          "The matrix is square, and the vector comes from its rows, but NumPy's rule would run it along the columns. For one entry to each row, write v[:, None], or keepdims=True in the reduction. For one to each column, write v[None, :].");
    }
    return false;
  }

  private static boolean suggestsRows(Index own, Index rows, Index columns, boolean related) {
    History.Remnant remnant = own.history().remnant();
    if (remnant != null && remnant.equals(rows.history().remnant())) {
      // The model has put it on the rows with [:, None], so without that it means the columns.
      return false;
    } else if (isLeftOf(own, rows) != isLeftOf(own, columns)) {
      return isLeftOf(own, rows);
    } else if (related
        && columns.history().name() != null
        && hasName(own, rows) != hasName(own, columns)) {
      return hasName(own, rows);
    }
    return remnant != null && !remnant.trailing() && (related || isLeftOf(own, rows));
  }

  private static boolean isLeftOf(Index own, Index axis) {
    History.Remnant remnant = own.history().remnant();
    return remnant != null && remnant.lineage().equals(axis.history().lineage());
  }

  private static boolean hasName(Index own, Index axis) {
    String name = own.history().name();
    return name != null && name.equals(axis.history().name());
  }

  private static int[] candidates(Index own, Axes wide, int last) {
    int[] found = matches(own, wide);
    if (found.length == 0) {
      boolean elsewhere =
          own.size() > 1
              && own.size() == wide.get(last).size()
              && !isLeftOf(own, wide.get(last))
              && wide.indices().stream().anyMatch(axis -> isLeftOf(own, axis));
      if (elsewhere) {
        throw ambiguous(Axes.of(own), wide);
      }
      return new int[] {last};
    }
    return found;
  }

  /**
   * The axes that have this one's labels or rows. Of several, those that it is known to be from.
   */
  public static int[] matches(Index own, Axes wide) {
    int[] found = IntStream.range(0, wide.rank()).filter(k -> hasAll(wide.get(k), own)).toArray();
    found = narrowed(found, k -> isLeftOf(own, wide.get(k)));
    found = narrowed(found, k -> hasName(own, wide.get(k)));
    return narrowed(found, k -> own.sharesTableWith(wide.get(k)));
  }

  private static boolean hasAll(Index axis, Index own) {
    return axis.size() == own.size()
        && Alignment.related(axis, own)
        && (!own.isLabelled()
            || !axis.isLabelled()
            || own.isSameAs(axis)
            || Arrays.stream(Alignment.positions(own, axis)).allMatch(i -> i >= 0));
  }

  private static int[] narrowed(int[] axes, IntPredicate evidence) {
    int[] fewer = Arrays.stream(axes).filter(evidence).toArray();
    return fewer.length > 0 ? fewer : axes;
  }

  /** Every way to choose one of each list, with no number twice. */
  public static List<int[]> assignments(List<int[]> choices) {
    List<int[]> ways = List.of(new int[0]);
    for (int[] choice : choices) {
      List<int[]> longer = new ArrayList<>();
      for (int[] way : ways) {
        Arrays.stream(choice)
            .filter(next -> Arrays.stream(way).noneMatch(taken -> taken == next))
            .forEach(
                next ->
                    longer.add(IntStream.concat(Arrays.stream(way), IntStream.of(next)).toArray()));
      }
      ways = longer;
      if (ways.size() > MOST_WAYS) {
        throw fault(
            "The same labels fit too many of the keys here. Write the look-up, with a column for each key.");
      }
    }
    return ways;
  }

  public static boolean rises(int[] way) {
    return IntStream.range(1, way.length).allMatch(j -> way[j] > way[j - 1]);
  }

  private static FormulaException ambiguous(Axes own, Axes wide) {
    return fault(
        "Here %s fits the axes of %s in more than one way. Write None for each axis that it lacks, as in v[:, None, None], or keepdims=True in a reduction.",
        own.description(), wide.description());
  }
}
