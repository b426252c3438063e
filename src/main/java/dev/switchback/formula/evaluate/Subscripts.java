package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** target[keys] and target.name, for tables, columns, lists and arrays. */
final class Subscripts {
  private Subscripts() {}

  static Value attribute(Call call, Argument target, Syntax.Name name) {
    if (name.name().equals("T")) {
      return Rearrangement.transpose(call, target.operand());
    }
    Argument key = new Argument(new Value.Word(name.name()), name.span(), call.workspace());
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
    List<Argument> keys = settled(call, target, written);
    List<Argument> real =
        keys.stream().filter(key -> !(key.value() instanceof Value.None)).toList();
    int rank = target.axes().rank();
    if (keys.isEmpty() || real.size() > rank) {
      throw fault(
          "%s is %s, which takes %s, but there are %d. %s",
          target.span(),
          target.value().description(),
          rank == 2 ? "one or two subscripts" : Words.count(rank, "subscript"),
          real.size(),
          rank == 0
              ? "Give the variable an axis, as in `variable x[3]`."
              : "For several entries, write a list: x[[0, 2]].");
    }

    if (real.size() == keys.size()
        && target.value() instanceof Frame frame
        && !isMatrixMask(keys)) {
      return ofTable(call, frame, keys);
    } else if (real.size() == keys.size() && target.value() instanceof Series series) {
      return ofColumn(call, series, Pick.of(keys.get(0), series.rows(), "label"));
    } else if (real.size() == keys.size() && target.value() instanceof Value.LabelList list) {
      Pick pick = Pick.of(keys.get(0), list.index(), "label");
      int[] positions = pick.positionsIn(list.index());
      return pick.index() == null
          ? new Value.Word(list.index().label(positions[0]))
          : new Value.LabelList(list.index().select(positions), list.written());
    }
    return ofArray(call, target.operand(), keys, real);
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
    boolean onlyColumns = keys.size() == 1 && axisOf(first, frame.rows(), frame.names(), 1) == 1;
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
    } else if (keys.size() == 2 && isPaired(keys)) {
      return ofArray(call, frame.numbers(), keys, keys);
    }
    Frame narrow = columns.positions() == null ? frame : frame.withColumns(across);
    Index index = rows.index();
    int[] down = rows.positions();
    if (down == null) {
      return narrow;
    } else if (index != null) {
      return narrow.select(down, index);
    }
    Numbers row = narrow.select(down, Index.of(1)).numbers();
    return Rearrangement.take(call, row, Axes.of(row.axes().get(1)), null, null);
  }

  /**
   * The axis that a lone key belongs to, by its labels. Names that neither has go to the default.
   */
  private static int axisOf(Argument key, Index rows, Index columns, int preferred) {
    String label = null;
    if (key.value() instanceof Value.Word word) {
      label = word.text();
    } else if (key.value() instanceof Value.LabelList list && !list.index().sharesTableWith(rows)) {
      label = list.index().isLabelled() ? list.index().label(0) : null;
    } else if (key.value() instanceof Series names && names.kind() == DataTable.Kind.TEXT) {
      label = names.labels().get(0);
    } else if (key.value() instanceof Numbers mask && mask.isMask() && mask.axes().rank() == 1) {
      Index own = mask.axes().get(0);
      return !Alignment.related(rows, own) && Alignment.related(columns, own) ? 1 : 0;
    }
    if (label == null || !columns.isLabelled()) {
      return 0;
    } else if (columns.has(label) && (preferred == 1 || !rows.has(label))) {
      return 1;
    } else if (columns.has(label)) {
      throw fault(
          key.span(),
          "%s labels both rows and columns here. Write [%s, :] for rows, or [:, %s] for columns.",
          key.span(),
          key.span().text(),
          key.span().text());
    }
    return rows.has(label) || (rows.isLabelled() && preferred == 0) ? 0 : 1;
  }

  /** Two columns, or two lists of positions, choose entries in pairs, as in NumPy. */
  private static boolean isPaired(List<Argument> keys) {
    return keys.stream()
        .map(Argument::value)
        .allMatch(
            v ->
                v instanceof Series
                    || (v instanceof Numbers n && !n.isMask() && n.axes().rank() == 1));
  }

  private static boolean isMatrixMask(List<Argument> keys) {
    return keys.size() == 1
        && keys.get(0).value() instanceof Numbers mask
        && mask.isMask()
        && mask.axes().rank() == 2;
  }

  private static Value ofArray(Call call, Operand array, List<Argument> keys, List<Argument> real) {
    Axes axes = array.axes();
    if (isMatrixMask(real)) {
      return byMask(call, array, real.get(0).numbers(), real.get(0));
    }
    int skipped =
        keys.size() == 1 && real.size() == 1 && axes.rank() == 2
            ? axisOf(keys.get(0), axes.get(0), axes.get(1), 0)
            : 0;
    List<Pick> picks = new ArrayList<>();
    List<Index> result = new ArrayList<>();
    Consumer<Pick> add =
        pick -> {
          picks.add(pick);
          Optional.ofNullable(pick.index()).ifPresent(result::add);
        };
    if (skipped == 1) {
      add.accept(Pick.all(axes.get(0)));
    }
    for (Argument key : keys) {
      if (key.value() instanceof Value.None) {
        result.add(Index.ADDED);
      } else {
        add.accept(Pick.of(key, axes.get(picks.size()), "label"));
      }
    }
    while (picks.size() < axes.rank()) {
      add.accept(Pick.all(axes.get(picks.size())));
    }
    if (keys.size() == 2 && isPaired(keys)) {
      return inPairs(call, array, keys, picks);
    }
    return Rearrangement.take(
        call,
        array,
        new Axes(result),
        picks.isEmpty() ? null : picks.get(0).positions(),
        picks.size() < 2 ? null : picks.get(1).positions());
  }

  private static Value inPairs(Call call, Operand array, List<Argument> keys, List<Pick> picks) {
    Alignment met = Alignment.of(keys.get(0).axes().get(0), keys.get(1).axes().get(0));
    int[] order = met.order();
    int[] rows = picks.get(0).positionsIn(array.axes().get(0));
    int[] columns = picks.get(1).positionsIn(array.axes().get(1));
    if (rows.length != met.index().size() || columns.length != rows.length) {
      throw fault(
          "Two columns choose entries in pairs, so neither may be a mask. Select one axis at a time.");
    }
    int width = array.axes().columns();
    Gather gather =
        new Gather(
            Axes.of(met.index()), k -> rows[k] * width + columns[order == null ? k : order[k]]);
    return call.apply(new Rearrangement(array, gather));
  }

  /** The entries under a matrix of masks, row by row. */
  private static Value byMask(Call call, Operand array, Numbers mask, Argument key) {
    Broadcast broadcast = Broadcast.of(List.of(array, mask));
    if (array.axes().rank() != 2 || !broadcast.keeps(0)) {
      throw key.expected("a mask of the array's own shape");
    }
    double[] chosen = broadcast.gather(1).apply(mask.values(), call.workspace());
    int[] entries = IntStream.range(0, chosen.length).filter(k -> chosen[k] != 0).toArray();
    if (entries.length == 0) {
      throw fault(key.span(), "%s selects no entry. Check the condition.", key.span());
    }
    Axes axes = array.axes();
    Index index =
        axes.label(0) == null
            ? Index.of(entries.length)
            : Index.of(Index.view(entries.length, k -> String.valueOf(axes.label(entries[k]))));
    return call.apply(new Rearrangement(array, new Gather(Axes.of(index), k -> entries[k])));
  }
}
