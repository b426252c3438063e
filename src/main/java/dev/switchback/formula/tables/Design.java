package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.ComputedTable;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Preparation;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.keys.Grouping;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import dev.switchback.table.IndicatorGram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A table as a matrix for a fit, with each text column as indicators. */
public final class Design {
  public static final Builtin DESIGN =
      Builtin.data(
          "design(t, like=None)",
          "Numbers as they are, and text as indicators `column=value` without the first value in sorted order",
          Design::design);

  public static final Builtin INDICATORS =
      Builtin.data(
          "indicators(column)",
          "One indicator for each of a column's values, the first included, labelled by the values",
          Design::indicators);

  /** With more values than this, in over half of the rows, a column looks like one of ids. */
  private static final int MANY_LEVELS = 20;

  /** Beyond this many pairs of ones, collinearity is not looked for. */
  private static final double MOST_PAIRS = 1e8;

  private Design() {}

  private static Value design(Call call) {
    if (call.get("t").value() instanceof Numbers numbers && call.find("like").isEmpty()) {
      return numbers;
    }
    Frame frame = table(call.get("t"));
    Optional<Argument> like = call.find("like");
    if (like.isEmpty()) {
      List<Preparation.Feature> features = features(frame);
      features.forEach(feature -> warnOfIds(call, feature, frame.rows().size()));
      warnOfCollinearity(call, frame, features);
      return encode(frame, features);
    }
    List<Preparation.Feature> features =
        like.get().value() instanceof Frame other
            ? features(other)
            : like.get().numbers().preparation().features();
    if (features == null) {
      throw like.get().expected("a matrix that design(…) made, or the table that it came from,");
    }
    List<ComputedTable.Content> recoded =
        features.stream().map(feature -> recode(frame.column(feature.column()), feature)).toList();
    return encode(frame.withContents(recoded), features);
  }

  private static Frame table(Argument argument) {
    return argument.value() instanceof Series series ? series.toFrame() : argument.frame();
  }

  private static List<Preparation.Feature> features(Frame frame) {
    frame.preload(column -> column.kind() == DataTable.Kind.TEXT);
    List<Preparation.Feature> features = new ArrayList<>();
    for (Series column : frame.columns()) {
      if (column.kind() == DataTable.Kind.DATE) {
        column.requireNumbers();
      }
      List<String> levels =
          column.kind() == DataTable.Kind.TEXT
              ? Arrays.stream(column.distinct()).mapToObj(column::label).toList()
              : null;
      features.add(new Preparation.Feature(column.name(), levels));
    }
    return features;
  }

  private static void warnOfIds(Call call, Preparation.Feature feature, int rows) {
    List<String> levels = feature.levels();
    if (levels != null && levels.size() > MANY_LEVELS && 2L * levels.size() > rows) {
      String name = Spelling.quote(feature.column());
      call.warn(
          "The column %s has %d values in %d rows, and each becomes an indicator. If it names the rows, write index(t, %s) or drop(t, %s)."
              .formatted(name, levels.size(), rows, name, name));
    }
  }

  /** As when each town lies in one region. The intercept is the first column of the check. */
  private static void warnOfCollinearity(
      Call call, Frame frame, List<Preparation.Feature> features) {
    List<String> names = new ArrayList<>(List.of("intercept"));
    List<IntUnaryOperator> places = new ArrayList<>();
    for (int j = 0; j < features.size(); j++) {
      List<String> levels = features.get(j).levels();
      if (levels != null && levels.size() > 1) {
        Series column = frame.column(j);
        Map<String, Integer> own = new HashMap<>();
        for (String level : levels.subList(1, levels.size())) {
          own.put(level, names.size());
          names.add(column.name() + "=" + level);
        }
        int[] byLevel =
            column.levels().stream().mapToInt(level -> own.getOrDefault(level, -1)).toArray();
        places.add(row -> byLevel[(int) column.cells()[row]]);
      }
    }
    int rows = frame.rows().size();
    if (places.size() < 2
        || names.size() > IndicatorGram.MOST_COLUMNS
        || rows * Math.pow(places.size(), 2) / 2 > MOST_PAIRS) {
      return;
    }
    IndicatorGram gram = new IndicatorGram(names.size());
    int[] ones = new int[places.size() + 1];
    for (int row = 0; row < rows; row++) {
      for (int g = 0; g < places.size(); g++) {
        ones[g + 1] = places.get(g).applyAsInt(row);
      }
      gram.add(ones);
    }
    List<String> spare = gram.spanned().stream().mapToObj(names::get).toList();
    if (!spare.isEmpty()) {
      call.warn(
          "The indicators of %s are collinear: the others and an intercept already give %s. Unless a penalty settles their coefficients, leave these out with drop."
              .formatted(call.span(), Spelling.list(spare)));
    }
  }

  /** The column with the feature's levels, so that each has an indicator even if no row has it. */
  private static ComputedTable.Content recode(Series column, Preparation.Feature feature) {
    List<String> levels = feature.levels();
    ComputedTable.Content content = column.content();
    if (levels == null) {
      column.requireNumbers();
      return content;
    }
    Index known = Index.of(levels);
    Map<Double, Double> codes = new HashMap<>();
    for (double cell : column.distinct()) {
      String label = column.label(cell);
      if (!known.has(label)) {
        throw fault(
            "The column %s has the value %s, which the rows behind `like` do not have, so no coefficient stands for it. Leave its rows out, or correct it. %s",
            column.quotedName(), Spelling.quote(label), Spelling.suggest(label, levels));
      }
      codes.put(cell, (double) known.position(label, "value"));
    }
    Supplier<double[]> values =
        () ->
            Arrays.stream(content.values().get())
                .map(x -> codes.getOrDefault(x + 0.0, 0.0))
                .toArray();
    return new ComputedTable.Content(
        content.name(), DataTable.Kind.TEXT, levels, 0, new Lazy<>(values));
  }

  /** The frame's columns are the features', in order. */
  private static Numbers encode(Frame frame, List<Preparation.Feature> features) {
    IntStream.Builder positions = IntStream.builder();
    IntStream.Builder codes = IntStream.builder();
    List<String> labels = new ArrayList<>();
    for (int j = 0; j < features.size(); j++) {
      Preparation.Feature feature = features.get(j);
      List<String> levels = feature.levels();
      if (levels == null) {
        positions.add(j);
        codes.add(-1);
        labels.add(feature.column());
        continue;
      }
      Map<String, Integer> own = new HashMap<>();
      frame.column(j).levels().forEach(level -> own.put(level, own.size()));
      for (String level : levels.subList(1, levels.size())) {
        positions.add(j);
        codes.add(Objects.requireNonNull(own.get(level)));
        labels.add(feature.column() + "=" + level);
      }
    }
    if (labels.isEmpty()) {
      throw fault("The design has no column: each column is text with one value. Add a column.");
    }
    DataCells cells = frame.matrix(positions.build().toArray(), codes.build().toArray());
    return new Numbers(Axes.of(frame.axes().get(0).detached(), Index.of(labels)), cells)
        .preparedBy(new Preparation(features, null));
  }

  private static Value indicators(Call call) {
    Series series = call.get("column").series();
    Grouping grouping = Grouping.of(series.rows(), List.of(series), Grouping.Order.DEFAULT);
    int count = series.rows().size();
    int width = grouping.groups().size();
    return new Numbers(
        Axes.of(series.rows(), grouping.groups()),
        DataCells.sparse(
            call.workspace(),
            count,
            width,
            count,
            () -> CompressedRows.selection(grouping.groupOf(), width)));
  }
}
