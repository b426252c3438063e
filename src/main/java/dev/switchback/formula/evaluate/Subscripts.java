package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.LookUp;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** target[keys] and target.name, for tables, columns, lists and arrays. */
final class Subscripts {
  private Subscripts() {}

  static Value attribute(Call call, Argument target, Syntax.Name name) {
    if (name.name().equals("T")) {
      return Rearrangement.transpose(call, target.operand());
    }
    Argument key = new Argument(new Value.Word(name.name()), name.span(), call.workspace());
    if (target.value() instanceof Value.LabelList list && list.index().key() != null) {
      return key.columns(target.axes()).get(0);
    }
    boolean known =
        target.value() instanceof Frame frame
            ? frame.names().has(name.name()) || frame.isIndexedBy(name.name())
            : target.axes().indices().stream().anyMatch(index -> index.has(name.name()));
    if (!known && name.name().equals("shape") && target.axes().rank() > 0) {
      Axes axes = target.axes();
      return Numbers.generate(
          call.workspace(), Axes.of(Index.of(axes.rank())), k -> axes.get(k).size());
    } else if (!known
        && Set.of("size", "values", "index", "columns", "loc", "iloc").contains(name.name())) {
      throw fault(
          name.span(),
          "There is no attribute %s. Write len(x), rows(x), columns(x) or values(x), and x[…] to select.",
          name.span());
    }
    boolean matrix = target.value() instanceof Operand operand && operand.axes().rank() == 2;
    Argument all = new Argument(Value.Interval.ALL, name.span(), call.workspace());
    return apply(call, target, matrix ? List.of(all, key) : List.of(key));
  }

  static Value apply(Call call, Argument target, List<Argument> written) {
    List<Argument> keys =
        settled(call, target, withKeyColumns(target, withoutEllipsis(target, written)));
    List<Argument> real = real(keys);
    int rank = target.axes().rank();
    if (keys.isEmpty() || real.size() > rank) {
      throw fault(
          "%s is %s, which takes %s, but there are %d. %s",
          target.span(),
          target.value().description(),
          rank == 2
              ? "one or two subscripts"
              : (rank > 2 ? "up to " : "") + Words.count(rank, "subscript"),
          real.size(),
          rank == 0
              ? "Give the variable an axis, as in `variable x[3]`."
              : "For several entries, write a list: x[[0, 2]].");
    } else if (real.size() == 1
        && real.get(0).value() instanceof Numbers mask
        && mask.isMask()
        && mask.axes().rank() > 1) {
      return ArraySubscripts.byMask(call, target.operand(), real.get(0));
    }
    Optional<LookUp> lookUp =
        keys.size() == 1 && keys.get(0).value() instanceof Value.LabelList list
            ? LookUp.of(list.index(), target.axes())
            : Optional.empty();
    if (lookUp.isPresent()) {
      int[] entries = lookUp.get().entries();
      return target.value() instanceof Series series
          ? series.select(entries, lookUp.get().shape().get(0))
          : call.apply(
              new Rearrangement(
                  target.operand(), new Gather(lookUp.get().shape(), k -> entries[k])));
    } else if (real.size() == keys.size() && target.value() instanceof Frame frame) {
      return ofTable(call, frame, keys);
    } else if (real.size() == keys.size() && target.value() instanceof Series series) {
      return ofColumn(call, series, Pick.of(keys.get(0), series.rows(), "label"));
    } else if (real.size() == keys.size() && target.value() instanceof Value.LabelList list) {
      Pick pick = Pick.of(keys.get(0), list.index(), "label");
      int[] positions = pick.positionsIn(list.index());
      Index chosen = list.index().select(positions);
      return pick.index() == null
          ? new Value.Word(chosen.label(0))
          : new Value.LabelList(chosen, list.written());
    }
    int skipped =
        keys.size() == 1 && real.size() == 1 && rank > 1
            ? axisOf(keys.get(0), target.axes(), 0)
            : 0;
    List<Argument> all = new ArrayList<>(colons(target, skipped));
    all.addAll(keys);
    all.addAll(colons(target, rank - skipped - real.size()));
    return ArraySubscripts.apply(call, target.operand(), all);
  }

  static boolean hasLabel(Argument target, String label) {
    Value value = target.value();
    return (value instanceof Operand || value instanceof Frame || value instanceof Series)
        && target.axes().indices().stream().anyMatch(axis -> axis.has(label));
  }

  private static List<Argument> real(List<Argument> keys) {
    return keys.stream().filter(key -> !(key.value() instanceof Value.None)).toList();
  }

  private static List<Argument> colons(Argument target, int count) {
    return Collections.nCopies(
        Math.max(0, count), new Argument(Value.Interval.ALL, target.span(), target.workspace()));
  }

  /** With a colon for each axis that the dots stand for. */
  private static List<Argument> withoutEllipsis(Argument target, List<Argument> keys) {
    int at = keys.stream().map(Argument::value).toList().indexOf(new Value.Ellipsis());
    if (at < 0) {
      return keys;
    }
    List<Argument> all = new ArrayList<>(keys);
    all.remove(at);
    all.addAll(at, colons(target, target.axes().rank() - real(all).size()));
    return all;
  }

