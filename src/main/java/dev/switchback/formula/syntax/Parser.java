package dev.switchback.formula.syntax;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.Statement.Limit;
import dev.switchback.formula.syntax.Syntax.Comparison;
import dev.switchback.formula.syntax.Syntax.Name;
import dev.switchback.formula.syntax.Token.Kind;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses a model's statements. After a fault it goes on with the next line. */
public final class Parser {
  private static final List<String> KEYWORDS =
      List.of("variable", "parameter", "let", "minimize", "maximize", "subject to", "output");
  private static final Set<String> MINIMIZE = Set.of("minimize", "minimise");
  private static final Set<String> MAXIMIZE = Set.of("maximize", "maximise");

  private final TokenCursor tokens;
  private final List<Statement> statements = new ArrayList<>();

  private Parser(String text) {
    tokens = new TokenCursor(Lexer.tokens(text));
  }

  /** The statements that have no fault. The faults of the others are added to the list. */
  public static List<Statement> parse(String text, List<FormulaException> faults) {
    if (text.length() > FormulaLimits.LENGTH) {
      throw FormulaException.tooLarge(
              "The model has %,d characters, and the limit is %,d. Move its numbers into `data`.",
              text.length(), FormulaLimits.LENGTH)
          .at(new Span(text, 0, 1, 1));
    }
    Parser parser = new Parser(text.replace("\r\n", "\n").replace('\r', '\n'));
    TokenCursor tokens = parser.tokens;
    tokens.skipLineEnds();
    while (tokens.peek().kind() != Kind.END && faults.size() < FormulaLimits.FAULTS) {
      try {
        parser.line();
      } catch (FormulaException e) {
        faults.add(e);
        // The faulty token may have been the line's end.
        while (!tokens.peek().endsStatement() && !tokens.previous().span().equals(endOfLine(e))) {
          tokens.next();
        }
      }
      tokens.skipLineEnds();
    }
    return parser.statements;
  }

  private static @Nullable Span endOfLine(FormulaException fault) {
    Span span = fault.span();
    return span != null && (span.text().isBlank() || span.text().equals(";")) ? span : null;
  }

  private void line() {
    ExpressionParser parser = new ExpressionParser(tokens);
    Token first = tokens.peek();
    String word = first.kind() == Kind.NAME ? first.text().toLowerCase(Locale.ROOT) : "";
    boolean names = tokens.peek(1).kind() == Kind.NAME;
    if (MINIMIZE.contains(word) || MAXIMIZE.contains(word)) {
      objective(parser, MAXIMIZE.contains(word));
    } else if (word.equals("subject") && tokens.peek(1).text().equalsIgnoreCase("to")) {
      subjectTo(parser);
    } else if (names && (word.equals("variable") || word.equals("variables"))) {
      variables(parser);
    } else if (names && Set.of("parameter", "let", "output").contains(word)) {
      definition(parser, word);
    } else {
      constraints(parser);
    }
    if (!tokens.peek().endsStatement()) {
      throw tokens.unexpected("an operator or the end of the line");
    }
  }

  private void objective(ExpressionParser parser, boolean maximize) {
    tokens.next();
    tokens.accept(":");
    tokens.skipLineEnds();
    statements.add(new Statement.Optimize(maximize, parser.expression()));
    if (tokens.peek().is("subject") && tokens.peek(1).is("to")) {
      subjectTo(parser);
    }
  }

  private void subjectTo(ExpressionParser parser) {
    tokens.next();
    tokens.next();
    tokens.accept(":");
    if (!tokens.peek().endsStatement()) {
      constraints(parser);
    }
  }

  private void variables(ExpressionParser parser) {
    tokens.next();
    int declared = 0;
    do {
      Name name = tokens.name("variable x[30] >= 0");
      if (tokens.peek().is("(") || tokens.peek().is("=")) {
        throw fault(
            tokens.peek().span(),
            "A variable's axes go in square brackets, and its bounds follow: `variable %s[30] >= 0`.",
            name.span().text());
      }
      List<Syntax> axes = tokens.accept("[") ? parser.items("]", parser::expression) : List.of();
      Structure structure = Structure.GENERAL.read(tokens);
      List<Limit> bounds = bounds(parser);
      boolean integer = tokens.peek().is("integer") || tokens.peek().is("binary");
      if (integer) {
        Token kind = tokens.next();
        bounds.addAll(bounds(parser));
        if (kind.is("binary")) {
          bounds.add(new Limit(false, new Syntax.Numeric(kind.span(), 0)));
          bounds.add(new Limit(true, new Syntax.Numeric(kind.span(), 1)));
        }
      }
      structure = structure.read(tokens);
      bounds.addAll(bounds(parser));
      if (declared > 0) {
        refuseUnclearKind(name, integer);
        structure.refuseUnclear(
            name, (Statement.Declare) statements.get(statements.size() - 1), tokens);
      }
      if (declared > 0 && !bounds.isEmpty() && !isBounded(statements.get(statements.size() - 1))) {
        throw fault(
            name.span(),
            "It is unclear whether the bounds hold for %s alone. Declare each variable on its own line.",
            name.span());
      }
      statements.add(new Statement.Declare(name, axes, bounds, integer, structure));
      declared++;
    } while (tokens.accept(","));
  }

