package dev.switchback.geometry;

import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The step for d = Σ x_j·log x_j. The state is log x, so an entry that underflows can return. */
final class EntropyMirror extends Mirror {
  /** Below this change in a logarithm, V's series is more exact than its formula. */
  private static final double SERIES = 1e-3;

  private final double total;
  private final double[] stiffness;
  private final DoubleUnaryOperator surplus = this::surplusAt;
  private double[] logs;
  private double[] nextLogs;

  EntropyMirror(double total, double[] start) {
    super(start);
    this.total = total;
    stiffness = new double[start.length];
    logs = Arrays.stream(start).map(Math::log).toArray();
    nextLogs = new double[start.length];
  }

  @Override
  double solve(double h, double[] slope, @Nullable SimplePart simple) {
    double stiffest = 0;
    for (int j = 0; j < logs.length; j++) {
      nextLogs[j] = logs[j] - h * (simple == null ? slope[j] : slope[j] + simple.l1()[j]);
      stiffness[j] = simple == null ? 0 : 2 * h * simple.ridge()[j];
      stiffest = Math.max(stiffest, stiffness[j]);
    }
    normalise();
    if (stiffest > 0) {
      // A ridge turns each entry into w + k·exp(w) = z + λ, and λ restores the total.
      Vectors.copy(nextLogs, move);
      surplusAt(Root.find(surplus, 0, stiffest * total));
      normalise();
    }
    double divergence = 0;
    for (int j = 0; j < logs.length; j++) {
      double u = nextLogs[j] - logs[j];
      if (Math.abs(u) < SERIES) {
        double term = point[j] * u * u * (1 / 2.0 + u * (1 / 3.0 + u * (1 / 8.0 + u / 30)));
        move[j] = point[j] * u * (1 + u * (1 / 2.0 + u * (1 / 6.0 + u * (1 / 24.0 + u / 120))));
        divergence += term;
      } else {
        move[j] = u < 1 ? point[j] * Math.expm1(u) : proposal[j] - point[j];
        divergence += (point[j] + move[j]) * u - move[j];
      }
    }
    along = Vectors.dot(slope, move);
    return divergence;
  }

  /** Shifts the next logarithms so that the proposal has the right total. */
  private void normalise() {
    double top = Double.NEGATIVE_INFINITY;
    for (double entry : nextLogs) {
      top = Math.max(top, entry);
    }
    double sum = 0;
    for (int j = 0; j < logs.length; j++) {
      nextLogs[j] -= top;
      proposal[j] = Math.exp(nextLogs[j]);
      sum += proposal[j];
    }
    double shift = Math.log(total / sum);
    for (int j = 0; j < logs.length; j++) {
      nextLogs[j] += shift;
      proposal[j] *= total / sum;
    }
  }

  private double surplusAt(double shift) {
    double sum = 0;
    for (int j = 0; j < logs.length; j++) {
      nextLogs[j] = damped(move[j] + shift, stiffness[j]);
      sum += Math.exp(nextLogs[j]);
    }
    return Root.relativeExcess(sum, total);
  }

  /** The w with w + k·exp(w) = z. Newton's method falls to it from above, in p = w + log k. */
  private static double damped(double z, double k) {
    if (k == 0) {
      return z;
    }
    double logK = Math.log(k);
    double goal = z + logK;
    double p = goal > 1 ? Math.log(goal) : goal;
    double fall;
    do {
      double power = Math.exp(p);
      fall = (p - goal + power) / (1 + power);
      p -= fall;
    } while (fall > 1e-9 && p - fall < p);
    return p < 0 ? z - Math.exp(p) : p - logK;
  }

  @Override
  public void accept() {
    super.accept();
    double[] old = logs;
    logs = nextLogs;
    nextLogs = old;
  }

  @Override
  public List<double[]> state() {
    return List.of(point, logs);
  }
}
