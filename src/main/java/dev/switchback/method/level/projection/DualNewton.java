package dev.switchback.method.level.projection;

import dev.switchback.linalg.Cholesky;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Gram;
import dev.switchback.method.level.projection.SeparableProjection.Entry;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.ExactPart;
import dev.switchback.verify.cut.Lagrangian;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Newton steps on the dual of a separable projection. Its Hessian is −J·(D + 2·ridge)⁻¹·Jᵀ, where J
 * holds the cuts' gradients, exact terms included, along the variables at neither a bound nor a
 * kink.
 */
final class DualNewton {
  private static final double LEAST_DAMPING = 1e-13;
  private static final int SEARCHES = 60;

  private final LevelProblem problem;
  private final BooleanSupplier interrupted;
  private final double[] halfMetric;
  private final Lagrangian direction;
  private double damping = 1e-8;
  private double dualValue;

  DualNewton(LevelProblem problem, double[] scales, BooleanSupplier interrupted) {
    this.problem = problem;
    this.interrupted = interrupted;

    halfMetric =
        IntStream.range(0, scales.length).mapToDouble(j -> scales[j] * scales[j] / 2).toArray();
    direction = new Lagrangian(problem.oracle);
  }

  double dualValue() {
    return dualValue;
  }

  /** Sums the weighted cuts, writes x(w) − centre, and returns the dual's value. */
  double locate(List<Entry> entries, double[] centre, Lagrangian sum, double[] move) {
    sum.reset(centre);
    entries.stream()
        .filter(entry -> entry.weight > 0)
        .forEach(e -> sum.add(problem.share(e.cut, e.weight)));
    sum.addExactTerms();
    dualValue = sum.value() - problem.levelTerm(sum);
    for (int j = 0; j < move.length; j++) {
      double quadratic = sum.ridge[j] + halfMetric[j];
      move[j] = sum.bestMove(j, sum.gradient[j], quadratic, sum.l1[j]);
      dualValue += sum.change(j, sum.gradient[j], quadratic, move[j]);
    }
    return dualValue;
  }

  /** Moves the weights uphill, given the excesses at x(w). False if it finds no way to. */
  boolean improve(List<Entry> entries, Lagrangian sum, double[] move) {
    List<Entry> working = entries.stream().filter(e -> e.weight > 0 || e.excess > 0).toList();
    double[] hessian = hessian(working, sum, move);
    for (; damping < 1e3 && !interrupted.getAsBoolean(); damping *= 1e3) {
      Optional<double[]> change = newtonStep(working, hessian);
      if (change.isPresent() && advance(working, change.get(), sum)) {
        return true;
      }
    }
    damping = 1e-8;
    return false;
  }

  private double[] hessian(List<Entry> working, Lagrangian sum, double[] move) {
    double[] centre = sum.centre();
    int[] free = IntStream.range(0, move.length).filter(j -> sum.isFree(j, move[j])).toArray();
    double[] weights = new double[Math.max(1, free.length)];
    double[] row = new double[working.size()];
    Cut[] cuts = working.stream().map(entry -> entry.cut).toArray(Cut[]::new);
    try (DenseMatrix slopes = DenseMatrix.zeros(weights.length, row.length)) {
      for (int f = 0; f < free.length; f++) {
        int j = free[f];
        for (int i = 0; i < row.length; i++) {
          ExactPart exact = cuts[i].part.exact;
          row[i] =
              cuts[i].gradient[j] + (exact == null ? 0 : exact.derivative(j, centre[j] + move[j]));
        }
        slopes.setRow(f, row);
        weights[f] = 0.5 / (halfMetric[j] + sum.ridge[j]);
      }
      double[] hessian = Gram.of(slopes, weights, interrupted);
      for (int i = 0; i < row.length; i++) {
        Entry entry = working.get(i);
        double square = hessian[i * row.length + i];
        entry.square =
            square > 0 ? square : entry.square > 0 ? entry.square : fullSquare(entry.cut);
      }
      return hessian;
    }
  }

