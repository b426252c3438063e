package dev.switchback.formula.atoms.power;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.operator.Division;
import dev.switchback.formula.canonical.ConePart;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.Reformulation;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.structure.Cone;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Σ x² / y, for y &gt; 0. With a y of x's shape, x²/y by element. */
public final class QuadOverLin extends Atom {
  public static final Builtin BUILTIN =
      new Builtin(
          "quad_over_lin(x, y)",
          Convexity.CONVEX.word(),
          "sum_squares(x) / y for a scalar y > 0, and x² / y by element for an array y",
          QuadOverLin::apply);

  private final @Nullable Broadcast broadcast;

  private QuadOverLin(Operand x, Operand y) {
    super(List.of(x, y));
    broadcast = y.axes().isSingle() ? null : Broadcast.of(arguments());
  }

  private static Operand apply(Call call) {
    Operand x = call.operand("x");
    Operand y = call.operand("y");
    if (y instanceof Numbers divisors) {
      if (x instanceof Expression && Arrays.stream(divisors.values()).anyMatch(d -> !(d > 0))) {
        throw fault(call.get("y").span(), "%s must be above 0 here.", call.get("y").span());
      }
      Atom squares = y.axes().isSingle() ? SumSquares.of(call, x) : new Square(call, x);
      return call.apply(new Quotient(call, call.apply(squares), y));
    }
    return call.apply(new QuadOverLin(x, y));
  }

  /** A division in which 0/0 is 0, as on the edge of the cone. */
  private static final class Quotient extends Division {
    Quotient(Call call, Operand squares, Operand divisor) {
      super(call, squares, divisor);
    }

    @Override
    protected double at(double[] entries) {
      return entries[0] == 0 ? 0 : entries[0] / Math.max(0, entries[1]);
    }
  }

  @Override
  public Axes axes() {
    return broadcast == null ? argument(1).axes() : broadcast.axes();
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  protected boolean hasDomain() {
    return true;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return argument == 0 ? Monotonicity.bySign(argument(0).sign()) : Monotonicity.DECREASING;
  }

  @Override
  public Numbers value(Workspace workspace) {
    throw new IllegalStateException("with a y that is data, this is a quotient");
  }

  /** 2·t·(y/2) ≥ ‖x‖². */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0));
    LinearForm y = model.form(argument(1));
    if (broadcast != null) {
      x = model.gather(x, broadcast.gather(0));
      y = model.gather(y, broadcast.gather(1));
    }
    y = model.whereUsed(this, y, k -> k);
    return ConePart.of(List.of(y, x), 1, QuadOverLin::epigraph, model);
  }

  private static LinearForm epigraph(List<LinearForm> arguments, Reformulation model) {
    LinearForm y = arguments.get(0);
    LinearForm x = arguments.get(1);
    LinearForm bound = model.nonNegativeVariables(y.size());
    model.requireIn(Cone.rotated(2 + x.size() / y.size()), bound, y.times(0.5), x);
    return bound;
  }
}
