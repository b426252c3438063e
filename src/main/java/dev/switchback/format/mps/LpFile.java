package dev.switchback.format.mps;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.mps.LpTokens.Kind;
import dev.switchback.format.mps.LpTokens.Token;
import dev.switchback.format.mps.MpsModel.Column;
import dev.switchback.format.mps.MpsModel.Row;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads CPLEX's LP format, as CPLEX, Gurobi, HiGHS, PuLP and Pyomo write it. */
final class LpFile {
  private static final Pattern SENSE = Pattern.compile("(?i)(min|max)(imi[sz]e|imum)?");

  private enum Section {
    ROWS("subject to|such that|s\\.t\\.?|st\\.?|lazy constraints|user cuts"),
    UNREAD("semi - continuous|semis?|sos[12]?|general constraints|gencons|pwlobj|scenario"),
    BOUNDS("bounds?"),
    GENERAL("gen|generals?|integers?"),
    BINARY("bin|binary|binaries"),
    END("end");

    private final Pattern heading;

    Section(String heading) {
      this.heading = Pattern.compile(heading);
    }
  }

  /** A section, and how many tokens name it. */
  private record Heading(Section section, int length) {}

  private final LpTokens tokens;
  private final MpsModel model = new MpsModel("LP");
  private final LpExpressions expressions;
  private @Nullable Section section;

  private LpFile(LineReader lines) {
    tokens = new LpTokens(lines);
    expressions = new LpExpressions(tokens, model, () -> heading() != null);
  }

  /** Whether the text opens with Minimize or Maximize. */
  static boolean opens(TextFile text) throws IOException {
    List<String> words = text.lines().nextWords('\\');
    return !words.isEmpty() && SENSE.matcher(words.get(0).replaceFirst(":.*", "")).matches();
  }

  static MpsModel read(TextFile text) throws IOException {
    return new LpFile(text.lines()).parse();
  }

  private MpsModel parse() throws IOException {
    objective();
    Token title = tokens.peek();
    while (section != Section.END) {
      Heading heading = heading();
      if (heading != null) {
        title = tokens.peek();
        open(heading);
      } else if (section == null || tokens.peek().kind() == Kind.END) {
        throw tokens.peek().unexpected("a sign, or a section such as Subject To,");
      } else {
        switch (section) {
          case ROWS -> row();
          case BOUNDS -> bound();
          case GENERAL, BINARY -> integer(section == Section.BINARY);
          default ->
              throw tokens
                  .peek()
                  .fault("the section %s is not read. %s", title.text(), MpsModel.UNREAD);
        }
      }
    }
    if (tokens.peek().kind() != Kind.END) {
      throw tokens
          .peek()
          .fault(
              "text follows End. Move it above End if it belongs to the model, or else remove it.");
    }
    finish();
    return model;
  }

  private void objective() throws IOException {
    model.maximise = tokens.next().lowerCase().startsWith("max");
    if (tokens.peek().lowerCase().equals("multi") && tokens.peek(1).is("-")) {
      throw tokens
          .peek()
          .fault(
              "the file has several objectives. Keep one, or write them as priorities in formulas.");
    } else if (tokens.peek().is(":")) {
      throw tokens
          .peek()
          .fault(
              "a colon after the sense is lp_solve's dialect, which is not read. Have it write MPS, with -wfmps.");
    }
    label();
    Row row = new Row('N');
    row.side = 0 - expressions.read(row, true);
    model.quadratic.putAll(row.quadratic);
    model.objective = row;
  }

  /** A keyword opens its line, and is neither a label, nor a term, nor a variable in a list. */
  private @Nullable Heading heading() throws IOException {
    Token token = tokens.peek();
    if (token.kind() != Kind.NAME || !token.first()) {
      return null;
    }
    Heading found = null;
    StringBuilder words = new StringBuilder();
    for (int k = 0; k < 3 && (k == 0 || !tokens.peek(k).first()); k++) {
      words.append(k == 0 ? "" : " ").append(tokens.peek(k).lowerCase());
      for (Section candidate : Section.values()) {
        found = candidate.heading.matcher(words).matches() ? new Heading(candidate, k + 1) : found;
      }
    }
    if (found == null || found.length > 1) {
      return found;
    }
    Token after = tokens.peek(1);
    boolean known = model.columns.containsKey(token.text());
    if (!after.first() && (known || after.kind() == Kind.SYMBOL)) {
      return null;
    } else if (!known || after.kind() == Kind.END) {
      return found;
    } else if (token.column() == 0 && (section == Section.GENERAL || section == Section.BINARY)) {
      throw token.fault(
          "%s may be a variable or a section. Indent it if it is a variable, or else rename the variable.",
          Spelling.quote(token.text()));
    }
    return token.column() == 0 ? found : null;
  }

