package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.kkt.KktVector;

/** A direction of the embedding, and the shifts of the complementarity equations that gave it. */
final class Step {
  final KktVector change;
  final Pair pair;
  final double[] shift;
  double tauShift;
  double tau;
  double kappa;

  /** How far (x, s) and z can go. They differ only in a linear program. */
  double primal;

  double dual;

  Step(ConicProgram program) {
    change = KktVector.zeros(program);
    pair = new Pair(new double[program.rows()], change.z());
    shift = new double[program.rows()];
  }

  /** How far both can go. */
  double length() {
    return Math.min(primal, dual);
  }

  double merit() {
    return merit(primal, dual);
  }

  /** The harmonic mean, as the shorter length holds the gap up. */
  static double merit(double primal, double dual) {
    return primal == dual ? primal : 2 * primal * dual / (primal + dual);
  }

  /** The share of the point's gap that it would leave, as a predictor. */
  double gapLeft(Pair point) {
    double ofS = Math.min(1, primal);
    double ofZ = Math.min(1, dual);
    if (ofS == ofZ) {
      return 1 - ofS;
    }
    double gain =
        ofS * Vectors.dot(pair.s(), point.z())
            + ofZ * Vectors.dot(point.s(), pair.z())
            + ofS * ofZ * Vectors.dot(pair.s(), pair.z());
    return Math.max(0, Math.min(1, 1 + gain / Vectors.dot(point.s(), point.z())));
  }

  /** Keeps only a share of its difference from another step. The lengths are left as they are. */
  void blend(Step base, double share) {
    blend(base.change.x(), share, change.x());
    blend(base.change.z(), share, change.z());
    blend(base.pair.s(), share, pair.s());
    blend(base.shift, share, shift);
    tauShift = blend(base.tauShift, share, tauShift);
    tau = blend(base.tau, share, tau);
    kappa = blend(base.kappa, share, kappa);
  }

  private static void blend(double[] base, double share, double[] own) {
    for (int i = 0; i < own.length; i++) {
      own[i] = blend(base[i], share, own[i]);
    }
  }

  static double blend(double base, double share, double own) {
    return base + share * (own - base);
  }
}