  /** In a list of variables, {@code x, y integer} and {@code x, integer} each read two ways. */
  private void refuseUnclearKind(Name name, boolean integer) {
    if (integer && !((Statement.Declare) statements.get(statements.size() - 1)).integer()) {
      throw fault(
          name.span(),
          "It is unclear whether %s alone is a whole number. Declare each variable on its own line.",
          name.span());
    } else if (name.name().matches("integer|binary") && tokens.count(name.name()) == 1) {
      throw fault(
          name.span(),
          "After a comma, %s names another variable. Remove the comma, as in `variable n[3] %s >= 0`.",
          name.span(),
          name.name());
    }
  }

  private static boolean isBounded(Statement statement) {
    return statement instanceof Statement.Declare declare && !declare.bounds().isEmpty();
  }

  private List<Limit> bounds(ExpressionParser parser) {
    List<Limit> bounds = new ArrayList<>();
    while (true) {
      Token token = tokens.peek(tokens.peek().is(",") ? 1 : 0);
      refuseStrict(token.kind() == Kind.SYMBOL ? token.text() : "", token.span());
      if (!token.is(">=") && !token.is("<=")) {
        return bounds;
      }
      tokens.accept(",");
      bounds.add(new Limit(tokens.next().is("<="), parser.arithmetic()));
    }
  }

  private static void refuseStrict(String operator, Span span) {
    if (operator.equals("<") || operator.equals(">")) {
      throw fault(
          span,
          "A strict inequality has no optimum on its edge. Write %s=, with a small margin if you need one.",
          operator);
    } else if (operator.equals("!=")) {
      throw fault(span, "A constraint with != is not convex. Choose a side: <= or >=.");
    }
  }

  private void definition(ExpressionParser parser, String keyword) {
    tokens.next();
    Name name = tokens.name(keyword + " name = …");
    if (keyword.equals("parameter") && tokens.peek().endsStatement()) {
      statements.add(new Statement.Parameter(name, null));
      return;
    }
    if (!tokens.accept("=")) {
      throw fault(
          tokens.peek().span(),
          "Expected `=`, but found %s. Write `%s %s = …`.",
          tokens.peek().description(),
          keyword,
          keyword.equals("output") ? "name" : name.span().text());
    }
    Syntax value = parser.expression();
    statements.add(
        switch (keyword) {
          case "parameter" -> new Statement.Parameter(name, value);
          case "let" -> new Statement.Let(name, value);
          default -> new Statement.Show(name, value);
        });
  }

  private void constraints(ExpressionParser parser) {
    do {
      Name name = constraintName();
      Token first = tokens.peek();
      refuseOtherStatement(first);
      Syntax relation = parser.expression();
      if (MatrixRelations.follows(tokens)) {
        statements.addAll(MatrixRelations.parse(name, relation, tokens, parser));
        continue;
      }
      if (!(relation instanceof Comparison comparison)) {
        throw notARelation(relation, name != null);
      }
      comparison.operators().forEach(operator -> refuseStrict(operator, comparison.span()));
      statements.add(new Statement.Require(name, comparison));
    } while (tokens.accept(",") && !tokens.peek().endsStatement());
  }

  /** A word, several words or a quoted text, before a colon. */
  private @Nullable Name constraintName() {
    Token first = tokens.peek();
    int words = first.kind() == Kind.STRING ? 1 : 0;
    while (first.kind() == Kind.NAME
        && (tokens.peek(words).kind() == Kind.NAME || tokens.peek(words).kind() == Kind.NUMBER)) {
      words++;
    }
    if (words == 0 || !tokens.peek(words).is(":")) {
      return null;
    }
    List<String> parts = new ArrayList<>();
    while (parts.size() < words) {
      parts.add(tokens.next().text());
    }
    Name name = new Name(first.span().to(tokens.previous().span()), String.join(" ", parts));
    tokens.next();
    tokens.skipLineEnds();
    return name;
  }

  private void refuseOtherStatement(Token first) {
    Token second = tokens.peek(1);
    if (first.is("s") && second.is(".") && tokens.peek(2).is("t") && tokens.peek(3).is(".")) {
      throw fault(first.span().to(tokens.peek(3).span()), "Write `subject to` in full.");
    } else if (first.is("for")) {
      throw tokens.unexpected("a statement");
    } else if (first.kind() == Kind.NAME && KEYWORDS.contains(first.text())) {
      if (second.endsStatement() || second.kind() == Kind.NUMBER || second.kind() == Kind.STRING) {
        throw fault(
            first.span(),
            "A name must follow %s, as in `%s`.",
            first.span(),
            first.is("variable") ? "variable x[3] >= 0, <= 1" : first.text() + " a = 1");
      }
    } else if (first.kind() == Kind.NAME
        && (second.kind() == Kind.NAME || second.kind() == Kind.NUMBER)
        && !Set.of("for", "in", "and", "or", "if").contains(second.text())) {
      throw fault(
          first.span(),
          "No statement starts with %s. %s",
          first.span(),
          Spelling.suggest(first.text(), KEYWORDS));
    }
  }

  private FormulaException notARelation(Syntax expression, boolean named) {
    Token next = tokens.peek();
    if (next.is("=")) {
      return fault(
          next.span(),
          "A single `=` only defines a name. For a constraint, write ==, <= or >=%s.",
          expression instanceof Name && !named
              ? "; to name a value, write `let " + expression.span().text() + " = …`"
              : "");
    } else if (!next.endsStatement()) {
      return tokens.unexpected("an operator");
    }
    return fault(
        expression.span(),
        "%s is not a statement. A constraint needs <=, >= or ==. To continue the line above, put the whole expression in brackets.",
        expression.span());
  }
}
