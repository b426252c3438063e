package dev.switchback.method.splitting;

import dev.switchback.cone.PowerCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.cone.TriangleCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Eigen;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/** Replaces the vector that starts at a position by its nearest point in a cone. */
@FunctionalInterface
interface Projection {
  void apply(double[] v, int at);

  static Projection onto(Cone cone) {
    return cone.accept(new Projections());
  }

  /**
   * The least point of ½·‖S − V‖² − weight·log det S over S ⪰ 0, for a triangle V. Each eigenvalue
   * becomes (λ + √(λ² + 4·weight))/2, which is max(λ, 0) for a weight of 0.
   */
  static void ontoMatrices(int n, double weight, double[] v, int at) {
    double[] square = new double[n * n];
    Symmetric.unpack(n, v, at, square);
    Eigen eigen = Eigen.of(n, square);
    double[] values = eigen.values().clone();
    for (int k = 0; k < n; k++) {
      double root = Math.sqrt(values[k] * values[k] + 4 * weight);
      values[k] = values[k] >= 0 ? (values[k] + root) / 2 : 2 * weight / (root - values[k]);
    }
    eigen.compose(values, square);
    Symmetric.pack(n, square, v, at);
  }

  /** The projection for each cone. */
  final class Projections implements Cone.Visitor<Projection> {
    /** Enough halvings for any bracket that a double's exponential can tell apart. */
    private static final int HALVINGS = 100;

    @Override
    public Projection zero() {
      return (v, at) -> v[at] = 0;
    }

    @Override
    public Projection nonNegative() {
      return (v, at) -> v[at] = Math.max(0, v[at]);
    }

    @Override
    public Projection secondOrder(SecondOrderCone cone) {
      return (v, at) -> {
        double tail = Vectors.norm(Arrays.copyOfRange(v, at + 1, at + cone.size()));
        if (tail > v[at]) {
          v[at] = Math.max(0, (v[at] + tail) / 2);
          for (int k = at + 1; k < at + cone.size(); k++) {
            v[k] *= v[at] == 0 ? 0 : v[at] / tail;
          }
        }
      };
    }

    /** A reflection of the first two entries maps it to the second-order cone, and back. */
    @Override
    public Projection rotated(RotatedCone cone) {
      Projection plain = secondOrder(new SecondOrderCone(cone.size()));
      return (v, at) -> {
        reflect(v, at);
        plain.apply(v, at);
        reflect(v, at);
      };
    }

    private static void reflect(double[] v, int at) {
      double sum = v[at] + v[at + 1];
      v[at + 1] = (v[at] - v[at + 1]) / Symmetric.ROOT_2;
      v[at] = sum / Symmetric.ROOT_2;
    }

    @Override
    public Projection exponential() {
      return Projections::exponential;
    }

    /**
     * v = a·(e^ρ, 1, ρ) + b·(−e^−ρ, 1 − ρ, 1) for one ρ with a, b ≥ 0, and the first part is the
     * projection (Friberg, 2023).
     */
    private static void exponential(double[] v, int at) {
      double t = v[at];
      double s = v[at + 1];
      double r = v[at + 2];
      if (s > 0 && s * Math.exp(r / s) <= t) {
        return;
      } else if (r > 0 && r * Math.exp(s / r - 1) <= -t) {
        Arrays.fill(v, at, at + 3, 0);
        return;
      } else if (r <= 0 && s <= 0) {
        v[at] = Math.max(t, 0);
        v[at + 1] = 0;
        return;
      }
      DoublePredicate above =
          p ->
              ((p - 1) * r + s) * Math.exp(p - Math.abs(p))
                  > (r - p * s) * Math.exp(-p - Math.abs(p))
                      + (p * (p - 1) + 1) * t * Math.exp(-Math.abs(p));
      double low = r > 0 ? 1 - s / r : r / s - 1;
      double high = s > 0 ? r / s : low + 1;
      for (int k = 0;
          k < HALVINGS && (r <= 0 ? above.test(low) : s <= 0 && !above.test(high));
          k++) {
        low = r <= 0 ? 2 * low : low;
        high = r <= 0 ? high : 2 * high;
      }
      double rho = Math.sinh(bisect(asinh(low), asinh(high), u -> above.test(Math.sinh(u))));
      double scale = rho * (rho - 1) + 1;
      if (rho < 0) {
        v[at + 1] = ((rho - 1) * r + s) / scale;
        v[at] = v[at + 1] * Math.exp(rho);
        v[at + 2] = v[at + 1] * rho;
      } else {
        double b = (r - rho * s) / scale;
        v[at] = t + b * Math.exp(-rho);
        v[at + 1] = s - b * (1 - rho);
        v[at + 2] = r - b;
      }
    }

    /** Beyond 1e100, ρ no longer changes the answer. */
    private static double asinh(double value) {
      double size = Math.min(1e100, Math.abs(value));
      return Math.copySign(Math.log(size + Math.hypot(size, 1)), value);
    }

    /** The projection's |r₂| is the one r at which its bases' mean equals r (Hien, 2015). */
    @Override
    public Projection power(PowerCone cone) {
      double alpha = cone.alpha();
      return (v, at) -> {
        double size = Math.abs(v[at + 2]);
        DoublePredicate above =
            r ->
                Math.pow(base(v[at], alpha * r * (size - r)), alpha)
                        * Math.pow(base(v[at + 1], (1 - alpha) * r * (size - r)), 1 - alpha)
                    < r;
        double r = above.test(size) ? bisect(0, size, above) : size;
        v[at] = base(v[at], alpha * r * (size - r));
        v[at + 1] = base(v[at + 1], (1 - alpha) * r * (size - r));
        v[at + 2] = Math.copySign(r, v[at + 2]);
      };
    }

    /** The root x ≥ 0 of x·(x − start) = product. */
    private static double base(double start, double product) {
      double root = Math.sqrt(start * start + 4 * product);
      return start >= 0 ? (start + root) / 2 : 2 * product / (root - start);
    }

    private static double bisect(double from, double to, DoublePredicate above) {
      double low = from;
      double high = to;
      for (int k = 0; k < HALVINGS && high - low > Math.ulp(high); k++) {
        double middle = (low + high) / 2;
        if (above.test(middle)) {
          high = middle;
        } else {
          low = middle;
        }
      }
      return (low + high) / 2;
    }

    @Override
    public Projection semidefinite(SemidefiniteCone cone) {
      throw new IllegalArgumentException("a conic program holds a matrix as its triangle");
    }

    @Override
    public Projection triangle(TriangleCone cone) {
      return (v, at) -> ontoMatrices(cone.order(), 0, v, at);
    }
  }
}
