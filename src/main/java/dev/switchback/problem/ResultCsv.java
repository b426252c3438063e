package dev.switchback.problem;

import dev.switchback.solve.Result;
import java.util.List;
import java.util.regex.Pattern;

/** A result's point as CSV: a line for each variable, with its name or position and its value. */
public final class ResultCsv {
  /** Spreadsheets run a cell that starts like this, even in quotes or after spaces. */
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*+[-=+@＝＋－＠]");

  /** Where the separator is a semicolon or a tab, what follows one starts a cell unless quoted. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private ResultCsv() {}

  public static String write(Result result) {
    List<String> names = result.variables();
    StringBuilder csv = new StringBuilder("variable,value\r\n");
    for (int j = 0; j < result.x().length; j++) {
      csv.append(names == null ? Integer.toString(j) : cell(names.get(j)));
      csv.append(',').append(result.x()[j]).append("\r\n");
    }
    return csv.toString();
  }

  private static String cell(String name) {
    String text = FORMULA.matcher(name).lookingAt() ? "'" + name : name;
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
