package dev.switchback.formula.atoms.operator;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;

/** a * b, by element. One factor must be data. */
public final class Multiplication extends ElementwiseAtom {

  public static final Builtin BUILTIN =
      Builtin.atom(
          "multiply(a, b)",
          Convexity.AFFINE,
          "`a * b`, where one of them is data",
          call -> new Multiplication(call, call.operand("a"), call.operand("b")));

  private static final String ENTROPY =
      "For x * log(x), write -entr(x); for x * log(1 / x), entr(x); for x * log(x / y), rel_entr(x, y).";

  public Multiplication(Call call, Operand left, Operand right) {
    super(call, left, right);
    if (isSpreadProduct() && axes().rows() == axes().columns()) {
      call.warn(
          "%s multiplies by element, and gives a matrix. For the matrix product, write @."
              .formatted(call.span()));
    }
  }

  @Override
  protected boolean isSpreadProduct() {
    return argument(dataSide()) instanceof Numbers matrix
        && matrix.axes().rows() > 1
        && matrix.axes().columns() > 1
        && argument(1 - dataSide()) instanceof Expression vector
        && vector.axes().rank() == 1
        && vector.axes().rows() == matrix.axes().columns();
  }

  /** The position of a factor that is data. */
  private int dataSide() {
    return argument(0) instanceof Numbers ? 0 : 1;
  }

  @Override
  public Sign sign() {
    return argument(0).sign().times(argument(1).sign());
  }

  @Override
  public Convexity convexity() {
    return argument(dataSide()) instanceof Numbers ? Convexity.AFFINE : Convexity.UNKNOWN;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.ofFactor(argument(1 - argument).sign());
  }

  @Override
  protected String rule() {
    return "multiplies two expressions that both depend on the variables, which is not convex. One factor must be data.";
  }

  @Override
  protected Optional<String> remedy() {
    return Optional.of(
        arguments().stream().anyMatch(Multiplication::isLogarithm)
            ? ENTROPY
            : "Multiply a quadratic out, as in a * p - b * p^2 for p * (a - b * p), or write it as quad_form(x, P). To maximise a product of non-negative parts, use geo_mean or a sum of logarithms.");
  }

  /** In x * log(1 / x) the logarithm fails first, but only the whole has another spelling. */
  @Override
  protected boolean explainsArguments() {
    return convexity() == Convexity.UNKNOWN
        && arguments().stream().anyMatch(Multiplication::isLogarithm);
  }

  private static boolean isLogarithm(Operand factor) {
    return factor instanceof Expression expression
        && expression.span().text().matches("[-(\\s]*log\\(.*");
  }

  @Override
  protected double at(double[] entries) {
    // 0·log 0 is 0. At an answer, whatever has a weight of 0 is out of the model.
    boolean vanishes = entries[0] == 0 || entries[1] == 0;
    return vanishes && (atAnswer() || Double.isInfinite(entries[0] + entries[1]))
        ? 0
        : entries[0] * entries[1];
  }

  @Override
  public Numbers value(Workspace workspace) {
    for (int k = 0; k < 2; k++) {
      DataCells cells = data(k).cells();
      Numbers other = data(1 - k);
      if (axes().rank() == 2
          && broadcast().keeps(k)
          && other.axes().rank() == 0
          && isOrdinary(other.values()[0])) {
        return new Numbers(axes(), cells.times(other.values()[0]));
      } else if (broadcast().keeps(k) && cells.isSparse() && !other.cells().isSparse()) {
        IntBinaryOperator source = broadcast().source(1 - k);
        Supplier<CompressedRows> scaled =
            () -> cells.sparseRows().scaled((i, j) -> other.values()[source.applyAsInt(i, j)]);
        return new Numbers(
            axes(),
            DataCells.sparse(workspace, cells.rows(), cells.columns(), cells.entries(), scaled));
      }
    }
    return super.value(workspace);
  }

  private boolean isOrdinary(double factor) {
    return factor != 0 && !Double.isInfinite(factor);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    int side = dataSide();
    if (!data(side).axes().isSingle()) {
      return form(model, 1 - side).times(entries(side));
    }
    double factor = Canonicalizer.finite(data(side)).values()[0];
    return factor == 0 && !Expression.hasDomain(argument(1 - side))
        ? model.filled(axes().size(), 0)
        : form(model, 1 - side).times(factor);
  }
}
