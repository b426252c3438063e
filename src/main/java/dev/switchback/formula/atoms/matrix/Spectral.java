package dev.switchback.formula.atoms.matrix;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.MatrixForms;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.syntax.Span;
import dev.switchback.function.spectral.LargestEigenvalue;
import dev.switchback.function.spectral.LargestSingularValue;
import dev.switchback.function.spectral.NegativeLogDeterminant;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.linalg.Vectors;
import java.util.List;
import java.util.function.IntFunction;

/** The matrix functions that are terms of the model: f(X), −f(X) or −f(−X), for a convex f. */
public class Spectral extends MatrixFunction {
  public static final Builtin LAMBDA_MAX =
      Builtin.atom(
          "lambda_max(X)",
          Convexity.CONVEX,
          "The largest eigenvalue of a symmetric matrix",
          call -> ofSquare(call, Convexity.CONVEX, LargestEigenvalue::new));

  public static final Builtin LAMBDA_MIN =
      Builtin.atom(
          "lambda_min(X)",
          Convexity.CONCAVE,
          "The smallest eigenvalue of a symmetric matrix",
          call -> ofSquare(call, Convexity.CONCAVE, LargestEigenvalue::new));

  public static final Builtin LOG_DET =
      Builtin.atom(
          "log_det(X)",
          Convexity.CONCAVE,
          "The logarithm of the determinant, for a symmetric X ≻ 0",
          call -> ofSquare(call, Convexity.CONCAVE, NegativeLogDeterminant::new));

  public static final Builtin SIGMA_MAX =
      Builtin.atom(
          "sigma_max(X)", Convexity.CONVEX, "The largest singular value", Spectral::singular);

  private final SpectralFunction function;

  /** Whether it is −f(−X), as the smallest eigenvalue is. */
  private final boolean mirrored;

  Spectral(Call call, Convexity convexity, Span span, Operand matrix, SpectralFunction function) {
    super(call, convexity, span, List.of(matrix));
    this.function = function;
    mirrored = convexity == Convexity.CONCAVE && function.homogeneous();
  }

  private static Spectral ofSquare(
      Call call, Convexity convexity, IntFunction<SpectralFunction> ofOrder) {
    Operand x = square(call, call.get("X"));
    return new Spectral(call, convexity, call.get("X").span(), x, ofOrder.apply(x.axes().rows()));
  }

  private static Spectral singular(Call call) {
    Operand x = matrix(call.get("X"));
    SpectralFunction largest = new LargestSingularValue(x.axes().rows(), x.axes().columns());
    return new Spectral(call, Convexity.CONVEX, call.get("X").span(), x, largest);
  }

  @Override
  public Sign sign() {
    return function.floor() == 0 ? Sign.NON_NEGATIVE : Sign.UNKNOWN;
  }

  @Override
  protected boolean hasDomain() {
    return !function.homogeneous();
  }

  @Override
  double of(double[] entries) {
    double[] matrix = function instanceof LargestSingularValue ? entries : symmetric(entries);
    if (mirrored) {
      Vectors.scale(-1, matrix);
    }
    double value = function.evaluate(matrix, null);
    return convexity() == Convexity.CONVEX ? value : 0 - value;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    if (!model.isUsed(this)) {
      return model.filled(1, 0);
    }
    LinearForm matrix = matrixForm(model);
    LinearForm value =
        mirrored
            ? MatrixForms.spectral(function, matrix.times(-1), symmetry.negated(), model)
            : MatrixForms.spectral(function, matrix, symmetry, model);
    return convexity() == Convexity.CONVEX ? value : value.times(-1);
  }
}
