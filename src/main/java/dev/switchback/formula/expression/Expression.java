package dev.switchback.formula.expression;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An array that depends on the variables, with the curvature that the rules of disciplined convex
 * programming prove. Where they prove none it keeps the reason, since an output may still use it.
 */
public final class Expression implements Operand {
  private final Atom atom;
  private final Axes axes;
  private final Lazy<Sign> sign;
  private final Convexity convexity;
  private final @Nullable Expression spreadProduct;
  private final boolean hasDomain;
  private final @Nullable BoundSigns bounds;
  private Span span;
  private @Nullable Supplier<FormulaException> reason;

  public Expression(Atom atom, Span span) {
    this.atom = atom;
    this.span = span;
    axes = atom.axes();
    bounds =
        atom instanceof Unknown variable
            ? variable.bounds()
            : atom.arguments().stream()
                .map(each -> each instanceof Expression inner ? inner.bounds : null)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    sign = new Lazy<>(this::findSign);
    convexity = compose();
    hasDomain = atom.hasDomain() || atom.arguments().stream().anyMatch(each -> hasDomain(each));
    spreadProduct = atom instanceof ElementwiseAtom each ? findSpreadProduct(each) : null;
  }

  /** The function's value if all its arguments are data, and otherwise an expression. */
  public static Operand apply(Atom atom, Span span, Workspace workspace) {
    if (atom.arguments().stream().allMatch(Numbers.class::isInstance)) {
      return atom.value(workspace);
    }
    Expression expression = new Expression(atom, span);
    // Its entries are computed at the answer.
    workspace.plan((double) Double.BYTES * expression.axes.size());
    return expression;
  }

  private Sign findSign() {
    Sign byRules = atom.sign();
    return byRules == Sign.UNKNOWN && bounds != null && convexity.isAffine()
        ? bounds.of(this)
        : byRules;
  }

  /** f(g) is convex if f is convex and each g is affine, or curved the way in which f moves. */
  private Convexity compose() {
    for (Operand argument : atom.arguments()) {
      if (argument instanceof Expression inner && inner.convexity == Convexity.UNKNOWN) {
        reason = atom.explainsArguments() ? () -> explain(atom.rule()) : inner.reason;
        return Convexity.UNKNOWN;
      }
    }
    Convexity own = atom.convexity();
    boolean convex = own.isConvex();
    boolean concave = own.isConcave();
    if (own == Convexity.UNKNOWN) {
      reason = () -> explain(atom.rule());
      return own;
    }
    Expression earlier = null;
    for (int k = 0; k < atom.arguments().size(); k++) {
      if (atom.argument(k) instanceof Expression inner
          && !inner.convexity.isAffine()
          && atom.monotonicity(k) != Monotonicity.FLAT) {
        Monotonicity moves = atom.monotonicity(k);
        boolean bendsUp = (moves == Monotonicity.INCREASING) == inner.convexity.isConvex();
        convex &= moves != Monotonicity.NEITHER && bendsUp;
        concave &= moves != Monotonicity.NEITHER && !bendsUp;
        if (!convex && !concave) {
          Expression other = earlier;
          reason = () -> explain(brokenRule(own, moves, inner, other));
          return Convexity.UNKNOWN;
        }
        earlier = inner;
      }
    }
    return Convexity.of(convex, concave);
  }

  private static String brokenRule(
      Convexity own, Monotonicity moves, Expression inner, @Nullable Expression earlier) {
    String part = inner.span + " is " + inner.convexity.word();
    String start = "cannot be shown convex or concave: ";
    if (own.isAffine()) {
      return moves == Monotonicity.NEITHER || earlier == null
          ? start
              + part
              + ", and it enters with both signs. Only factors of one sign keep a curvature."
          : "%s%s is %s and %s, and here they bend in opposite directions. A sum is convex only if every part is: convex parts added, and concave ones subtracted."
              .formatted(start, earlier.span, earlier.convexity.word(), part);
    } else if (moves == Monotonicity.NEITHER) {
      return "%s%s, and the function around it is %s but not monotone there, so its argument must be affine."
          .formatted(start, part, own.word());
    }
    boolean needsConvex = (moves == Monotonicity.INCREASING) == own.isConvex();
    return "%s%s, but the function around it is %s and %s, so its argument must be %s or affine."
        .formatted(
            start,
            part,
            own.word(),
            moves.name().toLowerCase(Locale.ROOT),
            needsConvex ? "convex" : "concave");
  }

  private FormulaException explain(String rule) {
    return fault(span, "%s %s%s", span, rule, atom.remedy().map(text -> " " + text).orElse(""));
  }

  /** Refuses an expression whose curvature is unknown, at its smallest offending part. */
  public void requireKnownCurvature() {
    if (reason != null) {
      throw reason.get();
    }
  }

  /** The X * b, for a matrix of data and a vector of variables, whose shape this has. */
  private @Nullable Expression findSpreadProduct(ElementwiseAtom function) {
    return function.isSpreadProduct() ? this : spreadProduct(function.arguments()).orElse(null);
  }

  private static Optional<Expression> spreadProduct(List<Operand> operands) {
    return operands.stream()
        .map(operand -> operand instanceof Expression each ? each.spreadProduct : null)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** Refuses y − X * b, where the shapes show that X @ b is meant. */
  public static void refuseMistakenProduct(List<Operand> operands) {
    Expression product = spreadProduct(operands).orElse(null);
    if (product == null || product.axes.rows() == product.axes.columns()) {
      return;
    }
    for (Operand other : operands) {
      if (other.axes().rank() == 1 && other.axes().rows() == product.axes.rows()) {
        throw fault(
            product.span,
            "%s multiplies by element and gives %s, which then meets %s. For the matrix product, write @ in place of *. If you mean each element, write the vector as a column: v[:, None].",
            product.span,
            product.description(),
            other.description());
      }
    }
  }

  /** Equal subexpressions are one object, and a fault speaks of the place where it last stood. */
  public void repeatAt(Span place) {
    Span earlier = span;
    span = place;
    for (Operand argument : atom.arguments()) {
      if (!place.equals(earlier)
          && argument instanceof Expression inner
          && inner.span.equals(earlier)) {
        inner.repeatAt(place);
      }
    }
  }

  /** Whether it holds a function that is defined for only some arguments. */
  public boolean hasDomain() {
    return hasDomain;
  }

  public static boolean hasDomain(Operand operand) {
    return operand instanceof Expression expression && expression.hasDomain;
  }

  public Atom atom() {
    return atom;
  }

  public Span span() {
    return span;
  }

  public Convexity convexity() {
    return convexity;
  }

  @Override
  public Axes axes() {
    return axes;
  }

  @Override
  public Sign sign() {
    return sign.get();
  }
}
