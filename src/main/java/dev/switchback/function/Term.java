package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A convex function. A term keeps scratch space so that evaluating it allocates nothing, and so
 * serves one thread at a time. It does not own its matrices.
 */
public interface Term {

  double value(double[] x);

  /** Returns f(x), and adds factor·∇f(x) to {@code slope}. */
  double evaluate(double[] x, double factor, double[] slope);

  /**
   * Adds about the magnitudes that the last {@link #evaluate} summed into each entry of the slope,
   * if they may have cancelled. The rounding in a cut follows these, and not the slope itself.
   */
  default void addMagnitudes(double[] sizes) {}

  /** A bound on every subgradient, in the given norm. */
  Growth growth(Norm norm);

  /** A number that f never falls below, or −∞ if none is known. */
  default double floor() {
    return Double.NEGATIVE_INFINITY;
  }

  /** A radius such that f(x) ≤ level implies ‖x‖₂ ≤ radius, or +∞ if none is known. */
  default double reach(double level) {
    return Double.POSITIVE_INFINITY;
  }

  /** Adds factor times an unbiased estimate of ∇f(x), from {@code batchSize} rows a term. */
  default void sample(
      double[] x, int batchSize, RandomGenerator random, double factor, double[] slope) {
    evaluate(x, factor, slope);
  }

  /** A bound on everything that {@link #sample} can add. */
  default Growth sampleGrowth(Norm norm) {
    return growth(norm);
  }

  /**
   * Describes weight·f(x[over]) as a sum of pieces. A term that does not is an oracle, which only
   * the methods that need nothing but subgradients accept.
   */
  @Internal
  default void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(new Piece(weight, over, this, new Shape.Oracle()));
  }
}
