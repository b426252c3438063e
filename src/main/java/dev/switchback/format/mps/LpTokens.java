package dev.switchback.format.mps;

import com.google.errorprone.annotations.FormatMethod;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.text.LineReader;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words, numbers and signs of an LP file. A backslash begins a comment. */
final class LpTokens {
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern SYMBOL = Pattern.compile("<->|->|[<>=]=|=[<>]|[-+*^/:<>=\\[\\]]");
  private static final String ENDS_NAME = "-+*^:<>=]";

  enum Kind {
    NAME,
    NUMBER,
    SYMBOL,
    END
  }

  /**
   * One token.
   *
   * @param column from 0
   * @param first whether it opens its line
   */
  record Token(Kind kind, String text, double value, long line, int column, boolean first) {
    boolean is(String symbol) {
      return kind == Kind.SYMBOL && text.equals(symbol);
    }

    boolean isSign() {
      return is("+") || is("-");
    }

    /** L for at most, G for at least, E for equal, and 0 for any other token. */
    char sense() {
      return kind != Kind.SYMBOL || text.contains("-")
          ? 0
          : text.contains("<") ? 'L' : text.contains(">") ? 'G' : text.contains("=") ? 'E' : 0;
    }

    String lowerCase() {
      return text.toLowerCase(Locale.ROOT);
    }

    @FormatMethod
    ProblemException fault(String format, Object... values) {
      return Refusals.invalid("Line %d: %s", line, String.format(Locale.ROOT, format, values));
    }

    ProblemException unexpected(String expected) {
      return kind == Kind.END
          ? Refusals.invalid(
              "The file ends without End, so it is cut short. Send all of it with curl --data-binary: curl -d removes line ends.")
          : fault("found %s where %s should stand.", Spelling.quote(text), expected);
    }
  }

  private final LineReader lines;
  private final List<Token> ahead = new ArrayList<>();
  private int at;

  LpTokens(LineReader lines) {
    this.lines = lines;
  }

  Token peek(int skipped) throws IOException {
    while (at + skipped >= ahead.size()) {
      ahead.subList(0, at).clear();
      at = 0;
      String line = lines.next();
      if (line == null) {
        ahead.add(new Token(Kind.END, "", 0, lines.number(), 0, true));
      } else if (!LineReader.isFence(line)) {
        split(line.indexOf('\\') < 0 ? line : line.substring(0, line.indexOf('\\')));
      }
    }
    return ahead.get(at + skipped);
  }

  Token peek() throws IOException {
    return peek(0);
  }

  Token next() throws IOException {
    Token token = peek();
    at++;
    return token;
  }

  boolean accept(String symbol) throws IOException {
    boolean found = peek().is(symbol);
    at += found ? 1 : 0;
    return found;
  }

  private void split(String written) {
    String line = written.replace('−', '-');
    Matcher number = NUMBER.matcher(line);
    Matcher symbol = SYMBOL.matcher(line);
    boolean first = true;
    for (int i = 0; i < line.length(); ) {
      if (LineReader.isSpace(line.charAt(i))) {
        i++;
        continue;
      }
      Kind kind =
          number.region(i, line.length()).lookingAt()
              ? Kind.NUMBER
              : symbol.region(i, line.length()).lookingAt() ? Kind.SYMBOL : Kind.NAME;
      int end =
          kind == Kind.NAME ? endOfName(line, i) : (kind == Kind.NUMBER ? number : symbol).end();
      String text = line.substring(i, end);
      if (kind == Kind.NAME && (text.startsWith(",") || text.startsWith("."))) {
        throw lines.fault(
            "%s is neither a number nor a name. Write numbers such as 1234.5.",
            Spelling.quote(text));
      }
      double value = kind == Kind.NUMBER ? Double.parseDouble(text) : 0;
      ahead.add(new Token(kind, text, value, lines.number(), i, first));
      first = false;
      i = end;
    }
  }

  /** Within a name's own brackets, as in {@code flow[a-b,1]}, only a space ends it. */
  private static int endOfName(String line, int from) {
    int depth = 0;
    int i = from;
    for (; i < line.length() && !LineReader.isSpace(line.charAt(i)); i++) {
      char c = line.charAt(i);
      if (depth == 0 && ENDS_NAME.indexOf(c) >= 0) {
        break;
      }
      depth += c == '[' || c == '(' ? 1 : depth > 0 && (c == ']' || c == ')') ? -1 : 0;
    }
    return i;
  }
}
