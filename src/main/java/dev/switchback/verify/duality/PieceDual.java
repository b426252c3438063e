package dev.switchback.verify.duality;

import java.util.List;

/**
 * Multipliers for one piece of a function. They include every weight on the piece: its own, and
 * that of the objective, constraint or branch that it is in. Any numbers are safe to give, as they
 * are moved into their dual set before use.
 *
 * @param rows one for each residual of a row term or a norm; for a softmax, one for each score,
 *     class after class; for distances, a vector for each point; for a quadratic, the point of its
 *     tangent. Empty for the tangent at the anchor
 * @param shares under a max, CVaR or log-sum-exp, the weight of each row or branch
 * @param branches for a maximum, the multipliers of each branch's pieces
 */
public record PieceDual(double[] rows, double[] shares, List<List<PieceDual>> branches) {
  /** Stands for the piece's tangent at the anchor. */
  public static final PieceDual TANGENT = of(new double[0]);

  public static PieceDual of(double[] rows) {
    return new PieceDual(rows, new double[0], List.of());
  }
}
