package dev.switchback.method.interior.cones;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.linalg.spectral.Eigen;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * One semidefinite matrix, under Nesterov and Todd's scaling: R⁻¹SR⁻ᵀ = RᵀZR = Λ is diagonal, and
 * H·Z = WZW for W = RRᵀ. W's condition is about 1/μ, so products go through R, one side at a time.
 */
public final class SemidefiniteBlock implements ConeBlock {
  /** From this order on, the slack's and the multiplier's work go to a core each. */
  private static final int PARALLEL_ORDER = 60;

  private final int from;
  private final int n;
  private final double[] lambda;

  /** R, Rᵀ, R⁻¹ and R⁻ᵀ. */
  private final double[] root;

  private final double[] rootTransposed;
  private final double[] inverse;
  private final double[] inverseTransposed;

  /** Squares for the slack's side and for the multiplier's, with room for their products. */
  private final double[][] sides;

  private final double[][] work;

  SemidefiniteBlock(int from, int n) {
    this.from = from;
    this.n = n;
    lambda = new double[n];
    root = new double[n * n];
    rootTransposed = new double[n * n];
    inverse = new double[n * n];
    inverseTransposed = new double[n * n];
    sides = new double[2][n * n];
    work = new double[2][n * n];
  }

  public int from() {
    return from;
  }

  public int to() {
    return from + Symmetric.triangleSize(n);
  }

  @Override
  public int degree() {
    return n;
  }

  @Override
  public List<SemidefiniteBlock> matrices() {
    return List.of(this);
  }

  /** The F of H·V = FᵀF·V·FᵀF, or that of H⁻¹. */
  public double[] factor(boolean inverted) {
    return inverted ? inverse : rootTransposed;
  }

  @Override
  public void centre(Pair point) {
    Arrays.fill(point.s(), from, to(), 0);
    for (int i = 0; i < n; i++) {
      point.s()[from + Symmetric.place(n, i, i)] = 1;
    }
    System.arraycopy(point.s(), from, point.z(), from, to() - from);
  }

  @Override
  public double margin(double[] vector) {
    Symmetric.unpack(n, vector, from, sides[0]);
    return Eigen.values(n, sides[0])[0];
  }

  /** With S = LLᵀ, Z = MMᵀ and (MᵀL)ᵀ(MᵀL) = QΛ²Qᵀ, R = L·Q·Λ^(−½). */
  @Override
  public boolean scale(Pair point, double mu) {
    double[] slack = sides[0];
    Symmetric.unpack(n, point.s(), from, slack);
    Symmetric.unpack(n, point.z(), from, sides[1]);
    if (!Lapack.cholesky(n, slack) || !Lapack.cholesky(n, sides[1])) {
      return false;
    }
    Vectors.copy(slack, work[0]);
    Lapack.multiplyTriangular(true, n, sides[1], work[0]);
    Lapack.gram(true, n, n, work[0], work[1]);
    Eigen eigen = Eigen.of(n, work[1]);
    if (!(eigen.values()[0] > 0)) {
      return false;
    }
    for (int k = 0; k < n; k++) {
      lambda[k] = Math.sqrt(eigen.values()[k]);
      double half = Math.sqrt(lambda[k]);
      for (int p = k * n; p < k * n + n; p++) {
        root[p] = eigen.vectors()[p] / half;
        inverseTransposed[p] = eigen.vectors()[p] * half;
      }
    }
    Lapack.multiplyTriangular(false, n, slack, root);
    Lapack.solveTransposed(n, slack, inverseTransposed);
    Symmetric.transpose(n, root, rootTransposed);
    Symmetric.transpose(n, inverseTransposed, inverse);
    return true;
  }

  @Override
  public void multiply(double[] z, double[] out) {
    multiply(false, z, from, out, from);
  }

