package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.data.ComputedTable;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.DataMap;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Finding, leaving out and filling missing cells. Arrays have none. */
public final class MissingData {
  public static final Builtin DROPNA =
      Builtin.data(
          "dropna(t, …)",
          "The rows with a value in every column, or in the named ones. A warning counts the others",
          MissingData::dropna);

  public static final Builtin FILLNA =
      Builtin.data(
          "fillna(t, value)",
          "Gaps filled: a number in columns of numbers, a text in columns of text, or a labelled vector by column",
          MissingData::fillna);

  public static final Builtin ISNA =
      Builtin.data("isna(t)", "The mask of the missing cells", MissingData::isna);

  private MissingData() {}

  private static Value dropna(Call call) {
    Value value = call.get("t").value();
    if (value instanceof Series series) {
      int[] kept = complete(call, List.of(series));
      return series.select(kept, series.rows().select(kept));
    } else if (value instanceof Numbers) {
      return value;
    }
    Frame frame = call.get("t").frame();
    BitSet named = TableFunctions.positions(call, frame.names());
    Frame checked = named.isEmpty() ? frame : frame.withColumns(named.stream().toArray());
    checked.preload(Series::mayHaveGaps);
    List<Series> gappy = checked.columns().stream().filter(Series::mayHaveGaps).toList();
    if (gappy.isEmpty()) {
      return frame;
    }
    int[] kept = complete(call, gappy);
    return frame.select(kept, frame.rows().select(kept));
  }

  private static int[] complete(Call call, List<Series> columns) {
    int count = columns.get(0).rows().size();
    BitSet gaps = new BitSet();
    Series worst = columns.get(0);
    int most = 0;
    for (Series column : columns) {
      double[] cells = column.cells();
      int[] own = IntStream.range(0, count).filter(i -> Double.isNaN(cells[i])).toArray();
      Arrays.stream(own).forEach(gaps::set);
      worst = own.length > most ? column : worst;
      most = Math.max(most, own.length);
    }
    if (gaps.cardinality() == count) {
      throw fault(
          "No row is complete: the column %s alone has %s. Leave it out with drop(t, %s), or use fillna.",
          worst.quotedName(), Words.count(most, "gap"), worst.quotedName());
    } else if (most > 0) {
      call.warn(
          "%s left out %d of %s for missing cells. The column %s has the most: %d."
              .formatted(
                  call.span(),
                  gaps.cardinality(),
                  Words.count(count, "row"),
                  worst.quotedName(),
                  most));
    }
    return IntStream.range(0, count).filter(i -> !gaps.get(i)).toArray();
  }

  private static Value fillna(Call call) {
    Value value = call.get("t").value();
    Argument filler = call.get("value");
    if (value instanceof Series series) {
      return series.withContent(filled(series, filler));
    } else if (value instanceof Numbers) {
      return value;
    }
    Frame frame = call.get("t").frame();
    List<Series> columns = frame.columns();
    if (columns.stream().noneMatch(Series::mayHaveGaps)) {
      return frame;
    }
    return frame.withContents(columns.stream().map(column -> filled(column, filler)).toList());
  }

  private static ComputedTable.Content filled(Series column, Argument filler) {
    ComputedTable.Content content = column.content();
    List<String> levels = new ArrayList<>(content.levels());
    double cell = content.missing() == 0 ? Double.NaN : cell(column, filler, levels);
    if (Double.isNaN(cell)) {
      return content;
    }
    Supplier<double[]> values =
        () -> Arrays.stream(content.values().get()).map(x -> Double.isNaN(x) ? cell : x).toArray();
    return new ComputedTable.Content(
        content.name(),
        content.kind(),
        levels,
        0,
        content.infinite() + (Double.isInfinite(cell) ? content.missing() : 0),
        new Lazy<>(values));
  }

  /** What fills the column, or NaN if the filler is of another kind. Adds a new text's level. */
  private static double cell(Series column, Argument filler, List<String> levels) {
    if (filler.value() instanceof Value.Word word) {
      if (column.kind() == DataTable.Kind.TEXT && !column.levels().contains(word.text())) {
        levels.add(word.text());
      }
      return switch (column.kind()) {
        case TEXT -> levels.indexOf(word.text());
        case DATE -> Dates.parse(word.text()).orElse(Double.NaN);
        case NUMBER -> Double.NaN;
      };
    } else if (column.kind() != DataTable.Kind.NUMBER) {
      return Double.NaN;
    }
    Numbers numbers = filler.numbers();
    if (numbers.axes().rank() != 1 || !numbers.axes().get(0).isLabelled()) {
      return filler.scalar();
    }
    Index names = numbers.axes().get(0);
    return names.has(column.name())
        ? Canonicalizer.finite(numbers).values()[names.position(column.name(), "column")]
        : Double.NaN;
  }

  private static Value isna(Call call) {
    Argument target = call.get("t");
    if (target.value() instanceof Operand) {
      return DataMap.of(x -> Double.isNaN(x) ? 1 : 0, target.numbers()).asMask();
    }
    List<Series> columns =
        target.value() instanceof Frame frame ? frame.columns() : List.of(target.series());
    int width = columns.size();
    return Numbers.mask(
        call.workspace(),
        target.axes(),
        k ->
            columns.get(k % width).mayHaveGaps()
                && Double.isNaN(columns.get(k % width).cells()[k / width]));
  }
}
