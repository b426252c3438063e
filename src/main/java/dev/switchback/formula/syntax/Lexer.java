package dev.switchback.formula.syntax;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.Token.Kind;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a model's text into tokens. A line goes on inside brackets and after a backslash. */
final class Lexer {
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d[\\d_]*+\\.?[\\d_]*+|\\.\\d[\\d_]*+)(?:[eE][+-]?\\d++)?");
  private static final List<String> PAIRS = List.of("**", "<=", ">=", "==", "!=", ">>", "<<");
  private static final String SINGLES = "+-*/@^<>=&|~:,.()[]";
  private static final String OPENING = "([";
  private static final String CLOSING = ")]";

  /** What word processors and papers write in place of the ASCII symbols. */
  private static final Map<Character, String> TYPOGRAPHIC =
      Map.of(
          '≤', "<=", '≥', ">=", '⪯', "<<", '⪰', ">>", '≠', "!=", '−', "-", '–', "-", '×', "*", '·',
          "*");

  private static final Map<Character, Character> QUOTES =
      Map.of('"', '"', '\'', '\'', '“', '”', '‘', '’');

  private static final Map<Integer, String> REMEDIES =
      Map.of(
          (int) '%', " Write a percentage as a fraction, such as 0.05.",
          (int) '{', " Use ( ) to group, and [ ] for lists.",
          (int) '!', " Use ~ to negate a mask, and != to compare.",
          (int) '$', " Write t.name for a column, and a number without its unit.",
          (int) '`', " Write t[\"unit price\"] for a column whose name has spaces.",
          (int) '²', " Write ^2.");

  private final String source;
  private final List<Token> tokens = new ArrayList<>();
  private final Deque<Token> open = new ArrayDeque<>();
  private int at;

  /** The line of the position {@link #counted}. */
  private int line = 1;

  private int counted;

  private Lexer(String source) {
    this.source = source;
  }

  static List<Token> tokens(String source) {
    Lexer lexer = new Lexer(source);
    while (lexer.at < source.length()) {
      lexer.next();
    }
    if (!lexer.open.isEmpty()) {
      throw unclosed(lexer.open.peek());
    }
    lexer.add(Kind.END, "", source.length());
    return lexer.tokens;
  }

  private static FormulaException unclosed(Token bracket) {
    return fault(
        bracket.span(),
        "This %s is never closed. Add the `%s`.",
        bracket.span(),
        CLOSING.charAt(OPENING.indexOf(bracket.text())));
  }

  private void next() {
    int c = source.codePointAt(at);
    if (c == '#') {
      at = lineEnd();
    } else if (c == '\\' && source.substring(at + 1, lineEnd()).isBlank()) {
      at = Math.min(source.length(), lineEnd() + 1);
    } else if ((c == '\n' || c == ';') && open.isEmpty()) {
      add(Kind.LINE_END, "", at + 1);
    } else if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF) {
      at++;
    } else if (source.startsWith("...", at)) {
      add(Kind.NAME, "...", at + 3);
    } else if (isDigit(at) || (c == '.' && isDigit(at + 1))) {
      number();
    } else if (c == '_' || Character.isUnicodeIdentifierStart(c)) {
      name();
    } else if (QUOTES.containsKey(source.charAt(at))) {
      string(Objects.requireNonNull(QUOTES.get(source.charAt(at))));
    } else {
      symbol(c);
    }
  }

  private int lineEnd() {
    int end = source.indexOf('\n', at);
    return end < 0 ? source.length() : end;
  }

  private boolean isDigit(int position) {
    return position < source.length()
        && source.charAt(position) >= '0'
        && source.charAt(position) <= '9';
  }

  private void number() {
    Matcher matcher = NUMBER.matcher(source).region(at, source.length());
    if (!matcher.lookingAt()) {
      throw new IllegalStateException("a digit starts a number");
    }
    add(Kind.NUMBER, matcher.group().replace("_", ""), matcher.end());
  }

  private void name() {
    int end = at;
    while (end < source.length() && Character.isUnicodeIdentifierPart(source.codePointAt(end))) {
      end += Character.charCount(source.codePointAt(end));
    }
    add(Kind.NAME, Normalizer.normalize(source.substring(at, end), Normalizer.Form.NFC), end);
  }

  private void string(char quote) {
    StringBuilder text = new StringBuilder();
    for (int i = at + 1; i < source.length() && source.charAt(i) != '\n'; i++) {
      char c = source.charAt(i);
      if (c == quote) {
        add(Kind.STRING, text.toString(), i + 1);
        return;
      }
      if (c == '\\' && i + 1 < source.length() && "\\\"'n".indexOf(source.charAt(i + 1)) >= 0) {
        c = source.charAt(++i) == 'n' ? '\n' : source.charAt(i);
      }
      text.append(c);
    }
    throw fault(
        upTo(lineEnd()),
        "This text has no closing quote on its line. Add the %s.%s",
        quote,
        quote == '\'' ? " To transpose, write .T" : "");
  }

  private void symbol(int c) {
    for (String pair : PAIRS) {
      if (source.startsWith(pair, at)) {
        add(Kind.SYMBOL, pair.equals("**") ? "^" : pair, at + 2);
        return;
      }
    }
    String symbol = TYPOGRAPHIC.getOrDefault(source.charAt(at), Character.toString(c));
    if (symbol.length() == 1 ? !SINGLES.contains(symbol) : !PAIRS.contains(symbol)) {
      throw fault(
          upTo(at + Character.charCount(c)),
          "The character %s has no meaning here.%s",
          Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE
              ? "U+%04X".formatted(c)
              : "`" + symbol + "`",
          REMEDIES.getOrDefault(c, " Remove it, or put it in quotes if it is part of a label."));
    }
    matchBracket(add(Kind.SYMBOL, symbol, at + 1));
  }

  private void matchBracket(Token token) {
    if (OPENING.contains(token.text())) {
      open.push(token);
    } else if (CLOSING.contains(token.text())) {
      if (open.isEmpty()) {
        throw fault(token.span(), "This %s closes no bracket. Remove it.", token.span());
      }
      Token opening = open.pop();
      if (OPENING.indexOf(opening.text()) != CLOSING.indexOf(token.text())) {
        throw unclosed(opening);
      }
    }
  }

  private Token add(Kind kind, String text, int end) {
    Token token = new Token(kind, text, upTo(end));
    tokens.add(token);
    at = end;
    return token;
  }

  private Span upTo(int end) {
    while (counted < at) {
      line += source.charAt(counted++) == '\n' ? 1 : 0;
    }
    return new Span(source, at, end, line);
  }
}
