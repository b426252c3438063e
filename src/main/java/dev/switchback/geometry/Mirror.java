package dev.switchback.geometry;

import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A point x of the domain that moves by mirror steps, x⁺ = argmin h·ψ(y) + V(y,x), for the model
 * ψ(y) = ⟨slope, y − x⟩ + r(y) − r(x). A step is proposed, and may then be accepted. Neither
 * allocates.
 */
public abstract sealed class Mirror permits EuclideanMirror, EntropyMirror, PolynomialMirror {
  double[] point;
  double[] proposal;

  /** x⁺ − x. */
  final double[] move;

  /** ⟨slope, x⁺ − x⟩. */
  double along;

  private double divergence;

  Mirror(double[] start) {
    point = start.clone();
    proposal = new double[start.length];
    move = new double[start.length];
  }

  /** x. The array is reused after the next accepted step. */
  public final double[] point() {
    return point;
  }

  /** x⁺. */
  public final double[] proposal() {
    return proposal;
  }

  /** V(x⁺,x). */
  public final double divergence() {
    return divergence;
  }

  /** Finds x⁺ and returns the step cost −h·ψ(x⁺) − V(x⁺,x), which is not finite on overflow. */
  public final double propose(double h, double[] slope, @Nullable SimplePart simple) {
    divergence = solve(h, slope, simple);
    double model = along;
    for (int j = 0; simple != null && j < move.length; j++) {
      model += change(simple, j);
    }
    return -h * model - divergence;
  }

  /** The summed sizes of the terms of that cost, to which its rounding is relative. */
  public final double costMagnitude(double h, double[] slope, @Nullable SimplePart simple) {
    double size = 0;
    for (int j = 0; j < move.length; j++) {
      size += Math.abs(slope[j] * move[j]) + (simple == null ? 0 : Math.abs(change(simple, j)));
    }
    return h * size + divergence;
  }

  /** Entry j of r(x⁺) − r(x), without cancellation. */
  private double change(SimplePart simple, int j) {
    double from = point[j];
    double to = proposal[j];
    double growth = from >= 0 && to >= 0 ? move[j] : Math.abs(to) - Math.abs(from);
    return simple.l1()[j] * growth + simple.ridge()[j] * move[j] * (from + to);
  }

  /** Writes the proposal, the move and {@link #along}, and returns V(x⁺,x). */
  abstract double solve(double h, double[] slope, @Nullable SimplePart simple);

  /** Writes the move and {@link #along}, and returns ‖move‖². The two sums share one pass. */
  final double measureMove(double[] slope) {
    Vectors.subtract(proposal, point, move);
    double evenSquares = 0;
    double oddSquares = 0;
    double even = 0;
    double odd = 0;
    int j = 0;
    for (; j < move.length - 1; j += 2) {
      evenSquares += move[j] * move[j];
      oddSquares += move[j + 1] * move[j + 1];
      even += slope[j] * move[j];
      odd += slope[j + 1] * move[j + 1];
    }
    if (j < move.length) {
      evenSquares += move[j] * move[j];
      even += slope[j] * move[j];
    }
    along = even + odd;
    return evenSquares + oddSquares;
  }

  /** Moves to the proposal. */
  public void accept() {
    double[] old = point;
    point = proposal;
    proposal = old;
  }

  /**
   * The σ with x⁺ − c = σ·(x − h·slope − c), where c is the centre of a ball domain and otherwise
   * 0. It is NaN if the proposal is not known to have that form.
   */
  public double contraction() {
    return Double.NaN;
  }

  /** The arrays that hold the position. Filling them from an earlier copy returns to it. */
  public List<double[]> state() {
    return List.of(point);
  }
}