  private void open(Heading heading) throws IOException {
    boolean lazy = tokens.peek().lowerCase().equals("lazy");
    for (int k = 0; k < heading.length; k++) {
      tokens.next();
    }
    // Gurobi may say how lazy they are.
    if (lazy && !tokens.peek().first() && tokens.peek(1).first()) {
      tokens.next();
    }
    section = heading.section;
  }

  private @Nullable String label() throws IOException {
    if (tokens.peek().kind() == Kind.SYMBOL || !tokens.peek(1).is(":")) {
      return null;
    }
    String name = tokens.next().text();
    tokens.next();
    return name;
  }

  /** {@code name: terms <= number}, or with a bound on each side. */
  private void row() throws IOException {
    String label = label();
    Token first = tokens.peek();
    int digits = first.isSign() ? 1 : 0;
    boolean ranged = isLimit(tokens.peek(digits)) && tokens.peek(digits + 1).sense() != 0;
    double left = ranged ? limit() : 0;
    char before = ranged ? tokens.next().sense() : 0;
    Row terms = new Row('N');
    if (expressions.read(terms, false) != 0) {
      throw first.fault(
          "a constant stands among the terms. Move it to the right side. If it is part of a name, rename that without + and -.");
    }
    Token sense = tokens.next();
    if (sense.sense() == 0 || (ranged && (sense.sense() != before || before == 'E'))) {
      throw sense.unexpected(ranged ? "the same comparison again" : "a sign, or <=, >= or =,");
    }
    double right = limit();
    Token after = tokens.peek();
    if (after.is("->") || after.is("<->")) {
      throw after.fault("an indicator constraint is not read. %s", MpsModel.UNREAD);
    } else if (!after.first() && !tokens.peek(1).is(":")) {
      throw after.fault(
          "%s follows the right side, which must be one number. Move the variables to the left, and begin each constraint on a new line.",
          Spelling.quote(after.text()));
    }
    String name = label == null ? "R" + (model.rows.size() + 1) : label;
    add(name, terms, sense.sense(), right);
    if (ranged) {
      add(name, terms, before == 'L' ? 'G' : 'L', left);
    }
  }

  private void add(String name, Row terms, char type, double side) {
    Row row = new Row(type);
    row.entries.putAll(terms.entries);
    row.quadratic.putAll(terms.quadratic);
    row.side = side;
    // The format lets names repeat.
    for (String own = name; model.rows.putIfAbsent(own, row) != null; ) {
      own += "~" + (model.rows.size() + 1);
    }
  }

  private boolean isLimit(Token token) {
    return token.kind() == Kind.NUMBER
        || (token.lowerCase().matches("inf|infinity") && !model.columns.containsKey(token.text()));
  }

  private double limit() throws IOException {
    double sign = expressions.signs();
    Token token = tokens.next();
    if (token.kind() != Kind.NUMBER && !token.lowerCase().matches("inf|infinity")) {
      throw token.unexpected("a number");
    }
    return token.kind() == Kind.NUMBER && token.value() < MpsModel.INFINITE
        ? sign * token.value() + 0.0
        : sign * Double.POSITIVE_INFINITY;
  }

  /** {@code 1 <= x <= 2}, either half of that, {@code x = 1} or {@code x free}. */
  private void bound() throws IOException {
    boolean leading = tokens.peek().isSign() || isLimit(tokens.peek());
    double left = leading ? limit() : 0;
    Token before = leading ? tokens.next() : null;
    if (before != null && before.sense() == 0) {
      throw before.unexpected("<=, >= or =");
    }
    Column column = expressions.column();
    if (before != null) {
      bound(column, Map.of('L', 'G', 'G', 'L').getOrDefault(before.sense(), 'E'), left);
    }
    if (tokens.peek().sense() != 0) {
      bound(column, tokens.next().sense(), limit());
    } else if (!leading && tokens.peek().lowerCase().equals("free")) {
      tokens.next();
      column.lower = Double.NEGATIVE_INFINITY;
      column.upper = Double.POSITIVE_INFINITY;
    } else if (!leading) {
      throw tokens.peek().unexpected("<=, >=, = or free");
    }
  }

  private static void bound(Column column, char sense, double value) {
    column.lower = sense == 'L' ? column.lower : Double.valueOf(value);
    column.upper = sense == 'G' ? column.upper : value;
  }

  private void integer(boolean binary) throws IOException {
    Column column = expressions.column();
    column.integer = true;
    column.binary |= binary;
  }

  /** Unlike MPS, a negative upper bound leaves the lower one at 0. */
  private void finish() {
    if (model.columns.isEmpty()) {
      throw Refusals.invalid("The file has no variables. Write the objective after its sense.");
    }
    for (Column column : model.columns.values()) {
      if (column.lower == null && column.upper < 0) {
        throw Refusals.invalid(
            "%s has a negative upper bound, and the lower bound 0 by default. State its lower bound, such as -inf.",
            Spelling.quote(column.name));
      } else if (column.binary) {
        column.lower = Math.max(0, column.lowerBound());
        column.upper = Math.min(1, column.upper);
      }
    }
  }
}
