package dev.switchback.formula.atoms.power;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.operator.Division;
import dev.switchback.formula.atoms.operator.MatrixProduct;
import dev.switchback.formula.atoms.operator.Multiplication;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.ScalarForms;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.HiddenLabels;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.DataMap;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.linalg.DataAlgebra;
import dev.switchback.linalg.Definiteness;
import dev.switchback.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** xᵀPx, for data P. Only P's symmetric part counts. */
public final class QuadForm extends Atom {
  public static final Builtin BUILTIN =
      new Builtin(
          "quad_form(x, P)",
          Convexity.CONVEX.word(),
          "xᵀPx for a positive semidefinite P, and concave for a negative one; also written `x @ P @ x`",
          call -> apply(call, call.operand("x"), call.operand("P")));

  /** P_ij and P_ji count as equal within this share of √(P_ii·P_jj). */
  private static final double ROUNDING = 1e-12;

  private final Gather order;
  private final Lazy<DataCells> symmetric;
  private final Lazy<Convexity> convexity = new Lazy<>(this::findConvexity);

  private QuadForm(Operand x, Numbers matrix) {
    super(List.of(x, matrix));
    HiddenLabels.checkSquare(matrix.axes(), x.axes().get(0));
    Index rows = matrix.axes().get(0);
    int[] across = Alignment.of(rows, matrix.axes().get(1)).order();
    int[] down = Alignment.of(rows, x.axes().get(0)).order();
    order = new Gather(Axes.of(rows), down == null ? null : k -> down[k]);
    symmetric = new Lazy<>(() -> symmetrize(Canonicalizer.finite(matrix).take(null, across)));
  }

  public static Operand apply(Call call, Operand x, Operand matrix) {
    Axes axes = matrix.axes();
    if (x.axes().rank() != 1 || axes.rank() != 2 || axes.rows() != axes.columns()) {
      throw fault(
          "A quadratic form needs a vector and a square matrix, but these are %s and %s. Write quad_form(x, P).",
          x.description(), matrix.description());
    }
    if (x instanceof Expression && matrix instanceof Numbers numbers) {
      QuadForm form = new QuadForm(x, numbers);
      return call.apply(
          form.convexity() != Convexity.UNKNOWN
              ? form
              : RoundedMatrix.clip(call, numbers)
                  .map(clipped -> new QuadForm(x, clipped))
                  .orElse(form));
    }
    return call.apply(
        new MatrixProduct(
            x, call.apply(new MatrixProduct(RoundedMatrix.asSolved(call, matrix), x))));
  }

  /** √(c·xᵀPx) as √c·‖√P·x‖, if the operand is such a convex form. */
  static Optional<Operand> root(Call call, Operand square) {
    if (!(square instanceof Expression expression) || expression.convexity() != Convexity.CONVEX) {
      return Optional.empty();
    }
    Atom atom = expression.atom();
    if (atom instanceof QuadForm form) {
      return Optional.of(form.root(call));
    }
    int side = atom.arguments().size() == 2 && atom.argument(0) instanceof Numbers ? 0 : 1;
    boolean divides = atom instanceof Division && side == 1;
    if ((divides || atom instanceof Multiplication)
        && atom.argument(side) instanceof Numbers factor
        && factor.sign().nonNegative()) {
      return root(call, atom.argument(1 - side))
          .map(
              norm ->
                  call.apply(
                      new Multiplication(
                          call, DataMap.of(c -> Math.sqrt(divides ? 1 / c : c), factor), norm)));
    }
    return Optional.empty();
  }

  private Operand root(Call call) {
    DataCells cells = symmetric.get();
    int n = cells.rows();
    Index plain = Index.of(n);
    Numbers root =
        Numbers.of(
            call.workspace(),
            Axes.of(plain, plain),
            () -> {
              call.workspace().compute(10 * Math.pow(n, 3));
              return DataAlgebra.squareRoot(cells.values(), n)
                  .orElseThrow(
                      () -> fault("The matrix has no root in double precision. Rescale it."));
            });
    Operand x =
        call.apply(new Rearrangement(argument(0), new Gather(Axes.of(plain), order.source())));
    return call.apply(new Norm2(call, call.apply(new MatrixProduct(root, x))));
  }

  private static DataCells symmetrize(DataCells cells) {
    Matrix matrix = cells.unscaled().matrix();
    double[] roots = new double[cells.rows()];
    Arrays.setAll(roots, i -> Math.sqrt(Math.abs(matrix.get(i, i))));
    boolean[] symmetric = {true};
    for (int row = 0; row < roots.length && symmetric[0]; row++) {
      int i = row;
      matrix.forEachEntry(
          i,
          (j, p) ->
              symmetric[0] &= Math.abs(p - matrix.get(j, i)) <= ROUNDING * roots[i] * roots[j]);
    }
    if (symmetric[0]) {
      return cells;
    }
    CompressedRows sum = cells.sparseRows().plus(cells.transposed().sparseRows()).times(0.5);
    return DataCells.sparse(
        cells.workspace(), roots.length, roots.length, sum.entries(), () -> sum);
  }

  private Convexity findConvexity() {
    DataCells cells = symmetric.get();
    cells.workspace().compute(cells.isSparse() ? 0 : Math.pow(cells.rows(), 3) / 3);
    Definiteness own = Definiteness.of((cells.factor() > 0 ? cells.unscaled() : cells).matrix());
    if (own == Definiteness.UNDECIDED) {
      throw fault(
          "The matrix is too large and too widely coupled to be shown semidefinite. Write the form as sum_squares(A @ x), with AᵀA = P.");
    } else if (own == Definiteness.SEMIDEFINITE) {
      return Convexity.CONVEX;
    }
    return Definiteness.of(cells.times(-1).matrix()) == Definiteness.SEMIDEFINITE
        ? Convexity.CONCAVE
        : Convexity.UNKNOWN;
  }

  @Override
  public Axes axes() {
    return Axes.SCALAR;
  }

  @Override
  public Sign sign() {
    return Sign.of(convexity() == Convexity.CONVEX, convexity() == Convexity.CONCAVE);
  }

  @Override
  public Convexity convexity() {
    return convexity.get();
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.NEITHER;
  }

  @Override
  protected String rule() {
    return "is a quadratic form whose matrix has both positive and negative eigenvalues, so it is neither convex nor concave. The matrix must be positive semidefinite: check its signs; if it was rounded or estimated by pairs, give more digits or add a little to the diagonal, as in P + 1e-8 * eye(n).";
  }

  @Override
  public Numbers value(Workspace workspace) {
    throw new IllegalStateException("a quadratic form of data is two matrix products");
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    boolean convex = convexity() == Convexity.CONVEX;
    DataCells matrix = convex ? symmetric.get() : symmetric.get().times(-1);
    return ScalarForms.quadratic(model.form(argument(0), order), matrix, model)
        .times(convex ? 1 : -1);
  }
}
