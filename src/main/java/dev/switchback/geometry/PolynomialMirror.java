package dev.switchback.geometry;

import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The step for d = Σ a_i·‖x‖^(i+2)/(i+2). As ∇d(y) = s(‖y‖)·y, it is the Euclidean step with
 * curvature s(v), at the one v that equals the length of the result.
 */
final class PolynomialMirror extends Mirror {
  /** Keeps the curvature positive at the origin when a₀ = 0. */
  private static final double LEAST_CURVATURE = 1e-200;

  private final Polynomial reference;
  private final Prox prox;
  private final DoubleUnaryOperator mismatch = this::mismatchAt;
  private double stepSize;
  private @Nullable SimplePart part;

  PolynomialMirror(Polynomial reference, double[] start) {
    super(start);
    this.reference = reference;
    prox = new Prox(reference.domain());
  }

  @Override
  double solve(double h, double[] slope, @Nullable SimplePart simple) {
    stepSize = h;
    part = simple;
    double from = Vectors.norm(point);
    double curvature = reference.curvature(from);
    for (int j = 0; j < move.length; j++) {
      move[j] = curvature * point[j] - h * slope[j];
    }
    // The length falls as the curvature rises, so a guess and its length bracket the root.
    double guess = curvature > LEAST_CURVATURE ? from : 1;
    double length = lengthAt(guess);
    if (Double.isNaN(length)) {
      return length;
    }
    double to = lengthAt(Root.find(mismatch, Math.min(guess, length), Math.max(guess, length)));
    double squares = measureMove(slope);
    double rise = squares == 0 ? 0 : (2 * Vectors.dot(point, move) + squares) / (from + to);
    return reference.divergence(from, to, rise, squares);
  }

  private double mismatchAt(double radius) {
    return Root.relativeExcess(radius, lengthAt(radius));
  }

  private double lengthAt(double radius) {
    double curvature = Math.max(LEAST_CURVATURE, reference.curvature(radius));
    prox.solve(Math.min(curvature, 1e300), null, move, stepSize, part, proposal);
    return Vectors.norm(proposal);
  }
}