  /** A scale for a cut that has no free variable yet. */
  private double fullSquare(Cut cut) {
    double square = 0;
    for (int j = 0; j < halfMetric.length; j++) {
      double slope =
          Math.abs(cut.gradient[j]) + (cut.part.exact == null ? 0 : cut.part.exact.l1()[j]);
      square += slope * slope / (2 * halfMetric[j]);
    }
    return square > 0 ? square : 1;
  }

  /** The best change of the weights that keeps them at least 0: a least-distance problem again. */
  private Optional<double[]> newtonStep(List<Entry> working, double[] hessian) {
    int k = working.size();
    double[] lengths =
        working.stream().mapToDouble(e -> Math.sqrt(e.square * (1 + damping))).toArray();
    double[] scaled = new double[k * k];
    double[] excesses = new double[k];
    for (int i = 0; i < k; i++) {
      excesses[i] = working.get(i).excess / lengths[i];
      for (int j = 0; j < k; j++) {
        double entry = hessian[i * k + j] + (i == j ? damping * working.get(i).square : 0);
        scaled[i * k + j] = entry / lengths[i] / lengths[j];
        excesses[i] += entry / lengths[i] * working.get(j).weight;
      }
    }
    return Cholesky.of(scaled, k)
        .map(
            factor -> {
              List<Halfspace> halfspaces = new ArrayList<>();
              for (int i = 0; i < k; i++) {
                halfspaces.add(new Halfspace(factor.row(i)));
                halfspaces.get(i).excess = excesses[i];
              }
              new LeastDistance<>(k, interrupted).solve(halfspaces, 10 * k + 20);
              return IntStream.range(0, k)
                  .mapToDouble(i -> halfspaces.get(i).weight / lengths[i] - working.get(i).weight)
                  .toArray();
            });
  }

  /** Goes along the change until the dual's slope has nearly vanished. */
  private boolean advance(List<Entry> working, double[] change, Lagrangian sum) {
    direction.reset(sum.centre());
    double farthest = 1e6;
    for (int i = 0; i < change.length; i++) {
      if (change[i] != 0) {
        direction.add(problem.share(working.get(i).cut, change[i]));
        farthest =
            change[i] < 0 ? Math.min(farthest, -working.get(i).weight / change[i]) : farthest;
      }
    }
    direction.addExactTerms();
    double step = search(sum, farthest);
    for (int i = 0; i < change.length; i++) {
      working.get(i).weight = Math.max(0, working.get(i).weight + step * change[i]);
    }
    damping =
        Math.max(LEAST_DAMPING, Math.min(1, damping * (step >= 0.5 ? 0.1 : step < 0.1 ? 10 : 1)));
    return step > 0;
  }

  /** The slope falls with the step, so secants and halvings bracket its root. */
  private double search(Lagrangian sum, double farthest) {
    double first = slope(sum, 0);
    double low = 0;
    double lowSlope = first;
    double high = Double.POSITIVE_INFINITY;
    double highSlope = 0;
    double step = 1;
    for (int search = 0; search < SEARCHES && first > 0; search++) {
      double slope = slope(sum, step);
      if (slope >= -0.05 * first && (slope <= 0.2 * first || step >= farthest)) {
        return step;
      }
      if (slope > 0) {
        low = step;
        lowSlope = slope;
      } else {
        high = step;
        highSlope = slope;
      }
      double share = Math.max(0.02, Math.min(0.9, lowSlope / (lowSlope - highSlope)));
      step =
          high == Double.POSITIVE_INFINITY
              ? Math.min(farthest, 4 * step)
              : low + (high - low) * (search % 3 == 2 || Double.isNaN(share) ? 0.5 : share);
    }
    return low;
  }

  /** The dual's derivative along the direction: the direction's own sum at x(w + step·change). */
  private double slope(Lagrangian sum, double step) {
    double slope = direction.value() - problem.levelTerm(direction);
    for (int j = 0; j < halfMetric.length; j++) {
      double move =
          sum.bestMove(
              j,
              sum.gradient[j] + step * direction.gradient[j],
              sum.ridge[j] + step * direction.ridge[j] + halfMetric[j],
              sum.l1[j] + step * direction.l1[j]);
      slope += direction.change(j, direction.gradient[j], direction.ridge[j], move);
    }
    return slope;
  }
}
