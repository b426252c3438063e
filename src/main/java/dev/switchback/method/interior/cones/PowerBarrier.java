package dev.switchback.method.interior.cones;

/** For the power cone: ψ = φ − z₂², φ = (z₀/α)^2α·(z₁/(1 − α))^(2 − 2α), and β = (1 − α, α, 0). */
final class PowerBarrier extends DualBarrier {
  private final double alpha;
  private double phi;

  /** The gradient of log φ. */
  private final double[] rates = new double[2];

  PowerBarrier(double alpha) {
    super(new double[] {1 - alpha, alpha, 0}, alpha >= 0.5 ? 0 : 1);
    this.alpha = alpha;
  }

  @Override
  double[] centre() {
    return new double[] {Math.sqrt(1 + alpha), Math.sqrt(2 - alpha), 0};
  }

  /** x^α·y^(1 − α). */
  private double mean(double x, double y) {
    return y * Math.pow(x / y, alpha);
  }

  @Override
  boolean primalInside(double s0, double s1, double s2) {
    return s0 > 0 && s1 > 0 && mean(s0, s1) > Math.abs(s2);
  }

  @Override
  boolean dualInside(double z0, double z1, double z2) {
    return primalInside(z0 / alpha, z1 / (1 - alpha), z2);
  }

  @Override
  void differentiate() {
    double root = mean(z[0] / alpha, z[1] / (1 - alpha));
    phi = root * root;
    psi = (root - z[2]) * (root + z[2]);
    rates[0] = 2 * alpha / z[0];
    rates[1] = 2 * (1 - alpha) / z[1];
    for (int i = 0; i < 2; i++) {
      psiGradient[i] = phi * rates[i];
      for (int j = 0; j < 2; j++) {
        psiHessian[3 * i + j] = phi * rates[i] * (rates[j] - (i == j ? 1 / z[i] : 0));
      }
    }
    psiGradient[2] = -2 * z[2];
    psiHessian[8] = -2;
  }

  @Override
  void psiThird(double[] u, double[] v, double[] out) {
    double alongU = rates[0] * u[0] + rates[1] * u[1];
    double alongV = rates[0] * v[0] + rates[1] * v[1];
    double both = alongU * alongV - rates[0] * u[0] * v[0] / z[0] - rates[1] * u[1] * v[1] / z[1];
    for (int k = 0; k < 2; k++) {
      double own = (2 * u[k] * v[k] / z[k] - alongV * u[k] - alongU * v[k]) / z[k];
      out[k] = phi * rates[k] * (both + own);
    }
    out[2] = 0;
  }

  /**
   * With u = −1/(z₂·s₂), the equations come down to 2α·log(1 + a·u) + 2(1 − α)·log(1 + b·u) − log(1
   * + 2u) = 2·log(s₀^α·s₁^(1 − α)/|s₂|). Newton's steps act on log u.
   */
  @Override
  void conjugatePoint(double[] s, double[] out) {
    double a = (1 + alpha) / alpha;
    double b = (2 - alpha) / (1 - alpha);
    double t = 2 * Math.log(mean(s[0], s[1]) / Math.abs(s[2]));
    double u = Math.expm1(t) / 4;
    double step = 1;
    for (int k = 0; k < 50 && Math.abs(step) > 1e-8 && u < 1e100; k++) {
      double value =
          2 * alpha * Math.log1p(a * u) + 2 * (1 - alpha) * Math.log1p(b * u) - Math.log1p(2 * u);
      double rate =
          2 * u * ((1 + alpha) / (1 + a * u) + (2 - alpha) / (1 + b * u) - 1 / (1 + 2 * u));
      step = (t - value) / rate;
      u *= Math.exp(step);
    }
    out[0] = (1 + alpha + alpha / u) / s[0];
    out[1] = (2 - alpha + (1 - alpha) / u) / s[1];
    out[2] = s[2] == 0 ? 0 : -1 / (u * s[2]);
  }
}
