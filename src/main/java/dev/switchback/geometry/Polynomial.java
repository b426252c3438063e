package dev.switchback.geometry;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;
import dev.switchback.linalg.Vectors;

/**
 * d = Σ a_i·‖x‖^(i+2)/(i+2), for a ≥ 0 and not all 0. With s(v) = Σ a_i·v^i it has ∇d(x) = s(‖x‖)·x
 * and V(y,x) ≥ ½·s(‖x‖)·‖y − x‖² (Lu, 2019).
 */
public record Polynomial(Domain domain, double[] coefficients) implements Reference {

  /** The polynomial for which a function of this growth has M = 1. */
  public static Polynomial fitting(Domain domain, Growth growth) {
    double alpha = growth.equals(Growth.ZERO) ? 1 : growth.constant();
    double beta = growth.linear();
    return new Polynomial(domain, new double[] {alpha * alpha, 2 * alpha * beta, beta * beta});
  }

  @Override
  public Norm norm() {
    return Norm.EUCLIDEAN;
  }

  @Override
  public Mirror mirror(double[] start) {
    return new PolynomialMirror(this, start);
  }

  @Override
  public double lipschitz(Growth growth, double exponent) {
    double plain = growth.within(Extent.farthest(domain, new double[domain.dimension()], null));
    double diameter = 2 * Extent.farthest(domain, minimiser(), null);
    double fromFirst = Extent.modulus(plain, coefficients[0], diameter, exponent);
    if (exponent != 2) {
      // The term ‖x‖^p/p alone has V ≥ 2^(2−p)·‖y − x‖^p/p.
      double own = exponent > 2 && exponent == Math.rint(exponent) ? at((int) exponent - 2) : 0;
      double fromOwn = ratio(plain * Math.pow(2, 1 - 2 / exponent), Math.pow(own, 1 / exponent));
      return Math.min(fromFirst, fromOwn);
    }
    double alpha = growth.constant();
    double beta = growth.linear();
    double first = ratio(alpha * alpha, at(0));
    double last = ratio(beta * beta, at(2));
    double middle = beta == 0 ? 0 : ratio(2 * alpha * beta, at(1));
    // Without a middle coefficient, Cauchy and Schwarz still bound (α + β·v)² by the outer two.
    double squared = at(1) > 0 ? Math.max(middle, Math.max(first, last)) : first + last;
    return Double.isFinite(squared) ? Math.sqrt(squared) : fromFirst;
  }

  private static double ratio(double need, double coefficient) {
    return need == 0 ? 0 : need / coefficient;
  }

  private double at(int power) {
    return power < coefficients.length ? coefficients[power] : 0;
  }

  @Override
  public double largestDivergence(Domain set, double[] from) {
    if (!set.bounded()) {
      return Double.POSITIVE_INFINITY;
    }
    double length = Vectors.norm(from);
    double outermost = Extent.farthest(set, new double[from.length], null);
    double distance = Extent.farthest(set, from, null);
    // The radial part of V is convex in ‖y‖², so it is largest at an end of the range.
    double squares = distance * distance;
    double inward = divergence(length, 0, length, squares);
    double byParts = Math.max(inward, divergence(length, outermost, outermost - length, squares));
    return Math.min(byParts, outward(length, distance));
  }

  @Override
  public double radius(double divergence, double[] from) {
    double length = Vectors.norm(from);
    return Root.find(r -> Root.relativeExcess(outward(length, r), divergence), 0, 1e150);
  }

  /** V for a move straight away from the origin, which is the largest for its distance. */
  private double outward(double length, double distance) {
    return divergence(length, length + distance, distance, distance * distance);
  }

  /** s(v). */
  double curvature(double radius) {
    double sum = 0;
    for (int i = coefficients.length - 1; i >= 0; i--) {
      sum = sum == 0 ? coefficients[i] : sum * radius + coefficients[i];
    }
    return sum;
  }

  /**
   * V(y,x) as a sum of positive terms, from u = ‖x‖, v = ‖y‖, v − u and ‖y − x‖²: ½·s(u)·‖y − x‖² +
   * (v − u)²·Σ a_i/(i+2)·(i·u^i/2 + Σ_{k&lt;i} (k+1)·u^k·v^(i−k)).
   */
  double divergence(double from, double to, double rise, double squares) {
    double radial = 0;
    double mixed = 0;
    double power = 1;
    for (int i = 1; i < coefficients.length; i++) {
      mixed = (mixed + i * power) * to;
      power *= from;
      radial += coefficients[i] == 0 ? 0 : coefficients[i] * (mixed + i * power / 2) / (i + 2);
    }
    return curvature(from) * squares / 2 + rise * rise * radial;
  }
}
