package dev.switchback.formula.atoms.operator;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.UsedEntries;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** diag(w) for a vector. A product with it only scales, and never writes out its n² entries. */
public final class DiagonalMatrix extends Atom {
  private final Axes axes;
  private final int n;

  public DiagonalMatrix(Operand vector) {
    super(List.of(vector));
    Index own = vector.axes().get(0).withoutRemnant();
    axes = Axes.of(own, own);
    n = axes.rows();
  }

  /** The w of an expression diag(w). */
  static @Nullable Operand vectorOf(Operand operand) {
    return operand instanceof Expression whole && whole.atom() instanceof DiagonalMatrix diagonal
        ? diagonal.argument(0)
        : null;
  }

  @Override
  public Axes axes() {
    return axes;
  }

  @Override
  public Sign sign() {
    return argument(0).sign();
  }

  @Override
  public Convexity convexity() {
    return Convexity.AFFINE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  @Override
  public Numbers value(Workspace workspace) {
    return new Numbers(
        axes,
        DataCells.sparse(
            workspace, n, n, n, () -> CompressedRows.identity(n).timesRows(data(0).values())));
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    int[] places = model.workspace().ints(n, i -> i * n + i);
    model.workspace().reserve((double) Integer.BYTES * axes.size());
    return model.form(argument(0)).map(CompressedRows.selection(places, axes.size()).transposed());
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    return UsedEntries.sources(entries, k -> k % (n + 1) == 0 ? k % n : -1);
  }
}
