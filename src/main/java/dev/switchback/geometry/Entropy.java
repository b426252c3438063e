package dev.switchback.geometry;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/** d = Σ x_j·log x_j on a simplex of total t, where V(y,x) ≥ ‖y − x‖₁²/(2t). */
public record Entropy(Simplex domain) implements Reference {
  /** The share of the uniform point that is mixed into a start with zeros. */
  private static final double MIXTURE = 1e-3;

  @Override
  public Norm norm() {
    return Norm.ONE_INFINITY;
  }

  @Override
  public double[] admit(double[] x) {
    double[] inside = Reference.super.admit(x);
    // The projection moves a zero by rounding, so the test is on x as well.
    if (Math.min(domain.minimum(x), domain.minimum(inside)) > 0 || Vectors.maxAbs(x) == 0) {
      return inside;
    }
    double uniform = domain.total() / inside.length;
    return Arrays.stream(inside).map(entry -> entry + MIXTURE * (uniform - entry)).toArray();
  }

  @Override
  public Mirror mirror(double[] start) {
    return new EntropyMirror(domain.total(), start);
  }

  @Override
  public double lipschitz(Growth growth, double exponent) {
    double total = domain.total();
    return Extent.modulus(growth.within(total), 1 / total, 2 * total, exponent);
  }

  @Override
  public double largestDivergence(Domain set, double[] from) {
    double least = Arrays.stream(from).min().orElseThrow();
    return domain.total() * Math.max(0, Math.log(domain.total()) - Math.log(least));
  }

  /** V(y,x) ≤ Σ (y_j − x_j)²/x_j. */
  @Override
  public double radius(double divergence, double[] from) {
    return Math.sqrt(divergence * Arrays.stream(from).min().orElseThrow());
  }
}
