package dev.switchback.function.spectral;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Eigen;
import dev.switchback.linalg.spectral.Lanczos;
import dev.switchback.linalg.spectral.Semidefinite;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** λ_max(R) = max ⟨U,R⟩ over U ⪰ 0 with a trace of 1. */
public record LargestEigenvalue(int order) implements SpectralFunction {
  @Override
  public int coneOrder() {
    return order;
  }

  @Override
  public double flops() {
    return Lanczos.flops(order);
  }

  @Override
  public double evaluate(double[] r, double @Nullable [] subgradient) {
    Eigen top = Lanczos.largest(order, Symmetric.part(order, r, 0));
    if (subgradient != null) {
      Symmetric.outer(top.vectors(), top.vectors(), subgradient);
    }
    return top.values()[0];
  }

  @Override
  public double minorant(double[] u, double weight) {
    Vectors.copy(Semidefinite.near(order, u, 0), u);
    double trace = Symmetric.trace(order, u, 0);
    if (trace > 0) {
      Vectors.scale(weight / trace, u);
    } else {
      Arrays.setAll(u, k -> k % (order + 1) == 0 ? weight / order : 0);
    }
    return 0;
  }
}
