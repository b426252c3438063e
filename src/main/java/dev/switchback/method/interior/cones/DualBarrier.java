package dev.switchback.method.interior.cones;

import java.util.Arrays;

/**
 * The barrier F(z) = −log ψ(z) − Σ β_k·log|z_k| on the dual of a cone of three entries. It holds
 * the derivatives at the last point that it was moved to.
 */
abstract class DualBarrier {
  final double[] z = new double[3];
  final double[] psiGradient = new double[3];
  final double[] psiHessian = new double[9];
  double psi;
  private final double[] logWeights;

  /** ψ rises along this coordinate everywhere. */
  private final int rising;

  private final double[] basis = new double[9];
  private final double[] factor = new double[9];
  private final double[] work = new double[3];

  DualBarrier(double[] logWeights, int rising) {
    this.logWeights = logWeights;
    this.rising = rising;
  }

  /** The point where s = z = −∇F(z). */
  abstract double[] centre();

  abstract boolean primalInside(double s0, double s1, double s2);

  abstract boolean dualInside(double z0, double z1, double z2);

  /** Sets ψ and its first two derivatives at z. */
  abstract void differentiate();

  /** out = ∇³ψ[u, v]. */
  abstract void psiThird(double[] u, double[] v, double[] out);

  /** The z at which −∇F(z) = s. */
  abstract void conjugatePoint(double[] s, double[] out);

  /** Returns false if the point is not inside the dual cone. */
  final boolean moveTo(double[] vector, int at) {
    System.arraycopy(vector, at, z, 0, 3);
    differentiate();
    return psi > 0 && factorise();
  }

  /** −∂F/∂z_k. */
  final double shadow(int k) {
    return psiGradient[k] / psi + (logWeights[k] == 0 ? 0 : logWeights[k] / z[k]);
  }

  /** An entry of ∇²F. */
  final double hessian(int i, int j) {
    return psiGradient[i] * psiGradient[j] / (psi * psi) + mild(i, j);
  }

  /** ∇²F without its largest part, ∇ψ·∇ψᵀ/ψ². */
  private double mild(int i, int j) {
    double logs = i == j && logWeights[i] != 0 ? logWeights[i] / (z[i] * z[i]) : 0;
    return logs - psiHessian[3 * i + j] / psi;
  }

  /**
   * Cholesky's factor of ∇²F in a basis with two vectors tangent to the boundary. The largest part
   * then falls on one diagonal entry, and does not round the others away.
   */
  private boolean factorise() {
    Arrays.fill(basis, 0);
    basis[rising] = psi / psiGradient[rising];
    for (int b = 1; b < 3; b++) {
      int k = (rising + b) % 3;
      basis[3 * b + k] = 1;
      basis[3 * b + rising] = -psiGradient[k] / psiGradient[rising];
    }
    for (int a = 0; a < 3; a++) {
      for (int i = 0; i < 3; i++) {
        work[i] =
            mild(i, 0) * basis[3 * a]
                + mild(i, 1) * basis[3 * a + 1]
                + mild(i, 2) * basis[3 * a + 2];
      }
      for (int b = 0; b <= a; b++) {
        double entry = (a == 0 ? 1 : 0) + dot(basis, 3 * b, work);
        for (int k = 0; k < b; k++) {
          entry -= factor[3 * a + k] * factor[3 * b + k];
        }
        factor[3 * a + b] = a == b ? Math.sqrt(entry) : entry / factor[4 * b];
      }
    }
    return factor[8] > 0;
  }

  static double dot(double[] a, int at, double[] b) {
    return a[at] * b[0] + a[at + 1] * b[1] + a[at + 2] * b[2];
  }

  /** out = (∇²F)⁻¹v. */
  final void solve(double[] v, double[] out) {
    double y0 = dot(basis, 0, v) / factor[0];
    double y1 = (dot(basis, 3, v) - factor[3] * y0) / factor[4];
    double y2 = (dot(basis, 6, v) - factor[6] * y0 - factor[7] * y1) / (factor[8] * factor[8]);
    y1 = (y1 - factor[7] * y2) / factor[4];
    y0 = (y0 - factor[3] * y1 - factor[6] * y2) / factor[0];
    for (int k = 0; k < 3; k++) {
      out[k] = y0 * basis[k] + y1 * basis[3 + k] + y2 * basis[6 + k];
    }
  }

  /** out = ∇³F[u, v]. */
  final void third(double[] u, double[] v, double[] out) {
    psiThird(u, v, out);
    double alongU = dot(psiGradient, 0, u) / psi;
    double alongV = dot(psiGradient, 0, v) / psi;
    double curved = 0;
    for (int k = 0; k < 3; k++) {
      curved += u[k] * dot(psiHessian, 3 * k, v) / psi;
    }
    for (int k = 0; k < 3; k++) {
      double bent = dot(psiHessian, 3 * k, u) * alongV + dot(psiHessian, 3 * k, v) * alongU;
      out[k] = (psiGradient[k] * (curved - 2 * alongU * alongV) + bent - out[k]) / psi;
      out[k] -= logWeights[k] == 0 ? 0 : 2 * logWeights[k] * u[k] * v[k] / (z[k] * z[k] * z[k]);
    }
  }
}
