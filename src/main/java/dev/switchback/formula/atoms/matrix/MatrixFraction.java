package dev.switchback.formula.atoms.matrix;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.MatrixForms;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Eigen;
import dev.switchback.linalg.spectral.Lapack;
import java.util.List;

/** tr XᵀP⁻¹X, for P ≻ 0. The arguments are P and X. */
public final class MatrixFraction extends MatrixFunction {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "matrix_frac(X, P)",
          Convexity.CONVEX,
          "xᵀP⁻¹x for a vector, and the trace of XᵀP⁻¹X for a matrix, with a symmetric P ≻ 0",
          MatrixFraction::of);

  public static final Builtin TR_INV =
      Builtin.atom(
          "tr_inv(X)",
          Convexity.CONVEX,
          "The trace of the inverse, for a symmetric X ≻ 0",
          MatrixFraction::ofInverse);

  /** An answer may lie on the edge of the domain, or this share of P outside it. */
  private static final double EDGE = 1e-6;

  private final int width;

  private MatrixFraction(Call call, Argument denominator, Operand p, Operand x) {
    super(call, Convexity.CONVEX, denominator.span(), List.of(p, x));
    width = x.axes().columns();
  }

  private static MatrixFraction of(Call call) {
    Operand p = square(call, call.get("P"));
    Operand x = call.operand("X");
    Index index = p.axes().get(0);
    if (x.axes().rank() == 0 || x.axes().rank() > 2 || x.axes().rows() != index.size()) {
      throw fault(
          "%s is %s, but it needs a row for each of the %d of %s. Check the shapes; .T transposes.",
          call.get("X").span(), x.description(), index.size(), call.get("P").span());
    }
    int[] order = Alignment.of(index, x.axes().get(0)).order();
    Operand ordered =
        order == null ? x : Rearrangement.take(call, x, x.axes().with(0, index), order, null);
    return new MatrixFraction(call, call.get("P"), p, ordered);
  }

  private static MatrixFraction ofInverse(Call call) {
    Operand p = square(call, call.get("X"));
    int n = p.axes().rows();
    Axes plain = Axes.of(Index.of(n), Index.of(n));
    Numbers identity = Numbers.generate(call.workspace(), plain, k -> k % (n + 1) == 0 ? 1 : 0);
    return new MatrixFraction(call, call.get("X"), p, identity);
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  protected boolean hasDomain() {
    return true;
  }

  /** Σ ‖Xᵀv‖²/λ over P's eigenvalues. */
  @Override
  double of(double[] entries) {
    Eigen eigen = Eigen.of(rows, symmetric(entries));
    double[] images = new double[width * rows];
    Lapack.multiply(false, width, rows, rows, data(1).values(), eigen.vectors(), images);
    double edge = atAnswer ? EDGE * Vectors.maxAbs(eigen.values()) : 0;
    double sum = 0;
    for (int k = 0; k < images.length; k++) {
      double value = eigen.values()[k / width];
      if (value < -edge || (value == 0 && !atAnswer)) {
        return Double.POSITIVE_INFINITY;
      }
      sum += images[k] == 0 ? 0 : images[k] * images[k] / (value > 0 ? value : edge);
    }
    return sum;
  }

  /** tr T, with [P X; Xᵀ T] ⪰ 0. */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    if (!model.isUsed(this)) {
      return model.filled(1, 0);
    }
    LinearForm bound = MatrixForms.symmetricVariables(width, model);
    MatrixForms.requireSemidefinite(
        MatrixForms.blocks(matrixForm(model), model.form(argument(1)), bound, rows, width),
        symmetry,
        model);
    return MatrixForms.trace(bound, width);
  }
}
