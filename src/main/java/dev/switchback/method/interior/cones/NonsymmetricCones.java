package dev.switchback.method.interior.cones;

import dev.switchback.method.conic.Triplets;

/**
 * Exponential or power cones, with the scaling and the corrector of Dahl and Andersen (2022). H
 * maps z to s, and the shadow of s to the shadow of z, where a shadow is minus the gradient of the
 * barrier.
 */
final class NonsymmetricCones implements ConeBlock {
  /** A step that leaves a cone is shortened by growing shares, as it is usually nearly right. */
  private static final double FIRST_CUT = 0.02;

  private static final double LARGEST_CUT = 0.2;
  private static final double SHORTEST = 1e-9;

  /** Nearer to the central path than this, the two conditions on H are the same up to rounding. */
  private static final double CENTRAL = 1e-7;

  private final int from;
  private final int to;
  private final DualBarrier barrier;

  /** H, nine numbers a cone. */
  private final double[] scalings;

  private final double[] u = new double[3];
  private final double[] v = new double[3];
  private final double[] w = new double[3];
  private int firstEntry;

  NonsymmetricCones(int from, int to, DualBarrier barrier) {
    this.from = from;
    this.to = to;
    this.barrier = barrier;
    scalings = new double[3 * (to - from)];
  }

  @Override
  public int degree() {
    return to - from;
  }

  @Override
  public boolean symmetric() {
    return false;
  }

  @Override
  public void centre(Pair point) {
    double[] centre = barrier.centre();
    for (int at = from; at < to; at += 3) {
      System.arraycopy(centre, 0, point.s(), at, 3);
      System.arraycopy(centre, 0, point.z(), at, 3);
    }
  }

  @Override
  public boolean scale(Pair point, double mu) {
    for (int at = from; at < to; at += 3) {
      if (!barrier.moveTo(point.z(), at)) {
        return false;
      }
      System.arraycopy(point.s(), at, u, 0, 3);
      scaleOne(u, 3 * (at - from));
    }
    return true;
  }

  /** H = ssᵀ/⟨s,z⟩ + δs·δsᵀ/⟨δs,δz⟩ + t·aaᵀ, where δ is the offset from μ times the shadow. */
  private void scaleOne(double[] s, int at) {
    double[] z = barrier.z;
    double product = DualBarrier.dot(s, 0, z);
    double mu = product / 3;
    barrier.conjugatePoint(s, v);
    double offsets = 0;
    for (int k = 0; k < 3; k++) {
      v[k] = z[k] - mu * v[k];
      offsets += v[k] * (s[k] - mu * barrier.shadow(k));
    }
    for (int k = 0; k < 3; k++) {
      w[k] = z[(k + 1) % 3] * v[(k + 2) % 3] - z[(k + 2) % 3] * v[(k + 1) % 3];
    }
    barrier.solve(w, v);
    double along = mu / DualBarrier.dot(w, 0, v);
    boolean secant = offsets > CENTRAL * product && along > 0 && along < Double.POSITIVE_INFINITY;
    for (int k = 0; k < 3; k++) {
      v[k] = s[k] - mu * barrier.shadow(k);
    }
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        scalings[at + 3 * i + j] =
            secant
                ? s[i] * s[j] / product + v[i] * v[j] / offsets + along * w[i] * w[j]
                : mu * barrier.hessian(i, j);
      }
    }
  }

  @Override
  public void multiply(double[] z, double[] out) {
    for (int at = from; at < to; at += 3) {
      System.arraycopy(z, at, u, 0, 3);
      for (int i = 0; i < 3; i++) {
        out[at + i] = DualBarrier.dot(scalings, 3 * (at - from + i), u);
      }
    }
  }

  @Override
  public byte[] declare(Triplets entries, int firstRow, int firstExtra) {
    firstEntry = entries.size();
    for (int i = 0; i < to - from; i++) {
      entries.add(firstRow + from + i, firstRow + from + i / 3 * 3 + (i + 1) % 3, 0);
    }
    return new byte[0];
  }

  @Override
  public void write(double[] diagonal, int firstRow, double[] entries) {
    for (int i = 0; i < to - from; i++) {
      diagonal[firstRow + from + i] = -scalings[3 * i + i % 3];
      entries[firstEntry + i] = -scalings[3 * i + (i + 1) % 3];
    }
  }

  /** s − target·shadow − ½·∇³F[Δz, (∇²F)⁻¹Δs]. */
  @Override
  public void correct(Pair point, Pair predictor, double target, double[] shift) {
    for (int at = from; at < to; at += 3) {
      barrier.moveTo(point.z(), at);
      System.arraycopy(predictor.s(), at, u, 0, 3);
      barrier.solve(u, v);
      System.arraycopy(predictor.z(), at, u, 0, 3);
      barrier.third(u, v, w);
      for (int k = 0; k < 3; k++) {
        shift[at + k] = point.s()[at + k] - target * barrier.shadow(k) - w[k] / 2;
      }
    }
  }

  @Override
  public double stepLength(Pair point, Pair step, double most) {
    double length = most;
    for (int at = from; at < to; at += 3) {
      for (double cut = FIRST_CUT; length > SHORTEST && !inside(point, step, at, length); ) {
        length *= 1 - cut;
        cut = Math.min(2 * cut, LARGEST_CUT);
      }
    }
    return length > SHORTEST ? length : 0;
  }

  private boolean inside(Pair point, Pair step, int at, double length) {
    for (int k = 0; k < 3; k++) {
      u[k] = point.s()[at + k] + length * step.s()[at + k];
      v[k] = point.z()[at + k] + length * step.z()[at + k];
    }
    return barrier.primalInside(u[0], u[1], u[2]) && barrier.dualInside(v[0], v[1], v[2]);
  }
}