  /** Where there is a subscript for each column of an axis's key, those become one. */
  private static List<Argument> withKeyColumns(Argument target, List<Argument> keys) {
    Axes axes = target.axes();
    if (axes.rank() == 0
        || real(keys).size() < keys.size()
        || (keys.size() <= axes.rank() && !namesRows(axes, keys))) {
      return keys;
    }
    List<Argument> merged = new ArrayList<>();
    int next = 0;
    for (int k = 0; k < axes.rank() && next < keys.size(); k++) {
      Index axis = axes.get(k);
      Key key = axis.key();
      List<Argument> own =
          keys.subList(next, Math.min(keys.size(), next + (key == null ? 1 : key.parts().size())));
      next += own.size();
      merged.add(
          key == null
              ? own.get(0)
              : new Argument(KeyedPick.of(axis, key, own), own.get(0).span(), target.workspace()));
    }
    merged.addAll(keys.subList(next, keys.size()));
    return merged;
  }

  /**
   * Whether the second of two subscripts is a value of the rows' key, and not one of the columns.
   */
  private static boolean namesRows(Axes axes, List<Argument> keys) {
    Key key = axes.get(0).key();
    if (key == null || keys.size() != 2) {
      return false;
    } else if (keys.get(0).value() instanceof Value.Word word) {
      return key.parts().get(0).levels().has(word.text());
    }
    return keys.get(0).value() instanceof Series column
        && ArraySubscripts.isVector(keys.get(1))
        && !axes.get(0).has(column.labels().get(0));
  }

  private static List<Argument> settled(Call call, Argument target, List<Argument> keys) {
    List<Index> axes = target.axes().indices();
    List<Argument> settled = new ArrayList<>();
    int axis = 0;
    for (Argument key : keys) {
      boolean idle = key.value() instanceof Value.None || axis == axes.size();
      settled.add(
          idle ? key : Keys.settle(call, key, keys.size() == 1 ? axes : List.of(axes.get(axis++))));
    }
    return settled;
  }

  private static Value ofColumn(Call call, Series series, Pick pick) {
    Index index = pick.index();
    Series chosen =
        series.select(pick.positionsIn(series.rows()), index == null ? Index.of(1) : index);
    if (index != null) {
      return chosen;
    }
    return chosen.kind() == DataTable.Kind.NUMBER
        ? call.number(chosen.numbers().values()[0])
        : new Value.Word(chosen.labels().get(0));
  }

  private static Value ofTable(Call call, Frame frame, List<Argument> keys) {
    Argument first = keys.get(0);
    if (keys.size() == 1
        && first.value() instanceof Value.Word word
        && frame.isIndexedBy(word.text())) {
      return frame.column(word.text());
    }
    boolean onlyColumns =
        keys.size() == 1 && axisOf(first, Axes.of(frame.rows(), frame.names()), 1) == 1;
    if (keys.size() == 1) {
      Keys.warnOfColumns(call, first, frame.names());
    }
    Pick rows = onlyColumns ? Pick.all(frame.rows()) : Pick.of(first, frame.rows(), "row");
    Pick columns =
        onlyColumns || keys.size() == 2
            ? Pick.of(keys.get(keys.size() - 1), frame.names(), "column")
            : Pick.all(frame.names());
    int[] across = columns.positionsIn(frame.names());
    if (columns.index() == null) {
      Series series = frame.column(across[0]);
      return rows.positions() == null ? series : ofColumn(call, series, rows);
    } else if (keys.size() == 2 && keys.stream().allMatch(ArraySubscripts::isVector)) {
      return ArraySubscripts.apply(call, frame.numbers(), keys);
    }
    Frame narrow = columns.positions() == null ? frame : frame.withColumns(across);
    Index index = rows.index();
    int[] down = rows.positions();
    if (down == null) {
      return narrow;
    } else if (index != null) {
      return narrow.select(down, Origin.asRows(index));
    }
    Numbers row = narrow.select(down, Index.of(1)).numbers();
    return Rearrangement.take(call, row, Axes.of(row.axes().get(1)), null, null);
  }

  /** The axis that a lone key belongs to, by its labels. Names that none has go to the default. */
  private static int axisOf(Argument key, Axes axes, int preferred) {
    Index rows = axes.get(0);
    if (key.value() instanceof Numbers mask && mask.isMask() && mask.axes().rank() == 1) {
      return IntStream.range(0, axes.rank())
          .filter(k -> Alignment.related(axes.get(k), mask.axes().get(0)))
          .findFirst()
          .orElse(0);
    }
    String label = firstLabel(key, rows);
    if (label == null) {
      return 0;
    }
    int[] holders = IntStream.range(0, axes.rank()).filter(k -> axes.get(k).has(label)).toArray();
    if (holders.length == 0) {
      return axes.get(1).isLabelled() && (preferred == 1 || !rows.isLabelled()) ? 1 : 0;
    } else if (holders.length == 1 || preferred == 1) {
      return holders[holders.length - 1];
    }
    throw fault(
        key.span(),
        axes.rank() == 2
            ? "%s labels both rows and columns here. Write [%s, :] for rows, or [:, %s] for columns."
            : "%s labels more than one axis here. Write a colon for each other axis, as in [%s, :, :] or [:, %s, :].",
        key.span(),
        key.span().text(),
        key.span().text());
  }

  private static @Nullable String firstLabel(Argument key, Index rows) {
    if (key.value() instanceof Value.Word word) {
      return word.text();
    } else if (key.value() instanceof Value.LabelList list && !list.index().sharesTableWith(rows)) {
      return list.index().isLabelled() && list.index().key() == null ? list.index().label(0) : null;
    }
    return key.value() instanceof Series names && names.kind() == DataTable.Kind.TEXT
        ? names.labels().get(0)
        : null;
  }
}
