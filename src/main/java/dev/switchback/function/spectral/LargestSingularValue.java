package dev.switchback.function.spectral;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Lanczos;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** σ_max(R) = max ⟨U,R⟩ over the U whose singular values add up to at most 1. */
public record LargestSingularValue(int rows, int columns) implements SpectralFunction {
  @Override
  public int coneOrder() {
    return rows + columns;
  }

  @Override
  public double flops() {
    int side = Math.min(rows, columns);
    return (double) rows * columns * side + Lanczos.flops(side);
  }

  /** By the Gram matrix of the shorter side. Read by columns, the entries are those of Rᵀ. */
  @Override
  public double evaluate(double[] r, double @Nullable [] subgradient) {
    double size = Vectors.maxAbs(r);
    if (!(size > 0 && Double.isFinite(size))) {
      if (subgradient != null) {
        Arrays.fill(subgradient, 0);
      }
      return size;
    }
    double[] scaled = Arrays.stream(r).map(entry -> entry / size).toArray();
    boolean wide = rows < columns;
    int side = Math.min(rows, columns);
    double[] gram = new double[side * side];
    Lapack.gram(wide, side, Math.max(rows, columns), scaled, gram);
    double[] shorter = Lanczos.largest(side, gram).vectors();
    double[] longer = new double[Math.max(rows, columns)];
    Lapack.multiply(!wide, longer.length, 1, side, scaled, shorter, longer);
    double value = Vectors.norm(longer);
    if (subgradient != null) {
      Vectors.scale(1 / value, longer);
      Symmetric.outer(wide ? shorter : longer, wide ? longer : shorter, subgradient);
    }
    return size * value;
  }

  @Override
  public double floor() {
    return 0;
  }

  /** Each singular value is off by a few roundings of the largest. */
  @Override
  public double minorant(double[] u, double weight) {
    double[] values = Lapack.singularValues(columns, rows, u);
    double nuclear = Vectors.sum(values) + 2 * values.length * Math.ulp(values[0]);
    if (!(nuclear <= weight)) {
      Vectors.scale(weight / nuclear, u);
    }
    return 0;
  }
}
