package dev.switchback.cone;

import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.spectral.Eigen;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Semidefinite;
import dev.switchback.linalg.spectral.Symmetric;

/**
 * r holds all n² entries of a matrix R, and (R + Rᵀ)/2 is positive semidefinite, with e = I. The
 * dual cone holds the symmetric semidefinite matrices. A conic program has a {@link TriangleCone}
 * in its place.
 */
public record SemidefiniteCone(int order) implements Cone {
  @Override
  public int size() {
    return order * order;
  }

  /** −λ_min. Beside a huge eigenvalue its sign may be wrong, which a Cholesky factor's is not. */
  @Override
  public double violation(double[] r, int at) {
    double[] matrix = Symmetric.part(order, r, at);
    double violation = 0 - Eigen.values(order, matrix)[0];
    return violation > 0 && Lapack.cholesky(order, matrix) ? 0 : violation;
  }

  @Override
  public double leastViolation(double[] r, double[] moves) {
    double[] moved = r.clone();
    for (int k = 0; k < moved.length; k += order + 1) {
      moved[k] += moves[k];
    }
    return violation(moved, 0);
  }

  @Override
  public void moveIntoDual(double[] z, int at) {
    System.arraycopy(Semidefinite.near(order, z, at), 0, z, at, size());
  }

  @Override
  public double multiplier(double[] z, int at) {
    return Symmetric.trace(order, z, at);
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.semidefinite(this);
  }
}
