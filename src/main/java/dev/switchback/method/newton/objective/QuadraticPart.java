package dev.switchback.method.newton.objective;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.verify.duality.PieceDual;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** weight·(½·xᵀPx + ⟨q,x⟩ + constant), where P may be absent. */
record QuadraticPart(
    double weight, Selection over, @Nullable Matrix matrix, double[] coefficients, double constant)
    implements SmoothPart {

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] local = over.gather(x);
    double[] product = product(local);
    double value = Vectors.dot(product, local) / 2 + Vectors.dot(coefficients, local) + constant;
    Vectors.addScaled(1, coefficients, product);
    add(product, gradient);
    return weight * value;
  }

  private double[] product(double[] local) {
    double[] product = new double[local.length];
    if (matrix != null) {
      DenseKernels.multiply(matrix, local, product);
    }
    return product;
  }

  private void add(double[] local, double[] out) {
    Vectors.addScaled(weight, local, over.open(out));
    over.scatter(out);
  }

  @Override
  public void freeze(double damping) {}

  @Override
  public double drift(double damping) {
    return 0;
  }

  @Override
  public boolean quadratic() {
    return true;
  }

  @Override
  public void addHessian(int[] position, int leading, double[][] out, BooleanSupplier interrupted) {
    for (int i = 0; matrix != null && i < over.size(); i++) {
      int a = position[over.index(i)];
      if (a >= 0 && a < leading) {
        matrix.forEachEntry(
            i,
            (j, value) -> {
              int b = position[over.index(j)];
              if (b >= a) {
                out[a][b] += weight * value;
              }
            });
      }
    }
  }

  @Override
  public void addDiagonal(double[] out) {
    for (int i = 0; matrix != null && i < over.size(); i++) {
      out[over.index(i)] += weight * matrix.get(i, i);
    }
  }

  @Override
  public void correct(double[] step, double[] gradient) {
    add(product(over.gather(step)), gradient);
  }

  @Override
  public PieceDual dualAt(double[] anchor) {
    return matrix == null ? PieceDual.TANGENT : PieceDual.of(over.gather(anchor).clone());
  }

  @Override
  public double squaredMagnitude() {
    return 0;
  }

  @Override
  public double passSeconds() {
    return matrix == null ? Machine.VECTOR_ENTRY * over.size() : Machine.pass(matrix);
  }

  @Override
  public double hessianSeconds(double columnShare) {
    return matrix == null ? 0 : 2 * Machine.VECTOR_ENTRY * columnShare * (double) matrix.entries();
  }
}
