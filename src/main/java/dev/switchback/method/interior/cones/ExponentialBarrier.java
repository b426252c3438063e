package dev.switchback.method.interior.cones;

/** For the exponential cone: ψ = z₁ − z₂ + z₂·log(−z₂/z₀), and β = (1, 0, 1). */
final class ExponentialBarrier extends DualBarrier {
  ExponentialBarrier() {
    super(new double[] {1, 0, 1}, 1);
  }

  @Override
  double[] centre() {
    return new double[] {1.258967884768947, 0.556409619469370, -1.051383945322714};
  }

  @Override
  boolean primalInside(double s0, double s1, double s2) {
    return s0 > 0 && s1 > 0 && s1 * Math.log(s0 / s1) > s2;
  }

  @Override
  boolean dualInside(double z0, double z1, double z2) {
    return z0 > 0 && z2 < 0 && z1 - z2 + z2 * Math.log(-z2 / z0) > 0;
  }

  @Override
  void differentiate() {
    double log = Math.log(-z[2] / z[0]);
    psi = z[1] - z[2] + z[2] * log;
    psiGradient[0] = -z[2] / z[0];
    psiGradient[1] = 1;
    psiGradient[2] = log;
    psiHessian[0] = z[2] / (z[0] * z[0]);
    psiHessian[2] = -1 / z[0];
    psiHessian[6] = psiHessian[2];
    psiHessian[8] = 1 / z[2];
  }

  @Override
  void psiThird(double[] u, double[] v, double[] out) {
    double square = z[0] * z[0];
    out[0] = (u[0] * v[2] + u[2] * v[0] - 2 * z[2] / z[0] * u[0] * v[0]) / square;
    out[1] = 0;
    out[2] = u[0] * v[0] / square - u[2] * v[2] / (z[2] * z[2]);
  }

  /** With w = −1/(z₂·s₁), the equations come down to w + log(1 + w) = log(s₀/s₁) − s₂/s₁. */
  @Override
  void conjugatePoint(double[] s, double[] out) {
    double log = Math.log(s[0] / s[1]);
    double t = log - s[2] / s[1];
    // The left side is concave, so Newton's steps rise to the root from below.
    double w = t / 2;
    double step = w;
    for (int k = 0; k < 50 && step > 1e-8 * w; k++) {
      step = (t - w - Math.log1p(w)) * (1 + w) / (2 + w);
      w += step;
    }
    out[0] = (1 + 1 / w) / s[0];
    out[2] = -1 / (w * s[1]);
    out[1] = 1 / s[1] + out[2] * (1 + t - w - log);
  }
}
