package dev.switchback.problem.result;

import dev.switchback.solve.Result;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The {@link ResultRows} of a result as CSV. */
public final class ResultTable {
  /** Spreadsheets run a cell that starts like this, even in quotes or after spaces. */
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*+[-=+@＝＋－＠]");

  /** Where the separator is a semicolon or a tab, what follows one starts a cell unless quoted. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private ResultTable() {}

  public static String point(Result result) {
    return csv(result, ResultRows::point);
  }

  public static String value(Result result, String name) {
    return csv(result, rows -> rows.value(name, Integer.MAX_VALUE));
  }

  public static String constraint(Result result, String name) {
    return csv(result, rows -> rows.constraints(name::equals));
  }

  private static String csv(Result result, Consumer<ResultRows> part) {
    StringBuilder csv = new StringBuilder();
    part.accept(
        new ResultRows(
            result,
            row ->
                csv.append(
                    row.stream()
                        .map(cell -> cell instanceof String text ? quoted(text) : cell.toString())
                        .collect(Collectors.joining(",", "", "\r\n")))));
    return csv.toString();
  }

  private static String quoted(String name) {
    String text = FORMULA.matcher(name).lookingAt() ? "'" + name : name;
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
