package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.SymbolicFactor;
import dev.switchback.method.newton.objective.Penalty;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Newton steps on a face of the penalty: in the free variables, with the others held where they
 * are. The factor is kept for as long as the face stays the same.
 */
final class FaceNewton implements AutoCloseable {
  /** A clipped step is taken if it gains this share of what the unclipped one predicts. */
  private static final double ENOUGH = 0.25;

  private static final int BACKTRACKS = 8;

  /** A factor with groups in it is reused while no group has moved by this share of its length. */
  private static final double STALE = 1e-2;

  private final double[][] matrix;
  private final Penalty penalty;
  private final BooleanSupplier interrupted;
  private boolean[] free = {};
  private int[] face = {};
  private double[] factoredAt = {};
  private @Nullable RaisedFactor factor;

  FaceNewton(double[][] matrix, Penalty penalty, BooleanSupplier interrupted) {
    this.matrix = matrix;
    this.penalty = penalty;
    this.interrupted = interrupted;
  }

  boolean hasFactorFor(boolean[] variables) {
    return factor != null && Arrays.equals(variables, free);
  }

  /** Goes to the minimum of a model without a penalty. Its gradient there is set to 0. */
  void solve(ModelPoint at) {
    double[] direction = at.gradient.clone();
    Vectors.scale(-1, direction);
    factorAt(at.x).solve(direction);
    Vectors.addScaled(1, direction, at.x);
    Vectors.addScaled(1, direction, at.step);
    Arrays.fill(at.gradient, 0);
  }

  /** Lowers the model, if it can, and frees no variable. */
  void step(ModelPoint at) {
    RaisedFactor own = factorAt(at.x);
    double[] downhill = Vectors.pick(penalty.residuals(at.x, at.gradient), face);
    Vectors.scale(-1, downhill);
    double[] direction = downhill.clone();
    own.solve(direction);
    if (tryStep(at, direction, ENOUGH * Vectors.dot(downhill, direction) / 2)) {
      return;
    }
    double[] bent = new ActiveSetPath(own, penalty, face, at.x).follow(direction, interrupted);
    for (int k = 0; k < BACKTRACKS && !tryStep(at, bent, 0); k++) {
      Vectors.scale(0.3, bent);
    }
  }

  private RaisedFactor factorAt(double[] x) {
    boolean[] now = penalty.free(x);
    if (factor != null && hasFactorFor(now) && !groupsMoved(x)) {
      return factor;
    }
    close();
    free = now;
    factoredAt = x.clone();
    face = IntStream.range(0, x.length).filter(j -> now[j]).toArray();
    int size = face.length;
    double[] values = new double[size * size];
    for (int a = 0; a < size; a++) {
      copyColumn(a, values);
    }
    addGroupCurvature(x, values);
    factor = new RaisedFactor(SymbolicFactor.dense(size), interrupted);
    factor.factor(size, values, a -> a * size + a, interrupted);
    return factor;
  }

  private void copyColumn(int a, double[] values) {
    double[] row = matrix[face[a]];
    int start = a * face.length;
    for (int b = a; b < face.length; b++) {
      values[start + b] = row[face[b]];
    }
  }

  private boolean groupsMoved(double[] x) {
    double[] move = new double[x.length];
    Vectors.subtract(x, factoredAt, move);
    return IntStream.range(0, penalty.groups().length)
        .anyMatch(g -> penalty.norm(g, move) > STALE * penalty.norm(g, x));
  }

  /** The Hessian of weight·‖x‖ is weight·(I − x̂x̂ᵀ)/‖x‖. */
  private void addGroupCurvature(double[] x, double[] values) {
    for (int g = 0; g < penalty.groups().length; g++) {
      double norm = penalty.norm(g, x);
      int[] places =
          Arrays.stream(penalty.groups()[g])
              .map(j -> Arrays.binarySearch(face, j))
              .filter(a -> a >= 0)
              .toArray();
      for (int a : places) {
        for (int b : places) {
          double projection = (a == b ? 1 : 0) - x[face[a]] / norm * (x[face[b]] / norm);
          values[a * face.length + b] += penalty.groupWeights()[g] / norm * projection;
        }
      }
    }
  }

  /** Takes the step, with each variable stopped at its limit, if that gains at least so much. */
  private boolean tryStep(ModelPoint at, double[] direction, double gain) {
    double[] target = at.x.clone();
    double[] move = new double[target.length];
    for (int a = 0; a < face.length; a++) {
      int j = face[a];
      double limit = penalty.limit(j, at.x[j], direction[a]);
      boolean stopped = Math.abs(direction[a]) >= Math.abs(limit - at.x[j]);
      move[j] = stopped ? limit - at.x[j] : direction[a];
      target[j] =
          stopped
              ? limit
              : Math.max(penalty.lower()[j], Math.min(penalty.upper()[j], at.x[j] + move[j]));
    }
    for (int[] group : penalty.groups()) {
      if (Vectors.dot(Vectors.pick(at.x, group), Vectors.pick(target, group)) <= 0) {
        for (int j : group) {
          target[j] = 0;
          move[j] = -at.x[j];
        }
      }
    }
    double[] product = ModelPoint.product(matrix, move);
    double change =
        Vectors.dot(at.gradient, move)
            + Vectors.dot(product, move) / 2
            + penalty.change(at.x, move, target);
    if (change <= -gain) {
      at.moveTo(target, move, product);
    }
    return change <= -gain;
  }

  @Override
  public void close() {
    if (factor != null) {
      factor.close();
      factor = null;
    }
  }
}
