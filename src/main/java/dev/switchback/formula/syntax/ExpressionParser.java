package dev.switchback.formula.syntax;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.Syntax.Keyword;
import dev.switchback.formula.syntax.Syntax.Name;
import dev.switchback.formula.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses expressions by recursive descent, with Python's precedence. */
final class ExpressionParser {
  private static final Set<String> COMPARISONS = Set.of("<=", ">=", "==", "!=", "<", ">");

  /** From the loosest to the tightest. */
  private static final List<Set<String>> LEVELS =
      List.of(Set.of("|"), Set.of("&"), Set.of("+", "-"), Set.of("*", "/", "@"));

  private static final Set<String> MODULES = Set.of("np", "cp", "cvx", "pd", "numpy", "cvxpy");

  private final TokenCursor tokens;
  private int depth;

  ExpressionParser(TokenCursor tokens) {
    this.tokens = tokens;
  }

  Syntax expression() {
    Token first = tokens.peek();
    List<Syntax> operands = new ArrayList<>(List.of(arithmetic()));
    List<String> operators = new ArrayList<>();
    while (isOneOf(tokens.peek(), COMPARISONS)) {
      operators.add(tokens.next().text());
      operands.add(arithmetic());
    }
    return operators.isEmpty()
        ? operands.get(0)
        : new Syntax.Comparison(since(first), operands, operators);
  }

  /** An expression without a comparison outside brackets. */
  Syntax arithmetic() {
    return chain(0);
  }

  private Syntax chain(int level) {
    if (level == LEVELS.size()) {
      return unary();
    }
    Token first = tokens.peek();
    List<Syntax> operands = new ArrayList<>(List.of(chain(level + 1)));
    List<String> operators = new ArrayList<>();
    while (isOneOf(tokens.peek(), LEVELS.get(level))) {
      operators.add(tokens.next().text());
      operands.add(chain(level + 1));
    }
    return operators.isEmpty()
        ? operands.get(0)
        : new Syntax.Chain(since(first), operands, operators);
  }

  private Syntax unary() {
    Token first = tokens.peek();
    deepen();
    Syntax node;
    if (tokens.accept("-") || tokens.accept("+") || tokens.accept("~")) {
      Syntax operand = unary();
      if (first.is("+")) {
        node = operand;
      } else if (first.is("-") && operand instanceof Syntax.Numeric number) {
        node = new Syntax.Numeric(since(first), -number.value());
      } else {
        node = new Syntax.Unary(since(first), first.text(), operand);
      }
    } else {
      node = postfix();
      if (tokens.accept("^")) {
        List<Syntax> operands = List.of(node, unary());
        node = new Syntax.Chain(since(first), operands, List.of("^"));
      }
    }
    depth--;
    return node;
  }

  private void deepen() {
    if (++depth > FormulaLimits.NESTING) {
      throw FormulaException.tooLarge(
              "The expression nests more than %d deep. Name its parts with `let`.",
              FormulaLimits.NESTING)
          .at(tokens.peek().span());
    }
  }

  private Syntax postfix() {
    Token first = tokens.peek();
    int outer = depth;
    Syntax node = primary();
    while (true) {
      if (tokens.accept(".")) {
        Name name = tokens.name("t.km");
        if (tokens.peek().is("(")) {
          throw methodCall(node, name);
        }
        node = new Syntax.Attribute(since(first), node, name);
      } else if (tokens.accept("[")) {
        List<Syntax> keys = items("]", this::key);
        node = new Syntax.Subscript(since(first), node, keys);
      } else {
        depth = outer;
        return node;
      }
      deepen();
    }
  }

  private static FormulaException methodCall(Syntax target, Name method) {
    boolean module = target instanceof Name name && MODULES.contains(name.name());
    return fault(
        target.span().to(method.span()),
        "Functions are called by their name alone. Write `%s(%s)`.",
        method.span().text(),
        module ? "…" : target.span().text() + ", …");
  }

  private Syntax primary() {
    Token token = tokens.next();
    if (token.kind() == Kind.NUMBER) {
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw fault(token.span(), "%s is too large for a number. Rescale it.", token.span());
      }
      return new Syntax.Numeric(token.span(), value);
    } else if (token.kind() == Kind.STRING) {
      return new Syntax.Quoted(token.span(), token.text());
    } else if (token.kind() == Kind.NAME) {
      Name name = new Name(token.span(), token.text());
      return tokens.accept("(") ? call(token, name) : name;
    } else if (token.is("[")) {
      List<Syntax> items = items("]", this::expression);
      return new Syntax.ListOf(since(token), items);
    } else if (token.is("(")) {
      List<Syntax> items = items(")", this::expression);
      return items.size() == 1 ? items.get(0) : new Syntax.ListOf(since(token), items);
    }
    throw fault(
        token.span(),
        "Expected a number, a name or a bracket, but found %s. %s",
        token.description(),
        token.endsStatement()
            ? "Complete the expression. To go on in the next line, put it in brackets."
            : "Remove it, or put a value before it.");
  }

  private Syntax call(Token first, Name function) {
    List<Syntax> positional = new ArrayList<>();
    List<Keyword> keywords = new ArrayList<>();
    items(
        ")",
        () -> {
          if (tokens.peek().kind() == Kind.NAME && tokens.peek(1).is("=")) {
            Name name = tokens.name("axis=0");
            tokens.next();
            keywords.add(new Keyword(name, expression()));
            return name;
          }
          Syntax argument = expression();
          if (!keywords.isEmpty()) {
            throw fault(
                argument.span(),
                "%s comes after an argument with a name. Put it before those, or name it too.",
                argument.span());
          }
          positional.add(argument);
          return argument;
        });
    return new Syntax.Invocation(since(first), function, positional, keywords);
  }

  private Syntax key() {
    Token first = tokens.peek();
    Syntax start = first.is(":") ? null : expression();
    if (start != null && !tokens.peek().is(":")) {
      return start;
    }
    tokens.next();
    Syntax stop = slicePart();
    Syntax step = tokens.accept(":") ? slicePart() : null;
    return new Syntax.Slice(since(first), start, stop, step);
  }

  private @Nullable Syntax slicePart() {
    return isOneOf(tokens.peek(), Set.of(":", ",", "]")) ? null : expression();
  }

  /** Items with commas between them, up to and including the closing bracket. */
  List<Syntax> items(String closing, Supplier<Syntax> item) {
    List<Syntax> items = new ArrayList<>();
    while (!tokens.accept(closing)) {
      items.add(item.get());
      if (!tokens.accept(",") && !tokens.peek().is(closing)) {
        throw tokens.unexpected("an operator, `,` or `" + closing + "`");
      }
    }
    return items;
  }

  private static boolean isOneOf(Token token, Set<String> symbols) {
    return token.kind() == Kind.SYMBOL && symbols.contains(token.text());
  }

  private Span since(Token first) {
    return first.span().to(tokens.previous().span());
  }
}
