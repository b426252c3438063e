package dev.switchback.method.newton.band;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.step.WorkingSet;
import java.util.Arrays;

/**
 * A penalty and its bounds, rounded off like the rows: the multiplier is σ·(y − prox(y)) at y = x +
 * u₀/σ. A variable is held if the proximal point lies on a kink or a bound.
 */
final class RoundedPenalty implements RoundedPart {
  /** A held variable is so much stiffer than the data are along it. */
  private static final double STIFFER = 10;

  private final Penalty penalty;
  private final int n;
  private final double[] x;
  private final double[] stiffness;
  private final double[] centres;
  private final double[] multipliers;
  private final double[] nearest;
  private final double[] trial;
  private double[] direction;
  private boolean[] free;

  RoundedPenalty(Penalty penalty, double[] start) {
    this.penalty = penalty;
    n = penalty.lower().length;
    x = Arrays.copyOf(start, n);
    stiffness = Vectors.filled(n, 1);
    centres = new double[n];
    multipliers = new double[n];
    nearest = x.clone();
    trial = new double[n];
    direction = new double[n];
    free = penalty.free(x);
  }

  /** Starts a stage, beside data whose Hessian has this diagonal. */
  void recentre(double[] diagonal) {
    Vectors.copy(multipliers, centres);
    Arrays.setAll(stiffness, j -> STIFFER * diagonal[j]);
    for (int[] group : penalty.groups()) {
      double mean = Vectors.sum(Vectors.pick(stiffness, group)) / group.length;
      Arrays.stream(group).forEach(j -> stiffness[j] = mean);
    }
    move(0);
  }

  /** The proximal point, whose zeros and bounds are exact. */
  double[] nearest() {
    return nearest.clone();
  }

  boolean isFree(int j) {
    return j >= n || free[j];
  }

  int freeCount() {
    return Bands.count(free);
  }

  /**
   * The free variables, and those that so many times this stage's change in the gradient would
   * free.
   */
  int[] candidates(double margin) {
    double squares = 0;
    for (int j = 0; j < n; j++) {
      squares += free[j] ? 0 : Math.pow(multipliers[j] - centres[j], 2) / stiffness[j];
    }
    double change = margin * Math.sqrt(squares / Math.max(1, n - freeCount()));
    boolean[] chosen = free.clone();
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int j = 0; j < n; j++) {
        trial[j] =
            -multipliers[j]
                - sign * Math.copySign(change * Math.sqrt(stiffness[j]), multipliers[j]);
      }
      double[] residuals = penalty.residuals(nearest, trial);
      for (int j = 0; j < n; j++) {
        chosen[j] |= residuals[j] != 0;
      }
    }
    return WorkingSet.withWholeGroups(chosen, penalty);
  }

  @Override
  public void addGradient(double[] out) {
    Vectors.addScaled(1, multipliers, out);
  }

  @Override
  public void aim(double[] direction) {
    this.direction = direction;
  }

  private void findNearest(double length, double[] out) {
    for (int j = 0; j < n; j++) {
      out[j] =
          penalty.coordinateMinimum(j, x[j] + length * direction[j], -centres[j], stiffness[j]);
    }
    for (int g = 0; g < penalty.groups().length; g++) {
      int[] group = penalty.groups()[g];
      double kept = 1 - penalty.groupWeights()[g] / stiffness[group[0]] / penalty.norm(g, out);
      for (int j : group) {
        out[j] = kept > 0 ? kept * out[j] : 0;
      }
    }
  }

  @Override
  public void probe(double length, double[] derivatives) {
    findNearest(length, trial);
    for (int j = 0; j < n; j++) {
      double multiplier = centres[j] + stiffness[j] * (x[j] + length * direction[j] - trial[j]);
      derivatives[0] += (multiplier - multipliers[j]) * direction[j];
      derivatives[1] += free[j] ? 0 : stiffness[j] * direction[j] * direction[j];
    }
  }

  @Override
  public void move(double length) {
    findNearest(length, nearest);
    Vectors.addScaled(length, direction, x, n);
    for (int j = 0; j < n; j++) {
      multipliers[j] = centres[j] + stiffness[j] * (x[j] - nearest[j]);
    }
    free = penalty.free(nearest);
  }

  @Override
  public double dualMove() {
    double sum = 0;
    for (int j = 0; j < n; j++) {
      sum += free[j] ? 0 : stiffness[j] * (x[j] - nearest[j]) * (x[j] - nearest[j]);
    }
    return sum / 2;
  }

  @Override
  public void addDiagonal(double[] out) {
    for (int j = 0; j < n; j++) {
      out[j] += free[j] ? 0 : stiffness[j];
    }
  }

  @Override
  public double stepSeconds() {
    return Machine.VARIABLE * n;
  }
}
