package dev.switchback.method.interior;

import java.util.List;

/**
 * The choices that a run of the conic method makes. One that stalls is followed by the next.
 *
 * @param gram whether a tall sum of squares becomes AᵀA, which squares its condition number
 * @param leastSquaresStart whether to start from Mehrotra's point, or else from the cones' centres
 * @param regularisation on the diagonal of the scaled KKT matrix. It acts as a proximal term, so it
 *     slows the steps but does not bias the answer
 */
record Attempt(boolean gram, boolean leastSquaresStart, double regularisation) {
  static final List<Attempt> ALL =
      List.of(new Attempt(true, true, 1e-9), new Attempt(false, false, 1e-11));
}
