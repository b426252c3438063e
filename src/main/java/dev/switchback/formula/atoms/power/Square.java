package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.ConvexPart;
import dev.switchback.formula.canonical.EntryLossPart;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.NormPart;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.loss.AsymmetricSquaredLoss;
import dev.switchback.function.structure.ConicLoss;
import java.util.Arrays;
import java.util.Optional;

/** x². */
public final class Square extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "square(x)", Convexity.CONVEX, "x²", call -> new Square(call, call.operand("x")));

  public Square(Call call, Operand x) {
    super(call, x);
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.bySign(argument(0).sign());
  }

  @Override
  protected Optional<String> remedy() {
    return Optional.of("To penalise only the excess of a convex part, square pos(…) of it.");
  }

  @Override
  protected double at(double[] entries) {
    return entries[0] * entries[0];
  }

  /** The square of pos, neg, abs or a norm is again a loss of the same residuals. */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = form(model, 0);
    ConvexPart part = x.hasConstant() ? null : x.onlyPart();
    if (part == null) {
      return model.loss(new SquaredLoss(), x);
    }
    double[] factors = Arrays.stream(x.weights(part).entryValues()).map(w -> w * w).toArray();
    if (part instanceof EntryLossPart losses && losses.loss() instanceof KinkedLoss kinked) {
      double left = kinked.left() * kinked.left();
      double right = kinked.right() * kinked.right();
      ConicLoss loss =
          left == 1 && right == 1 ? new SquaredLoss() : new AsymmetricSquaredLoss(left, right);
      return model.loss(loss, losses.argument()).times(factors);
    } else if (part instanceof NormPart norms) {
      LinearForm squares = model.loss(new SquaredLoss(), norms.argument());
      int length = squares.size() / norms.size();
      int[] runs = model.workspace().ints(squares.size(), k -> k / length);
      return squares.map(CompressedRows.selection(runs, norms.size()).transposed()).times(factors);
    }
    return model.loss(new SquaredLoss(), x);
  }
}
