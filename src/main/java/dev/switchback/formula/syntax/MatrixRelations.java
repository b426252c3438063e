package dev.switchback.formula.syntax;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses A >> B and B << A as f(A, B) ≥ 0, where f is the least eigenvalue of A − B. */
public final class MatrixRelations {
  /** The name of f, which no model can spell. */
  public static final String FUNCTION = ">>";

  private MatrixRelations() {}

  static boolean follows(TokenCursor tokens) {
    return tokens.peek().is(">>") || tokens.peek().is("<<");
  }

  /** A constraint for each operator after the first side. A later one's name gets its number. */
  static List<Statement> parse(
      @Nullable Name name, Syntax first, TokenCursor tokens, ExpressionParser parser) {
    List<Statement> statements = new ArrayList<>();
    Syntax left = unchained(first);
    while (follows(tokens)) {
      Token operator = tokens.next();
      Syntax right = unchained(parser.expression());
      Span span = left.span().to(right.span()).balanced();
      Syntax least =
          new Syntax.Invocation(
              span,
              new Name(operator.span(), FUNCTION),
              operator.is(">>") ? List.of(left, right) : List.of(right, left),
              List.of());
      List<Syntax> sides = List.of(least, new Syntax.Numeric(operator.span(), 0));
      Name own =
          name == null || statements.isEmpty()
              ? name
              : new Name(name.span(), name.name() + " (" + (statements.size() + 1) + ")");
      statements.add(new Statement.Require(own, new Syntax.Comparison(span, sides, List.of(">="))));
      left = right;
    }
    return statements;
  }

  private static Syntax unchained(Syntax side) {
    if (side instanceof Syntax.Comparison) {
      throw fault(
          side.span(),
          "%s compares entries, but >> and << compare whole matrices. Write each on its own line.",
          side.span());
    }
    return side;
  }
}
