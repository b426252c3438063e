package dev.switchback.geometry;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;
import dev.switchback.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** d = ½·Σ s_j·x_j², where the scales s are positive, and 1 if absent. */
public record Euclidean(Domain domain, double @Nullable [] scales) implements Reference {

  @Override
  public Norm norm() {
    return scales == null ? Norm.EUCLIDEAN : Norm.scaled(scales);
  }

  @Override
  public double[] minimiser() {
    double[] minimiser = new double[domain.dimension()];
    new Prox(domain).solve(1, scales, new double[minimiser.length], 0, null, minimiser);
    return minimiser;
  }

  @Override
  public Mirror mirror(double[] start) {
    return new EuclideanMirror(domain, scales, start);
  }

  @Override
  public double lipschitz(Growth growth, double exponent) {
    double plain = growth.within(Extent.farthest(domain, new double[domain.dimension()], scales));
    return Extent.modulus(plain, 1, 2 * Extent.farthest(domain, minimiser(), scales), exponent);
  }

  @Override
  public double largestDivergence(Domain set, double[] from) {
    double distance = Extent.farthest(set, from, scales);
    return distance * distance / 2;
  }

  @Override
  public double radius(double divergence, double[] from) {
    return Math.sqrt(2 * divergence / (scales == null ? 1 : Vectors.maxAbs(scales)));
  }
}