  /** out = H·v or H⁻¹·v, for triangles that start at the given positions. */
  public void multiply(boolean inverted, double[] v, int at, double[] out, int outAt) {
    Symmetric.unpack(n, v, at, sides[0]);
    Lapack.congruence(n, factor(inverted), sides[0], work[0]);
    Lapack.congruence(n, inverted ? inverseTransposed : root, sides[0], work[0]);
    Symmetric.pack(n, sides[0], out, outAt);
  }

  /** H is dense, so the KKT solver's Schur complements write it. */
  @Override
  public void write(double[] diagonal, int firstRow, double[] entries) {
    Arrays.fill(diagonal, firstRow + from, firstRow + to(), 0);
  }

  @Override
  public void correct(Pair point, Pair predictor, double target, double[] shift) {
    bothSides(side -> scaleSide(predictor, side));
    double[] product = jordanProduct();
    for (int i = 0; i < n; i++) {
      product[i * n + i] -= target;
    }
    System.arraycopy(point.s(), from, shift, from, to() - from);
    addShift(product, shift);
  }

  @Override
  public void recentre(Pair point, Pair step, double length, double target, double[] shift) {
    bothSides(
        side -> {
          scaleSide(step, side);
          Vectors.scale(length, sides[side]);
          for (int i = 0; i < n; i++) {
            sides[side][i * n + i] += lambda[i];
          }
        });
    double[] product = jordanProduct();
    Eigen eigen = Eigen.of(n, product);
    double[] excess =
        Arrays.stream(eigen.values())
            .map(value -> NonNegativeCones.excess(value, target))
            .toArray();
    eigen.compose(excess, product);
    Vectors.scale(-1, excess);
    eigen.compose(excess, sides[0]);
    Vectors.addScaled(-1, sides[0], product);
    addShift(product, shift);
  }

  /** R⁻¹·ΔS·R⁻ᵀ for side 0, and Rᵀ·ΔZ·R for side 1. */
  private void scaleSide(Pair step, int side) {
    Symmetric.unpack(n, side == 0 ? step.s() : step.z(), from, sides[side]);
    Lapack.congruence(n, factor(side == 0), sides[side], work[side]);
  }

  /** (AB + BA)/2 of the two sides. */
  private double[] jordanProduct() {
    Symmetric.mirror(n, sides[0]);
    Symmetric.mirror(n, sides[1]);
    Vectors.scale(0.5, sides[0]);
    Lapack.symmetricProduct(n, n, sides[0], sides[1], work[1]);
    return work[1];
  }

  /** shift += R·X·Rᵀ, where (ΛX + XΛ)/2 is the product. */
  private void addShift(double[] product, double[] shift) {
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        product[j * n + i] *= 2 / (lambda[i] + lambda[j]);
      }
    }
    Lapack.congruence(n, root, product, work[0]);
    Symmetric.pack(n, product, sides[0], 0);
    for (int i = from, end = to(); i < end; i++) {
      shift[i] += sides[0][i - from];
    }
  }

  @Override
  public double stepLength(Pair point, Pair step, double most) {
    double[] lengths = new double[2];
    bothSides(side -> lengths[side] = longest(step, side, most));
    return Math.min(lengths[0], lengths[1]);
  }

  /** Λ + t·Δ ⪰ 0 up to t = −1/λ_min(Λ^(−½)·Δ·Λ^(−½)). */
  private double longest(Pair step, int side, double most) {
    scaleSide(step, side);
    double[] change = sides[side];
    double[] end = work[side];
    double[] scales = Arrays.stream(lambda).map(value -> 1 / Math.sqrt(value)).toArray();
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        change[j * n + i] *= scales[i] * scales[j];
        end[j * n + i] = most * change[j * n + i];
      }
      end[j * n + j] += 1;
    }
    if (Lapack.cholesky(n, end)) {
      return most;
    }
    double least = Eigen.values(n, change)[0];
    return least < 0 ? Math.min(most, -1 / least) : least >= 0 ? most : 0;
  }

  private void bothSides(IntConsumer body) {
    if (n >= PARALLEL_ORDER) {
      Shards.run(2, body);
    } else {
      body.accept(0);
      body.accept(1);
    }
  }
}
