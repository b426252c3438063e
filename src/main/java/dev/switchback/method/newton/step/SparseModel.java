package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.SparseGram;
import dev.switchback.linalg.sparse.SymbolicFactor;
import dev.switchback.method.newton.objective.SparseRows;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The exact Hessian of sparse loss terms in a sparse factor, without a penalty. */
public final class SparseModel implements StepModel {
  private final SparseRows rows;
  private final BooleanSupplier interrupted;
  private final SparseGram gram;
  private final SymbolicFactor symbolic;
  private double[] diagonal = {};
  private @Nullable RaisedFactor factor;

  /** Finds the pattern and the ordering, and allocates nothing of the factor's size. */
  public SparseModel(SparseRows rows, BooleanSupplier interrupted) {
    this.rows = rows;
    this.interrupted = interrupted;
    gram = new SparseGram(rows.matrix(), interrupted);
    symbolic = gram.analyse(interrupted);
  }

  public SymbolicFactor symbolic() {
    return symbolic;
  }

  /** Factors B for the curvatures that are frozen now. */
  public void refresh() {
    factor = factor == null ? new RaisedFactor(symbolic, interrupted) : factor;
    double[] values = gram.values(rows.curvatures(), interrupted);
    diagonal = new double[symbolic.size()];
    Arrays.setAll(diagonal, j -> values[gram.diagonal(j)]);
    factor.factor(symbolic.size(), values, gram::diagonal, interrupted);
  }

  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public Step minimise(double[] x, double[] gradient) {
    double[] direction = gradient.clone();
    Vectors.scale(-1, direction);
    Objects.requireNonNull(factor).solve(direction);
    return Step.along(x, gradient, direction);
  }

  @Override
  public void close() {
    if (factor != null) {
      factor.close();
    }
  }
}
