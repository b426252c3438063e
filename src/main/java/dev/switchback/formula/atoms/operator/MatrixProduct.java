package dev.switchback.formula.atoms.operator;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.HiddenLabels;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** a @ b, for vectors and matrices. One factor must be data. */
public final class MatrixProduct extends Atom {
  private final Axes axes;

  /** For each position of the left factor's last axis, that of the right one's first. */
  private final int @Nullable [] order;

  public MatrixProduct(Operand left, Operand right) {
    super(List.of(left, right));
    Axes a = left.axes();
    Axes b = right.axes();
    if (a.rank() == 0 || b.rank() == 0) {
      throw fault("@ multiplies vectors and matrices, but one side is a scalar. Write * instead.");
    } else if (b.rank() > 2) {
      throw fault(
          "The right side of @ is %s, but it must be a vector or a matrix. Multiply by element and sum along the axis, as in sum(w[:, None, None] * X, axis=0).",
          b.description());
    }
    Index inner = a.get(a.rank() - 1);
    if (inner.size() != b.rows() && (inner.isPlain() || b.get(0).isPlain())) {
      throw fault(
          "The shapes do not match for @: %s and %s. The last axis on the left must be as long as the first on the right. Swap the sides or transpose with .T, or size the variable from the data, as in `variable beta[columns(X)]`.",
          a.description(), b.description());
    }
    if (!b.get(0).isLabelled()) {
      HiddenLabels.checkSquare(b, inner);
    } else if (!inner.isLabelled()) {
      HiddenLabels.checkSquare(a, b.get(0));
    }
    order = Alignment.of(inner, b.get(0)).order();
    axes =
        new Axes(
            Stream.concat(
                    a.indices().stream()
                        .limit(a.rank() - 1L)
                        .map(own -> inOrderOf(own, inner, b.get(0))),
                    b.indices().stream().skip(1).map(own -> inOrderOf(own, b.get(0), inner)))
                .toList());
  }

  /** Both axes of a matrix such as eye(n) are one, so the result has the order of what it meets. */
  @SuppressWarnings("ReferenceEquality")
  private static Index inOrderOf(Index outer, Index inner, Index met) {
    return outer == inner && outer.isPlain() && !met.isPlain()
        ? outer.with(outer.history().madeOf(List.of(met)))
        : outer;
  }

  /** The same for a left side of more than two axes, whose last one is summed over. */
  public static Operand ofStack(Call call, Operand left, Operand right) {
    Axes a = left.axes();
    Index inner = a.get(a.rank() - 1);
    Axes result = new MatrixProduct(left, right).axes;
    Operand flat =
        call.apply(
            new Rearrangement(
                left, new Gather(Axes.of(Index.of(a.size() / inner.size()), inner), null)));
    return call.apply(
        new Rearrangement(call.apply(new MatrixProduct(flat, right)), new Gather(result, null)));
  }

  @Override
  public Axes axes() {
    return axes;
  }

  @Override
  public Sign sign() {
    // The variables' side first: if its sign is unknown, no data is read.
    int first = argument(0) instanceof Numbers ? 1 : 0;
    Sign sign = argument(first).sign();
    return sign == Sign.UNKNOWN ? sign : sign.times(argument(1 - first).sign());
  }

  @Override
  public Convexity convexity() {
    return arguments().stream().anyMatch(Numbers.class::isInstance)
        ? Convexity.AFFINE
        : Convexity.UNKNOWN;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.ofFactor(argument(1 - argument).sign());
  }

  @Override
  protected String rule() {
    return "multiplies two different expressions that both depend on the variables, which is not convex. One factor must be data, except in `w @ S @ w` and `r @ r`.";
  }

  @Override
  public Numbers value(Workspace workspace) {
    if (axes.rank() == 0) {
      return Numbers.generate(workspace, axes, k -> dot(data(0).values(), data(1).values()));
    }
    DataCells left = data(0).axes().rank() == 1 ? data(0).cells().transposed() : data(0).cells();
    DataCells product = left.times(data(1).cells().take(order, null));
    return new Numbers(axes, product.rows() == axes.rows() ? product : product.transposed());
  }

  /** An entry of weight 0 does not count, even if it is infinite, as in p @ log(x). */
  private double dot(double[] left, double[] right) {
    double sum = 0;
    for (int k = 0; k < left.length; k++) {
      double other = right[order == null ? k : order[k]];
      sum += left[k] == 0 || other == 0 ? 0 : left[k] * other;
    }
    return sum;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    for (int side = 0; side < 2; side++) {
      Operand diagonal = DiagonalMatrix.vectorOf(argument(side));
      if (diagonal != null) {
        return scaled(model, diagonal, side);
      }
    }
    if (argument(0) instanceof Numbers left) {
      int columns = argument(1).axes().columns();
      LinearForm right = model.form(argument(1));
      if (order != null) {
        right = right.select(picks(right, k -> order[k / columns] * columns + k % columns));
      }
      DataCells cells = Canonicalizer.finite(left);
      return model.product(left.axes().rank() == 1 ? cells.transposed() : cells, right, columns);
    }
    // AB = (BᵀAᵀ)ᵀ
    DataCells cells = Canonicalizer.finite(data(1)).transposed();
    int inner = cells.columns();
    int rows = argument(0).axes().size() / inner;
    int[] back = CompressedRows.range(inner);
    for (int j = 0; order != null && j < inner; j++) {
      back[order[j]] = j;
    }
    LinearForm left = model.form(argument(0));
    if (rows > 1 || order != null) {
      left = left.select(picks(left, k -> k % rows * inner + back[k / rows]));
    }
    LinearForm product = model.product(cells, left, rows);
    int columns = cells.rows();
    return rows == 1
        ? product
        : product.select(picks(product, k -> k % columns * rows + k / columns));
  }

  /** diag(w) @ data, or data @ diag(w): each entry of the data, times one of w. */
  private LinearForm scaled(Canonicalizer model, Operand diagonal, int side) {
    Canonicalizer.finite(data(1 - side));
    double[] entries = data(1 - side).values();
    int n = diagonal.axes().size();
    int other = entries.length / n;
    int[] picks = model.workspace().ints(entries.length);
    double[] factors = model.workspace().doubles(entries.length);
    for (int k = 0; k < n; k++) {
      int right = order == null ? k : order[k];
      for (int i = 0; i < other; i++) {
        int at = side == 0 ? k * other + i : i * n + right;
        picks[at] = side == 0 ? k : right;
        factors[at] = entries[side == 0 ? right * other + i : i * n + k];
      }
    }
    return model.form(diagonal).select(picks).times(factors);
  }

  private static int[] picks(LinearForm form, IntUnaryOperator pick) {
    return form.workspace().ints(form.size(), pick);
  }
}
