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
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An array that depends on the variables, with the curvature that the rules of disciplined convex
 * programming prove. Where they prove none it keeps the reason, since an output may still use it.
 */
public final class Expression implements Operand {
  private final Atom atom;
  private final Span span;
  private final Axes axes;
  private final Lazy<Sign> sign;
  private final Convexity convexity;
  private @Nullable Supplier<FormulaException> reason;

  public Expression(Atom atom, Span span) {
    this.atom = atom;
    this.span = span;
    axes = atom.axes();
    sign = new Lazy<>(atom::sign);
    convexity = compose();
  }

  /** The function's value if all its arguments are data, and otherwise an expression. */
  public static Operand apply(Atom atom, Span span, Workspace workspace) {
    if (atom.arguments().stream().allMatch(Numbers.class::isInstance)) {
      return atom.value(workspace);
    }
    Expression expression = new Expression(atom, span);
    workspace.require((double) Double.BYTES * expression.axes.size());
    return expression;
  }

  /** f(g) is convex if f is convex and each g is affine, or curved the way in which f moves. */
  private Convexity compose() {
    for (Operand argument : atom.arguments()) {
      if (argument instanceof Expression inner && inner.convexity == Convexity.UNKNOWN) {
        reason = inner.reason;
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
