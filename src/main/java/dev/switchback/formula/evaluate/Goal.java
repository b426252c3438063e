package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.atoms.affine.Total;
import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.atoms.operator.Division;
import dev.switchback.formula.atoms.operator.Multiplication;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A line that minimises or maximises.
 *
 * @param ratio null if the value itself is convex, or concave under maximize
 */
public record Goal(Argument value, boolean maximize, @Nullable Ratio ratio) {

  /**
   * What is minimised is offset + p/q, for p = factor·dividend and q = side·divisor.
   *
   * @param side 1, or −1 for a divisor that cannot be above 0
   */
  public record Ratio(Quotient quotient, double factor, double side, double offset) {
    /** Of q. */
    public Convexity convexity() {
      Convexity own = Convexity.of(quotient.divisor().operand());
      return side > 0 || own.isAffine()
          ? own
          : own.isConvex() ? Convexity.CONCAVE : Convexity.CONVEX;
    }

    /** Whether the divisor's sign follows from the rules, or from a constraint on just that. */
    public boolean signKnown(List<Relation> relations) {
      Operand divisor = quotient.divisor().operand();
      return side < 0
          || divisor.sign().nonNegative()
          || relations.stream()
              .filter(relation -> relation.subject().value().equals(divisor))
              .flatMap(relation -> relation.sides().stream())
              .anyMatch(bound -> bound.isLower() && bound.other().operand().sign().nonNegative());
    }
  }

  /** Refuses a value that is neither convex nor a ratio with convex sublevel sets. */
  static Goal of(Argument value, boolean maximize, Collection<Quotient> quotients) {
    Convexity convexity = Convexity.of(value.operand());
    boolean single = value.operand().axes().isSingle();
    Ratio ratio =
        !single || (maximize ? convexity.isConcave() : convexity.isConvex())
            ? null
            : find((Expression) value.operand(), maximize ? -1 : 1, 0, quotients);
    if (ratio == null) {
      CurvatureCheck.objective(value, maximize);
    } else {
      CurvatureCheck.ratio(ratio.quotient(), ratio.factor() > 0);
    }
    if (!single) {
      throw fault(
          value.span(),
          "%s is %s, but the objective must be one number. Reduce it with sum(…), mean(…) or max(…).",
          value.span(),
          value.operand().description());
    }
    return new Goal(value, maximize, ratio);
  }

  /** The ratio in scale·part + offset, below any further factors and constants. */
  private static @Nullable Ratio find(
      Expression part, double scale, double offset, Collection<Quotient> quotients) {
    if (!part.axes().isSingle() || scale == 0 || !Double.isFinite(scale + offset)) {
      return null;
    }
    for (Quotient quotient : quotients) {
      if (quotient.result().equals(part)
          && quotient.divisor().value() instanceof Expression divisor) {
        double side = divisor.sign() == Sign.NON_POSITIVE ? -1 : 1;
        return new Ratio(quotient, scale * side, side, offset);
      }
    }
    Atom atom = part.atom();
    int[] varying =
        IntStream.range(0, atom.arguments().size())
            .filter(k -> atom.argument(k) instanceof Expression)
            .toArray();
    if (varying.length != 1) {
      return null;
    }
    int at = varying[0];
    Expression inner = (Expression) atom.argument(at);
    if (atom instanceof Multiplication || (atom instanceof Division && at == 0)) {
      double number = number(atom, 1 - at);
      return find(
          inner, atom instanceof Division ? scale / number : scale * number, offset, quotients);
    } else if (atom instanceof Addition) {
      double constant =
          IntStream.range(0, atom.arguments().size())
              .filter(k -> k != at)
              .mapToDouble(k -> sign(atom, k) * number(atom, k))
              .sum();
      return find(inner, scale * sign(atom, at), offset + scale * constant, quotients);
    }
    return atom instanceof Rearrangement || atom instanceof Total
        ? find(inner, scale, offset, quotients)
        : null;
  }

  private static double number(Atom atom, int argument) {
    return ((Numbers) atom.argument(argument)).values()[0];
  }

  private static double sign(Atom sum, int argument) {
    return sum.monotonicity(argument) == Monotonicity.INCREASING ? 1 : -1;
  }
}
