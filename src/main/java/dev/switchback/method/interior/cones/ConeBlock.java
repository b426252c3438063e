package dev.switchback.method.interior.cones;

import dev.switchback.method.conic.Triplets;
import java.util.List;

/**
 * Consecutive rows with cones of one kind. A step obeys Δs + H·Δz = −shift, where H is the block's
 * scaling. Methods touch only the block's own rows of the vectors that they are given.
 */
public interface ConeBlock {
  /** The barrier parameter: at a central point, ⟨s,z⟩ is μ times this. */
  int degree();

  /** The semidefinite blocks in it, whose H is too large to declare. */
  default List<SemidefiniteBlock> matrices() {
    return List.of();
  }

  /** Whether the cones are self-scaled, so that any interior point is a fair start. */
  default boolean symmetric() {
    return true;
  }

  /** Writes the point where s = z and μ = 1. */
  void centre(Pair point);

  /** The least eigenvalue of any of the cones' vectors. It is +∞ unless they are symmetric. */
  default double margin(double[] vector) {
    return Double.POSITIVE_INFINITY;
  }

  /** Computes H at an interior point. Returns false if rounding has put the point outside. */
  boolean scale(Pair point, double mu);

  /** out = H·z. */
  void multiply(double[] z, double[] out);

  /**
   * Adds −H's entries off the diagonal, and returns the signs of the unknowns that it appends.
   *
   * @param firstRow the unknown of the program's row 0
   * @param firstExtra the first unknown that is free for this block
   */
  default byte[] declare(Triplets entries, int firstRow, int firstExtra) {
    return new byte[0];
  }

  /** Writes −H: the diagonal by unknown, and the entries that were declared. */
  void write(double[] diagonal, int firstRow, double[] entries);

  /** The shift that aims at the given μ, with the second-order term of the predictor's step. */
  void correct(Pair point, Pair predictor, double target, double[] shift);

  /**
   * Gondzio's corrector: adds to the shift what would bring the products after a step of the given
   * length back near the target.
   */
  default void recentre(Pair point, Pair step, double length, double target, double[] shift) {}

  /** The longest step, up to the given length, that stays inside the cones. */
  double stepLength(Pair point, Pair step, double most);
}
