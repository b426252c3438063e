package dev.switchback.method.newton.step;

import dev.switchback.linalg.sparse.SparseLdl;
import dev.switchback.linalg.sparse.SymbolicFactor;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;

/**
 * The factor of a positive semidefinite matrix whose diagonal is raised by a tiny share, so that
 * dependent columns give finite steps and are treated alike.
 */
public final class RaisedFactor implements AutoCloseable {
  private static final double RAISE = 1e-12;

  private final SparseLdl ldl;

  public RaisedFactor(SymbolicFactor symbolic, BooleanSupplier interrupted) {
    ldl = new SparseLdl(symbolic, interrupted);
  }

  /** Overwrites the values' diagonal, whose j-th entry is at {@code corner(j)}. */
  public void factor(int n, double[] values, IntUnaryOperator corner, BooleanSupplier interrupted) {
    byte[] signs = new byte[n];
    double[] floors = new double[n];
    double[] replacements = new double[n];
    for (int j = 0; j < n; j++) {
      int at = corner.applyAsInt(j);
      replacements[j] = Math.max(1e-200, RAISE * values[at]);
      floors[j] = replacements[j] / 4;
      values[at] += replacements[j];
      signs[j] = 1;
    }
    ldl.factor(values, signs, floors, replacements, interrupted);
  }

  public void solve(double[] x) {
    ldl.solve(x);
  }

  @Override
  public void close() {
    ldl.close();
  }
}
