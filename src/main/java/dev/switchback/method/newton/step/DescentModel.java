package dev.switchback.method.newton.step;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SparseRows;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * B = AᵀWA for a sparse A, never formed. Coordinate descent on A's columns finds a rough minimum of
 * the model with a penalty without groups. A sweep reads each moving variable's column twice.
 */
public final class DescentModel implements StructuredModel {
  /** A step ends once a sweep gains this share of what the first one did. */
  private static final double ENOUGH = 1e-4;

  private static final int MOST_SWEEPS = 400;
  private static final int TYPICAL_SWEEPS = 8;

  private final SparseRows rows;
  private final Penalty penalty;
  private final Resources resources;
  private final SplittableRandom random = new SplittableRandom(1);

  /** Aᵀ. */
  private @Nullable SparseMatrix columns;

  private double[] weights = {};
  private double[] diagonal = {};

  public DescentModel(SparseRows rows, Penalty penalty, Resources resources) {
    this.rows = rows;
    this.penalty = penalty;
    this.resources = resources;
  }

  @Override
  public double seconds() {
    return Machine.SPARSE_ENTRY * (double) rows.entries();
  }

  @Override
  public double stepSeconds() {
    return TYPICAL_SWEEPS * 2 * seconds();
  }

  @Override
  public boolean refresh() {
    if (columns == null) {
      if (!resources.fits(36 * rows.entries())) {
        return false;
      }
      columns = rows.matrix().transposed();
    }
    weights = rows.curvatures();
    diagonal = new double[columns.rows()];
    for (int j = 0; j < diagonal.length; j++) {
      for (int p = columns.start(j); p < columns.start(j + 1); p++) {
        diagonal[j] += weights[columns.column(p)] * columns.value(p) * columns.value(p);
      }
    }
    return true;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  /** Sweeps over the variables that moved, and over all of them whenever those have settled. */
  @Override
  public Step minimise(double[] x, double[] gradient) {
    Descent descent = new Descent(Objects.requireNonNull(columns), x.clone(), gradient);
    double enough = ENOUGH * descent.sweep(x.length);
    boolean settled = false;
    boolean all = false;
    for (int sweep = 1; sweep < MOST_SWEEPS && !settled; sweep++) {
      Shards.check(resources.interrupted());
      boolean small = !(descent.sweep(all ? x.length : descent.moving) > enough);
      settled = small && all;
      all = small;
    }
    double square = 0;
    for (int i = 0; i < weights.length; i++) {
      square += weights[i] > 0 ? descent.weighted[i] * descent.weighted[i] / weights[i] : 0;
    }
    double change =
        Vectors.dot(gradient, descent.step)
            + square / 2
            + penalty.change(x, descent.step, descent.x);
    return new Step(descent.x, descent.step, Math.abs(change), settled);
  }

  /** One search for the model's minimum. */
  private final class Descent {
    final SparseMatrix matrix;
    final double[] x;
    final double[] gradient;

    /** Summed on its own, because x is too coarse for the last digits of a small step. */
    final double[] step;

    /** WA·step. */
    final double[] weighted = new double[weights.length];

    /** It starts with those that the last sweep moved. */
    final int[] order;

    int moving;

    Descent(SparseMatrix matrix, double[] x, double[] gradient) {
      this.matrix = matrix;
      this.x = x;
      this.gradient = gradient;
      step = new double[x.length];
      order = IntStream.range(0, x.length).toArray();
    }

    /** Visits the first variables of the order at random, and returns Σ B_jj·move². */
    double sweep(int count) {
      double gain = 0;
      moving = 0;
      for (int k = 0; k < count; k++) {
        int chosen = k + random.nextInt(count - k);
        int j = order[chosen];
        order[chosen] = order[k];
        order[k] = j;
        double move = move(j);
        if (move != 0) {
          gain += diagonal[j] * move * move;
          order[k] = order[moving];
          order[moving++] = j;
        }
      }
      return gain;
    }

    private double move(int j) {
      double slope = gradient[j] + matrix.rowDot(j, weighted);
      double curvature = diagonal[j] > 0 ? diagonal[j] : Double.MIN_VALUE;
      double target = penalty.coordinateMinimum(j, x[j], slope, curvature);
      boolean free =
          target != penalty.kink()[j] && target > penalty.lower()[j] && target < penalty.upper()[j];
      double move = free ? -(slope + penalty.slope(j, target)) / curvature : target - x[j];
      if (move != 0) {
        x[j] = target;
        step[j] += move;
        matrix.addRow(j, move, weights, weighted);
      }
      return move;
    }
  }
}
