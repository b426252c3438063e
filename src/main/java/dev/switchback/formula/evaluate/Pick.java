package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.LookUp;
import dev.switchback.formula.keys.TextOrder;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one key of a subscript chooses from an axis.
 *
 * @param index the axis of the result; null if a single position or label removes it
 * @param positions null for all, in order
 */
record Pick(@Nullable Index index, int @Nullable [] positions) implements Value {

  @Override
  public String description() {
    return "a subscript";
  }

  static Pick all(Index axis) {
    return new Pick(axis, null);
  }

  /** From a position, a label, a slice, a mask, a list, or a column of labels or positions. */
  static Pick of(Argument key, Index axis, String noun) {
    Pick pick = FormulaException.within(key.span(), () -> choose(key, axis, noun));
    if (pick.positions != null && pick.positions.length == 0) {
      throw fault(
          key.span(),
          "%s selects none of the %s. Check the condition or the range.",
          key.span(),
          Words.count(axis.size(), noun.equals("label") ? "entry" : noun));
    }
    return pick;
  }

  int[] positionsIn(Index axis) {
    return positions == null ? CompressedRows.range(axis.size()) : positions;
  }

  private static Pick choose(Argument key, Index axis, String noun) {
    Value value = key.value();
    if (value instanceof Pick pick) {
      return pick;
    } else if (value instanceof Value.Word word) {
      Origin.refuseLookUp(axis);
      return new Pick(null, new int[] {axis.position(word.text(), noun)});
    } else if (value instanceof Value.Interval interval) {
      return slice(key, interval, axis);
    } else if (value instanceof Value.LabelList list) {
      return byAxis(list, axis, noun);
    } else if (value instanceof Series series) {
      return byColumn(series, axis, noun);
    }
    Numbers numbers = key.numbers();
    if (numbers.axes().rank() > 1 || (numbers.isMask() && numbers.axes().rank() == 0)) {
      throw key.expected("a position, a label, a slice, a list or a mask of one axis");
    } else if (numbers.isMask()) {
      int[] order = Alignment.of(axis, numbers.axes().get(0)).order();
      double[] mask = numbers.values();
      int[] kept =
          IntStream.range(0, axis.size())
              .filter(i -> mask[order == null ? i : order[i]] != 0)
              .toArray();
      return new Pick(axis.filter(kept), kept);
    }
    requireOrder(axis);
    int[] positions = Arrays.stream(numbers.values()).mapToInt(x -> position(x, axis)).toArray();
    if (numbers.axes().rank() == 0) {
      return new Pick(null, positions);
    }
    Index own = numbers.axes().get(0);
    return new Pick(own.isPlain() ? axis.take(positions) : own, positions);
  }

  /**
   * Data may be cut anywhere, as into rows to fit and to test, but a variable's places are times.
   */
  private static void requireOrder(Index axis) {
    TextOrder.refuseSorted(axis);
    if (axis.history().leads()) {
      Origin.refuseShuffled(axis);
    }
  }

  /** Entries that were found by label, in an order that is as doubtful as the labels' own. */
  private static Pick chosen(Index axis, int[] positions, TextOrder order) {
    Origin.refuseLookUp(axis);
    Index index = axis.select(positions);
    return new Pick(index.with(index.history().ordered(order)), positions);
  }

  private static Pick byAxis(Value.LabelList list, Index axis, String noun) {
    Index wanted = list.index();
    IntStream each = IntStream.range(0, wanted.size());
    TextOrder order = wanted.history().order();
    if (wanted.sharesTableWith(axis)) {
      Map<Integer, Integer> positions = new HashMap<>();
      IntStream.range(0, axis.size()).forEach(i -> positions.put(axis.rowId(i), i));
      int[] found = each.map(i -> positions.getOrDefault(wanted.rowId(i), -1)).toArray();
      if (Arrays.stream(found).anyMatch(i -> i < 0)) {
        throw fault(
            "Some of these rows were filtered out of the array. Select from the whole table.");
      }
      return chosen(axis, found, order);
    } else if (!wanted.isLabelled()) {
      throw fault("This axis has no labels to select by. Use a mask or a slice.");
    }
    return chosen(
        axis,
        wanted.key() != null && axis.key() != null
            ? LookUp.positions(wanted, axis)
            : each.map(i -> axis.position(wanted.label(i), noun)).toArray(),
        order);
  }

