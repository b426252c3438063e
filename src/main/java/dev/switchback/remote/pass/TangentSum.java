package dev.switchback.remote.pass;

import dev.switchback.linalg.Vectors;
import java.io.Serializable;

/** Σ share_i·ℓ_i over some rows, and its subgradient, at the point of a pass. */
public final class TangentSum implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] gradient;
  private double mass;
  private double value;
  private double steepness;

  TangentSum(int width) {
    gradient = new double[width];
  }

  /** Σ share_i; under log-sum-exp, Σ exp(w_i·ℓ_i − pivot). */
  public double mass() {
    return mass;
  }

  public double value() {
    return value;
  }

  /** Σ |share_i·ℓ′_i|. */
  public double steepness() {
    return steepness;
  }

  public double[] gradient() {
    return gradient;
  }

  /** Adds a row's numbers, and returns the factor on its direction. */
  double add(double rowMass, double share, double loss, double derivative) {
    mass += rowMass;
    if (share == 0) {
      return 0;
    }
    value += share * loss;
    steepness += Math.abs(share * derivative);
    return share * derivative;
  }

  void add(TangentSum other) {
    mass += other.mass;
    value += other.value;
    steepness += other.steepness;
    Vectors.addScaled(1, other.gradient, gradient);
  }
}
