package dev.switchback.formula.syntax;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.Syntax.Name;
import java.util.List;

/** A position in a list of tokens. It stays at the last one. */
final class TokenCursor {
  private final List<Token> tokens;
  private int at;

  TokenCursor(List<Token> tokens) {
    this.tokens = tokens;
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(at + ahead, tokens.size() - 1));
  }

  Token previous() {
    return tokens.get(Math.max(0, at - 1));
  }

  Token next() {
    Token token = peek();
    at = Math.min(at + 1, tokens.size() - 1);
    return token;
  }

  boolean accept(String word) {
    boolean found = peek().is(word);
    if (found) {
      next();
    }
    return found;
  }

  void skipLineEnds() {
    while (peek().kind() == Token.Kind.LINE_END) {
      next();
    }
  }

  /** Takes a name, and otherwise refuses with the example. */
  Name name(String example) {
    Token token = peek();
    if (token.kind() != Token.Kind.NAME) {
      throw fault(
          token.span(),
          "A name must come here, not %s. Write it as in `%s`.",
          token.description(),
          example);
    }
    next();
    return new Name(token.span(), token.text());
  }

  /** How often the word occurs in the whole model. */
  long count(String word) {
    return tokens.stream().filter(token -> token.is(word)).count();
  }

  /** The fault for a token that cannot follow a whole expression. */
  FormulaException unexpected(String expected) {
    Token token = peek();
    String remedy =
        switch (token.kind() == Token.Kind.STRING ? "" : token.text()) {
          case "and", "or", "not" ->
              "Combine masks with &, | and ~, each comparison in brackets. Give each constraint its own line.";
          case "for", "forall" ->
              "There are no loops: operators and constraints work on whole vectors, as in `x[1:] >= x[:-1]` and `sum(F, axis=1) <= supply`.";
          case "if" -> "Choose by element with where(mask, a, b).";
          case "in" -> "Test membership with isin(t.region, [\"North\", \"South\"]).";
          case "nonneg", "nonnegative", "positive" ->
              "Write the bound itself: `variable x[3] >= 0`.";
          case "s", "st" -> "For constraints, write `subject to`; to multiply, write * or @.";
          case "=" -> "To compare, write ==, <= or >=.";
          case "integer", "binary", "boolean", "int", "bool", "bin" ->
              "Declare it with the variable: `variable n[3] integer >= 0`, or `variable on[3] binary`.";
          default ->
              token.kind() == Token.Kind.SYMBOL && !token.is("(")
                  ? "Remove it, or complete the expression."
                  : "To multiply, write * (by element) or @ (matrices) before it.";
        };
    return fault(
        token.span(), "Expected %s, but found %s. %s", expected, token.description(), remedy);
  }
}
