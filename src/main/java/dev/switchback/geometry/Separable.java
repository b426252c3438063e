package dev.switchback.geometry;

import dev.switchback.Internal;

/**
 * The minimum of linear·d + quadratic·d² + kink·(|c + d| − |c|) over the moves d of one variable.
 */
@Internal
public final class Separable {
  private Separable() {}

  /** The best move from c that stays between the bounds. It may be infinite. */
  public static double bestMove(
      double c, double lower, double upper, double linear, double quadratic, double kink) {
    // Without curvature the quotients are infinite or NaN, and the comparisons still choose well.
    double right = -(linear + kink) / (2 * quadratic);
    double left = -(linear - kink) / (2 * quadratic);
    double move = right > -c ? right : left < -c ? left : -c;
    return move < lower - c ? lower - c : move > upper - c ? upper - c : move;
  }

  /** The function's value at a move. */
  public static double change(double c, double move, double linear, double quadratic, double kink) {
    return (linear + quadratic * move) * move
        + (kink == 0 ? 0 : kink * (Math.abs(c + move) - Math.abs(c)));
  }

  /** The bounds that the domain puts on single variables. */
  public static Box bounds(Domain domain) {
    if (domain instanceof Box box) {
      return box;
    }
    Box free = Box.free(domain.dimension());
    return domain instanceof Simplex ? new Box(new double[domain.dimension()], free.upper()) : free;
  }
}
