package dev.switchback.function;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.Elementwise;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A reduction bound to its rows' weights. */
final class Reducer {
  private final Reduction.Kind kind;
  private final double[] weights;
  private final @Nullable Tail tail;
  final boolean anyUnweighted;
  private double boundary = Double.NEGATIVE_INFINITY;

  /** The weights are final: a mean's add up to 1, and a CVaR's to 1/(1 − alpha). */
  Reducer(Reduction.Kind kind, double[] weights) {
    this.kind = kind;
    this.weights = weights;
    boolean zero = false;
    for (double weight : weights) {
      zero |= weight == 0;
    }
    anyUnweighted = zero;
    tail = kind == Reduction.Kind.CVAR ? new Tail(weights) : null;
  }

  static Reducer of(Reduction reduction, int rows, double @Nullable [] rowWeights) {
    double[] weights = rowWeights == null ? Vectors.filled(rows, 1) : rowWeights.clone();
    if (reduction.kind() == Reduction.Kind.MEAN || reduction.kind() == Reduction.Kind.CVAR) {
      Vectors.scale(1 / Vectors.maxAbs(weights), weights);
      Vectors.scale(1 / (Vectors.sum(weights) * (1 - reduction.alpha())), weights);
    }
    return new Reducer(reduction.kind(), weights);
  }

  double[] weights() {
    return weights;
  }

  /** The last maximum, or the least loss in the last CVaR's tail. */
  double boundary() {
    return boundary;
  }

  /** Returns the reduced value, and writes its derivative by each row's loss. */
  double reduce(double[] losses, double[] shares) {
    if (kind == Reduction.Kind.MAX) {
      boundary = largest(losses, shares);
      return boundary;
    }
    if (kind == Reduction.Kind.LOG_SUM_EXP) {
      return logSumExp(losses, shares);
    }
    if (tail != null) {
      boundary = tail.select(losses, shares);
    } else {
      Vectors.copy(weights, shares);
    }
    return Vectors.dot(shares, losses);
  }

  /** The most that Σ share_i·values[i] can be, whatever the losses, for values ≥ 0. */
  double support(double[] values) {
    if (!Vectors.isFinite(values)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] shares = new double[values.length];
    return kind == Reduction.Kind.LOG_SUM_EXP ? largest(values, shares) : reduce(values, shares);
  }

  private double largest(double[] losses, double[] shares) {
    int top = 0;
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < losses.length; i++) {
      double weighted = weights[i] * losses[i];
      if (!(weighted <= largest) && !Double.isNaN(largest)) {
        top = i;
        largest = weighted;
      }
    }
    Arrays.fill(shares, 0);
    shares[top] = weights[top];
    return largest;
  }

  private double logSumExp(double[] losses, double[] shares) {
    double largest = largest(losses, shares);
    for (int i = 0; i < losses.length; i++) {
      shares[i] = weights[i] * losses[i] - largest;
    }
    Elementwise.exp(shares, 0, losses.length);
    double total = Vectors.sum(shares);
    for (int i = 0; i < losses.length; i++) {
      shares[i] *= weights[i] / total;
    }
    return largest + Math.log(total);
  }
}
