package dev.switchback.geometry;

import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Minimises Σ ½·c_j·y_j² − t_j·y_j + l_j·|y_j| over a domain, for c &gt; 0 and l ≥ 0. */
final class Prox {
  private final Domain domain;
  private final double[] curvature;
  private final double[] kink;
  private final double[] offset;
  private final DoubleUnaryOperator room = this::roomInBall;
  private double[] target;
  private double[] out;

  Prox(Domain domain) {
    this.domain = domain;
    curvature = new double[domain.dimension()];
    kink = new double[domain.dimension()];
    offset = new double[domain instanceof Ball ? domain.dimension() : 0];
    target = offset;
    out = offset;
  }

  /** Solves for t = target, c = factor·scales + 2h·ridge and l = h·l1. */
  void solve(
      double factor,
      double @Nullable [] scales,
      double[] target,
      double h,
      @Nullable SimplePart simple,
      double[] out) {
    if (scales == null && simple == null) {
      for (int j = 0; j < out.length; j++) {
        out[j] = target[j] / factor;
      }
      domain.project(out);
      return;
    }
    this.target = target;
    this.out = out;
    double length = 0;
    for (int j = 0; j < out.length; j++) {
      curvature[j] = scales == null ? factor : factor * scales[j];
      curvature[j] += simple == null ? 0 : 2 * h * simple.ridge()[j];
      kink[j] = simple == null ? 0 : h * simple.l1()[j];
      out[j] = domain instanceof Simplex ? target[j] - kink[j] : shrink(target[j], kink[j]);
      length += Math.abs(out[j]) / curvature[j];
    }
    if (domain instanceof Simplex simplex) {
      WaterLevel.fill(out, curvature, simplex.total(), false);
    } else if (domain instanceof L1Ball ball && length > ball.radius()) {
      WaterLevel.fill(out, curvature, ball.radius(), true);
    } else if (domain instanceof Ball ball) {
      solveInBall(ball);
    } else {
      for (int j = 0; j < out.length; j++) {
        out[j] /= curvature[j];
      }
      domain.project(out);
    }
  }

  /** Adds ½·ν·‖y − center‖², with the least ν ≥ 0 that brings y into the ball. */
  private void solveInBall(Ball ball) {
    for (int j = 0; j < out.length; j++) {
      offset[j] = Math.abs(curvature[j] * ball.center()[j] - target[j]) + kink[j];
    }
    double enough = Vectors.norm(offset) / ball.radius();
    if (Double.isFinite(enough)) {
      roomInBall(Root.find(room, 0, enough));
    }
    ball.project(out);
  }

  /** radius/‖y(ν) − center‖ − 1, which is nearly linear in ν. */
  private double roomInBall(double multiplier) {
    Ball ball = (Ball) domain;
    double[] center = ball.center();
    for (int j = 0; j < out.length; j++) {
      out[j] = shrink(target[j] + multiplier * center[j], kink[j]) / (curvature[j] + multiplier);
      offset[j] = out[j] - center[j];
    }
    return ball.radius() / Vectors.norm(offset) - 1;
  }

  /** Moves a value towards zero by the given amount, but not past it. */
  static double shrink(double value, double amount) {
    return Math.abs(value) <= amount ? 0 : value - Math.copySign(amount, value);
  }
}
