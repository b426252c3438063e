package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;

/**
 * Refuses an expression that lacks the curvature that its place needs, at the smallest part to
 * blame.
 */
final class CurvatureCheck {
  private static final String CONSTRAINT_REMEDY =
      "Only `convex <= concave` is a convex constraint: check the direction of the inequality.";

  private CurvatureCheck() {}

  static void objective(Argument side, boolean maximize) {
    require(
        side,
        !maximize,
        maximize ? "maximize needs a concave objective" : "minimize needs a convex objective",
        "Check the signs, and whether you mean %s.".formatted(maximize ? "minimize" : "maximize"));
  }

  /** A ratio's numerator must bend as the objective would, and its denominator either way. */
  static void ratio(Quotient quotient, boolean convex) {
    require(
        quotient.dividend(),
        convex,
        "here the ratio needs a %s numerator".formatted(convex ? "convex" : "concave"),
        "Minimise convex / concave, or maximise concave / convex.");
    ((Expression) quotient.divisor().operand()).requireKnownCurvature();
  }

  static void smallerSide(Argument side) {
    require(side, true, "the smaller side of an inequality must be convex", CONSTRAINT_REMEDY);
  }

  static void largerSide(Argument side) {
    require(side, false, "the larger side of an inequality must be concave", CONSTRAINT_REMEDY);
  }

  static void affine(Argument side) {
    for (boolean convex : new boolean[] {true, false}) {
      require(
          side,
          convex,
          "both sides of == must be affine",
          "An inequality, `convex <= concave`, is allowed, and is often met exactly at the optimum.");
    }
  }

  private static void require(Argument side, boolean convex, String rule, String remedy) {
    if (!(side.operand() instanceof Expression whole) || has(whole, convex)) {
      return;
    }
    Expression part = whole;
    boolean wanted = convex;
    // Down through sums, multiples and selections, to the function that bends the wrong way.
    for (int k = 0; k < part.atom().arguments().size() && part.atom().convexity().isAffine(); k++) {
      if (part.atom().argument(k) instanceof Expression inner && !inner.convexity().isAffine()) {
        Monotonicity moves = part.atom().monotonicity(k);
        boolean needed = wanted == (moves == Monotonicity.INCREASING);
        if (moves == Monotonicity.NEITHER) {
          break;
        } else if (moves != Monotonicity.FLAT && !has(inner, needed)) {
          part = inner;
          wanted = needed;
          k = -1;
        }
      }
    }
    part.requireKnownCurvature();
    boolean flipped = wanted != convex;
    // A part that a `let` names is sound where it stands, and only this use of it is wrong.
    boolean here = side.span().contains(part.span());
    throw fault(
        here ? part.span() : side.span(),
        "%s%s is %s%s, but %s%s. %s",
        part.span(),
        here ? "" : " (line " + part.span().line() + ")",
        part.convexity().word(),
        flipped ? " and enters with a negative sign" : "",
        rule,
        part.span().equals(whole.span()) ? "" : ", and so every part of " + side.span(),
        remedy);
  }

  private static boolean has(Expression expression, boolean convex) {
    return convex ? expression.convexity().isConvex() : expression.convexity().isConcave();
  }
}
