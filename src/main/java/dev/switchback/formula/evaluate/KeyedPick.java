package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.keys.Grouping;
import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.LookUp;
import dev.switchback.formula.keys.TextOrder;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** cap[t.site, t.week] and x["Ely", :]: one subscript for each column of an axis's key. */
final class KeyedPick {
  private KeyedPick() {}

  /** Each subscript is a value, a column of values, or a colon. Those left out are colons. */
  static Pick of(Index axis, Key key, List<Argument> subscripts) {
    Origin.refuseLookUp(axis);
    int width = key.parts().size();
    int[] fixed = new int[width];
    Arrays.fill(fixed, -1);
    Map<Integer, Series> columns = new LinkedHashMap<>();
    for (int p = 0; p < subscripts.size(); p++) {
      Argument subscript = subscripts.get(p);
      Key.Part part = key.parts().get(p);
      if (subscript.value() instanceof Value.Interval
          && !subscript.value().equals(Value.Interval.ALL)) {
        throw fault(
            subscript.span(),
            "%s is a slice, but a key takes a value, a column, or a colon alone. For a range, write a mask on rows(x).%s.",
            subscript.span(),
            part.name());
      } else if (subscript.value() instanceof Value.Word || isScalar(subscript)) {
        String label = isScalar(subscript) ? Words.number(subscript.scalar()) : subscript.text();
        fixed[p] =
            FormulaException.within(
                subscript.span(), () -> part.levels().position(label, part.name()));
      } else if (!(subscript.value() instanceof Value.Interval)) {
        columns.put(p, subscript.series());
      }
    }
    if (columns.isEmpty()) {
      return section(axis, key, fixed);
    } else if (columns.size() + Arrays.stream(fixed).filter(code -> code >= 0).count() < width) {
      throw fault(
          "A look-up needs a column or a value for each of the keys %s. Give them all, or write a mask such as x[isin(rows(x).%s, list)].",
          String.join("/", key.names()), key.names().get(0));
    }
    Index rows =
        columns.values().stream()
            .map(Series::rows)
            .reduce((a, b) -> Alignment.of(a, b).index())
            .orElseThrow();
    List<Key.Part> wanted = new ArrayList<>();
    for (int p = 0; p < width; p++) {
      Key.Part part = key.parts().get(p);
      Series column = columns.get(p);
      int code = fixed[p];
      wanted.add(
          column != null
              ? Grouping.key(rows, List.of(column)).parts().get(0)
              : new Key.Part(
                  part.name(),
                  part.levels(),
                  part.values().workspace().ints(rows.size(), i -> code),
                  part.values()));
    }
    return new Pick(rows, LookUp.positions(new Key(wanted), axis));
  }

  private static boolean isScalar(Argument subscript) {
    return subscript.value() instanceof Operand operand && operand.axes().rank() == 0;
  }

  /** The entries with the fixed values, under the other columns. */
  private static Pick section(Index axis, Key key, int[] fixed) {
    List<Key.Part> parts = key.parts();
    int[] kept =
        IntStream.range(0, axis.size())
            .filter(
                i ->
                    IntStream.range(0, fixed.length)
                        .allMatch(p -> fixed[p] < 0 || parts.get(p).codes()[i] == fixed[p]))
            .toArray();
    List<Key.Part> free =
        IntStream.range(0, fixed.length)
            .filter(p -> fixed[p] < 0)
            .mapToObj(p -> parts.get(p).select(kept))
            .toList();
    if (kept.length == 0 || (free.isEmpty() && kept.length > 1)) {
      throw fault(
          "%s the key %s. Check its values against the table.",
          kept.length == 0 ? "No entry has" : "More than one entry has",
          IntStream.range(0, fixed.length)
              .mapToObj(p -> fixed[p] < 0 ? ":" : parts.get(p).levels().label(fixed[p]))
              .collect(Collectors.joining("/")));
    } else if (free.isEmpty()) {
      return new Pick(null, kept);
    }
    Index rest = axis.select(kept).labelled(new Key(free));
    TextOrder order =
        axis.history().order() == TextOrder.NONE
            ? TextOrder.NONE
            : TextOrder.worst(free.stream().map(Key.Part::levels));
    return new Pick(rest.with(rest.history().ordered(order)), kept);
  }
}
