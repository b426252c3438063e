package dev.switchback.geometry;

import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The step for d = ½·Σ s_j·x_j². */
final class EuclideanMirror extends Mirror {
  private final Domain domain;
  private final double @Nullable [] scales;
  private final Prox prox;
  private double contraction;

  EuclideanMirror(Domain domain, double @Nullable [] scales, double[] start) {
    super(start);
    this.domain = domain;
    this.scales = scales;
    prox = new Prox(domain);
  }

  @Override
  double solve(double h, double[] slope, @Nullable SimplePart simple) {
    if (scales == null && simple == null) {
      for (int j = 0; j < move.length; j++) {
        proposal[j] = point[j] - h * slope[j];
      }
      contraction = project();
    } else {
      for (int j = 0; j < move.length; j++) {
        move[j] = (scales == null ? point[j] : scales[j] * point[j]) - h * slope[j];
      }
      prox.solve(1, scales, move, h, simple, proposal);
      contraction = Double.NaN;
    }
    double plain = measureMove(slope);
    if (scales == null) {
      return plain / 2;
    }
    double squares = 0;
    for (int j = 0; j < move.length; j++) {
      squares += scales[j] * move[j] * move[j];
    }
    return squares / 2;
  }

  private double project() {
    if (domain instanceof Ball ball) {
      return ball.contract(proposal, move);
    }
    Vectors.copy(proposal, move);
    domain.project(proposal);
    return Arrays.equals(proposal, move) ? 1 : Double.NaN;
  }

  @Override
  public double contraction() {
    return contraction;
  }
}