  /** A lookup: the result runs along the column's own rows. */
  private static Pick byColumn(Series series, Index axis, String noun) {
    series.requireComplete();
    boolean byPosition = series.kind() == DataTable.Kind.NUMBER && !axis.isLabelled();
    if (byPosition) {
      TextOrder.refuseSorted(axis);
      return new Pick(
          series.rows(),
          Arrays.stream(series.cells()).mapToInt(cell -> position(cell, axis)).toArray());
    }
    Origin.refuseLookUp(axis);
    Key.Part column = series.part();
    Index levels = column.levels();
    int[] found = new int[levels.size()];
    for (int code = 0; code < found.length; code++) {
      String label = levels.label(code);
      if (series.kind() == DataTable.Kind.NUMBER && !axis.has(label)) {
        throw fault(
            "There is no %s %s. A column, or what is computed from one, is looked up by label. Leave out the rows that have none, or write shift(x) for the entry before. For positions, write values(…) around the subscript.",
            noun, Spelling.quote(label));
      }
      found[code] = axis.position(label, noun);
    }
    return new Pick(
        series.rows(), Arrays.stream(column.codes()).map(code -> found[code]).toArray());
  }

  private static int position(double number, Index axis) {
    if (number != Math.rint(number) || number < -axis.size() || number >= axis.size()) {
      String text = Words.number(number);
      throw fault(
          "There is no position %s: positions are whole numbers from 0 to %d, or from -1 at the end.%s",
          text,
          axis.size() - 1,
          axis.has(text) ? " For the label, write " + Spelling.quote(text) + "." : "");
    }
    return Math.floorMod((int) number, axis.size());
  }

  /** As in Python. An end that is a label is included, as in pandas. */
  private static Pick slice(Argument key, Value.Interval interval, Index axis) {
    Function<Value, Argument> part = value -> new Argument(value, key.span(), key.workspace());
    int step = interval.step() instanceof Value.None ? 1 : part.apply(interval.step()).integer();
    if (step == 0) {
      throw fault("A slice's step cannot be 0. Leave it out for 1.");
    }
    List<Value> ends = List.of(interval.start(), interval.stop());
    if (step == 1
        && ends.stream().anyMatch(Value.Word.class::isInstance)
        && axis.dates().isPresent()) {
      return byDate(key, ends, axis);
    }
    if (!interval.equals(Value.Interval.ALL)) {
      requireOrder(axis);
    }
    int n = axis.size();
    int[] bounds = {step > 0 ? 0 : n - 1, step > 0 ? n : -1};
    for (int k = 0; k < 2; k++) {
      if (ends.get(k) instanceof Value.Word word) {
        Origin.refuseLookUp(axis);
        bounds[k] = axis.position(word.text(), "label") + k * Integer.signum(step);
      } else if (!(ends.get(k) instanceof Value.None)) {
        int given = part.apply(ends.get(k)).integer();
        bounds[k] =
            Math.max(
                step > 0 ? 0 : -1, Math.min(step > 0 ? n : n - 1, given < 0 ? given + n : given));
      }
    }
    int count = (int) Math.max(0, Math.ceil((double) (bounds[1] - bounds[0]) / step));
    if (step == 1 && count == n) {
      return all(axis);
    }
    int[] positions = IntStream.range(0, count).map(i -> bounds[0] + i * step).toArray();
    return new Pick(axis.take(positions), positions);
  }

  /** The dates between the ends. A last day, month or year is included whole. */
  private static Pick byDate(Argument key, List<Value> ends, Index axis) {
    double[] limits = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (int k = 0; k < 2; k++) {
      if (!(ends.get(k) instanceof Value.None)) {
        String text = new Argument(ends.get(k), key.span(), key.workspace()).text();
        limits[k] = period(text)[k];
      }
    }
    double[] days = axis.dates().orElseThrow();
    return chosen(
        axis,
        IntStream.range(0, days.length)
            .filter(i -> days[i] >= limits[0] && days[i] <= limits[1])
            .toArray(),
        TextOrder.NONE);
  }

  /** The first and the last moment of a year, a month, a day or a time. */
  private static double[] period(String text) {
    Index.refuseOffset(text);
    String padding = text.length() == 4 ? "-01-01" : text.length() == 7 ? "-01" : "";
    double first =
        Dates.parse(text + padding)
            .orElseThrow(
                () ->
                    fault(
                        "%s is not a date. Write it as \"2020-01-31\", \"2020-01\" or \"2020\".",
                        Spelling.quote(text)));
    if (text.contains(":")) {
      return new double[] {first, first};
    }
    ChronoUnit unit =
        text.length() == 4
            ? ChronoUnit.YEARS
            : text.length() == 7 ? ChronoUnit.MONTHS : ChronoUnit.DAYS;
    double next = (double) LocalDate.ofEpochDay((long) first).plus(1, unit).toEpochDay();
    return new double[] {first, Math.nextDown(next)};
  }
}
