package dev.switchback.method.interior;

import java.util.List;

/**
 * The choices that a run of the conic method makes. One that stalls is followed by the next.
 *
 * @param gram whether a tall sum of squares becomes AᵀA, which squares its condition number
 * @param leastSquaresStart whether to start from Mehrotra's point, or else from the cones' centres
 * @param regularisation the first value on the diagonal of the scaled KKT matrix
 * @param margin how far inside each scaled inequality to stay. It gives a feasible point where a
 *     row needs more digits than the steps reach, to go with an earlier attempt's bound
 */
record Attempt(boolean gram, boolean leastSquaresStart, double regularisation, double margin) {
  static final List<Attempt> ALL =
      List.of(
          new Attempt(true, true, 1e-10, 0),
          new Attempt(true, true, 1e-10, 1e-9),
          new Attempt(false, false, 1e-8, 0));
}
