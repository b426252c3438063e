package dev.switchback.method.newton.step;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.sparse.SymbolicFactor;
import dev.switchback.method.newton.objective.SmoothSum;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * B = R + AᵀWA for a diagonal ridge R and a dense A with fewer rows than columns. By Woodbury's
 * identity, B⁻¹ = R⁻¹ − R⁻¹AᵀSK⁻¹SAR⁻¹ for S = √W and K = I + SAR⁻¹AᵀS, so only K is factored.
 */
public final class WideModel implements StructuredModel {
  /** So many variables may lack a ridge, as an intercept does. */
  private static final int MOST_OPEN = 20;

  /** Each of those borrows one that is at most this share of the curvature that is its own. */
  private static final double BORROWED = 1e-2;

  private final SmoothSum objective;
  private final SmoothSum.DenseRows rows;
  private final Resources resources;
  private final int m;
  private @Nullable DenseMatrix transposed;
  private @Nullable RaisedFactor factor;
  private double[] diagonal = {};
  private double[] inverse = {};
  private double[] roots = {};

  private WideModel(SmoothSum objective, SmoothSum.DenseRows rows, Resources resources) {
    this.objective = objective;
    this.rows = rows;
    this.resources = resources;
    m = rows.matrix().rows();
  }

  /** Null unless the objective has this form, and K costs less than B would. */
  public static @Nullable WideModel of(SmoothSum objective, Resources resources) {
    SmoothSum.DenseRows rows = objective.denseRowsBesideRidges();
    boolean suits =
        rows != null
            && rows.matrix().rows() < 0.7 * rows.matrix().columns()
            && Arrays.stream(objective.ridge()).filter(ridge -> ridge == 0).count() <= MOST_OPEN;
    return (suits && rows != null) ? new WideModel(objective, rows, resources) : null;
  }

  @Override
  public double seconds() {
    return (double) rows.matrix().entries() * (2 * Machine.VECTOR_ENTRY + Machine.FLOP * m)
        + Machine.factor(m);
  }

  @Override
  public double stepSeconds() {
    return 3 * Machine.pass(rows.matrix());
  }

  @Override
  public boolean refresh() {
    if (transposed == null) {
      if (!resources.fits(DenseModel.bytes(m))
          || !resources.fitsOffHeap(Double.BYTES * rows.matrix().entries())) {
        return false;
      }
      transposed = DenseKernels.transpose(rows.matrix());
    }
    factor =
        factor == null
            ? new RaisedFactor(SymbolicFactor.dense(m), resources.interrupted())
            : factor;
    diagonal = objective.diagonal();
    inverse = inverseRidge();
    roots = Arrays.stream(rows.curvatures().get()).map(Math::sqrt).toArray();
    double[] values = new double[m * m];
    DenseKernels.gram(transposed, rows.over().gather(inverse), values, resources.interrupted());
    for (int j = 0; j < m; j++) {
      for (int i = j; i < m; i++) {
        values[j * m + i] *= roots[i] * roots[j];
      }
      values[j * m + j] += 1;
    }
    factor.factor(m, values, j -> j * m + j, resources.interrupted());
    return true;
  }

  /** Beside the others, a variable keeps at least B_jj/trace(R⁻¹B) of its curvature. */
  private double[] inverseRidge() {
    double[] ridge = objective.ridge();
    double trace = 1;
    for (int j = 0; j < ridge.length; j++) {
      trace += ridge[j] > 0 ? diagonal[j] / (2 * ridge[j]) : 0;
    }
    double open = trace / BORROWED;
    Arrays.setAll(
        ridge, j -> ridge[j] > 0 ? 0.5 / ridge[j] : diagonal[j] > 0 ? open / diagonal[j] : 0);
    return ridge;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public Step minimise(double[] x, double[] gradient) {
    double[] direction = gradient.clone();
    multiplyBy(inverse, direction);
    double[] z = new double[m];
    DenseKernels.multiply(rows.matrix(), rows.over().gather(direction), z);
    multiplyBy(roots, z);
    Objects.requireNonNull(factor).solve(z);
    multiplyBy(roots, z);
    Arrays.setAll(direction, j -> -gradient[j]);
    DenseKernels.addTransposed(rows.matrix(), z, rows.over().open(direction));
    rows.over().scatter(direction);
    multiplyBy(inverse, direction);
    return Step.along(x, gradient, direction);
  }

  private static void multiplyBy(double[] factors, double[] values) {
    for (int k = 0; k < values.length; k++) {
      values[k] *= factors[k];
    }
  }

  @Override
  public void close() {
    if (factor != null) {
      factor.close();
    }
    if (transposed != null) {
      transposed.close();
    }
  }
}
