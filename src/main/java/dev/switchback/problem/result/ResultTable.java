package dev.switchback.problem.result;

import dev.switchback.solve.Result;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parts of a result as CSV. A sweep's runs follow one another, with their parameters in front. */
public final class ResultTable {
  /** Spreadsheets run a cell that starts like this, even in quotes or after spaces. */
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*+[-=+@＝＋－＠]");

  /** Where the separator is a semicolon or a tab, what follows one starts a cell unless quoted. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private static final String VALUE = "value";

  private final StringBuilder csv = new StringBuilder();

  private ResultTable() {}

  /** A line for each entry of x, with its name or position and its value. */
  public static String point(Result result) {
    ResultTable table = new ResultTable();
    table.line(parameters(result).keySet(), List.of("variable", VALUE));
    for (Result run : runs(result)) {
      List<String> names = run.variables();
      for (int j = 0; j < run.x().length; j++) {
        table.line(parameters(run).values(), List.of(names == null ? j : names.get(j), run.x()[j]));
      }
    }
    return table.csv.toString();
  }

  /** One of {@code values}: a line for each row, and for a matrix a column for each column. */
  public static String value(Result result, String name) {
    Set<String> columns = new LinkedHashSet<>();
    for (Result run : runs(result)) {
      rows(run, name).values().forEach(row -> columns.addAll(cells(row).keySet()));
    }
    ResultTable table = new ResultTable();
    table.line(
        parameters(result).keySet(), Stream.concat(Stream.of("label"), columns.stream()).toList());
    for (Result run : runs(result)) {
      rows(run, name)
          .forEach(
              (label, row) -> {
                Map<String, @Nullable Object> cells = cells(row);
                List<Object> line = new ArrayList<>(List.of(label));
                columns.forEach(
                    column -> line.add(Objects.requireNonNullElse(cells.get(column), "")));
                table.line(parameters(run).values(), line);
              });
    }
    return table.csv.toString();
  }

  private static Map<String, @Nullable Object> rows(Result run, String name) {
    return partsOr(name, run.values() == null ? null : run.values().get(name));
  }

  private static Map<String, @Nullable Object> cells(@Nullable Object row) {
    return partsOr(VALUE, row);
  }

  /** A tree's parts, or a number under the given label. */
  private static Map<String, @Nullable Object> partsOr(String label, @Nullable Object tree) {
    Map<String, @Nullable Object> parts = ValueTree.parts(tree);
    if (parts == null) {
      parts = new HashMap<>();
      parts.put(label, tree);
    }
    return parts;
  }

  private static List<Result> runs(Result result) {
    return result.runs() == null ? List.of(result) : result.runs();
  }

  private static Map<String, Double> parameters(Result run) {
    return run.parameters() == null ? Map.of() : run.parameters();
  }

  private void line(Collection<?> first, Collection<?> rest) {
    csv.append(
        Stream.concat(first.stream(), rest.stream())
            .map(cell -> cell instanceof String text ? quoted(text) : cell.toString())
            .collect(Collectors.joining(",", "", "\r\n")));
  }

  private static String quoted(String name) {
    String text = FORMULA.matcher(name).lookingAt() ? "'" + name : name;
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
