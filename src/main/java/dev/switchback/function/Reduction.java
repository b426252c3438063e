package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.linalg.Vectors;

/**
 * How a row term turns its rows' losses into one number.
 *
 * @param alpha for CVaR, the share of the rows that is left out, from 0 up to but not including 1
 */
public record Reduction(Kind kind, double alpha) {

  /** The reductions. */
  public enum Kind {
    SUM,
    MEAN,
    MAX,
    LOG_SUM_EXP,
    CVAR
  }

  public static final Reduction SUM = new Reduction(Kind.SUM, 0);
  public static final Reduction MEAN = new Reduction(Kind.MEAN, 0);
  public static final Reduction MAX = new Reduction(Kind.MAX, 0);
  public static final Reduction LOG_SUM_EXP = new Reduction(Kind.LOG_SUM_EXP, 0);

  /** The mean of the worst 1 − alpha share of the rows, the boundary row counted in part. */
  public static Reduction cvar(double alpha) {
    return new Reduction(Kind.CVAR, alpha);
  }

  /** About what the rows' shares in a subgradient add up to, under a row term's weights. */
  @Internal
  public double mass(double[] weights) {
    return switch (kind) {
      case SUM, MEAN -> Vectors.sum(weights);
      case CVAR -> 1;
      case MAX, LOG_SUM_EXP -> Vectors.maxAbs(weights);
    };
  }

  /** Whether each row's part in the value is fixed, whatever the other rows' losses are. */
  public boolean additive() {
    return kind == Kind.SUM || kind == Kind.MEAN;
  }
}
