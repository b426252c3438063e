package dev.switchback.method.newton.step;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.newton.objective.Penalty;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** Cyclic descent on a dense model, by single variables and by groups. */
final class CoordinateDescent {
  private final double[][] matrix;
  private final Penalty penalty;
  private final BooleanSupplier interrupted;

  /** For each group, Gershgorin's bound on the largest eigenvalue of its block. */
  private final double[] bounds;

  CoordinateDescent(double[][] matrix, Penalty penalty, BooleanSupplier interrupted) {
    this.matrix = matrix;
    this.penalty = penalty;
    this.interrupted = interrupted;
    bounds = Vectors.filled(penalty.groups().length, Double.MIN_NORMAL);
    for (int g = 0; g < bounds.length; g++) {
      for (int j : penalty.groups()[g]) {
        bounds[g] =
            Math.max(bounds[g], Vectors.sumAbs(Vectors.pick(matrix[j], penalty.groups()[g])));
      }
    }
  }

  /** Sweeps until the free variables stay the same, or the sweeps have cost two factorisations. */
  void run(ModelPoint at, FaceNewton newton) {
    boolean[] free = penalty.free(at.x);
    int quiet = 0;
    for (int sweep = 0; ; sweep++) {
      Shards.check(interrupted);
      sweep(at);
      boolean[] now = penalty.free(at.x);
      int count = 0;
      for (boolean each : now) {
        count += each ? 1 : 0;
      }
      quiet = Arrays.equals(now, free) ? quiet + 1 : 0;
      free = now;
      double affordable =
          Machine.factor(count) / (Machine.DENSE_ENTRY / 2 * (count + 1) * (now.length + 100));
      if (quiet > affordable / 8 || sweep > 2 * affordable || newton.hasFactorFor(now)) {
        return;
      }
    }
  }

  private void sweep(ModelPoint at) {
    for (int j = 0; j < matrix.length; j++) {
      if (penalty.groupOf()[j] < 0) {
        double curvature = matrix[j][j] > 0 ? matrix[j][j] : Double.MIN_VALUE;
        at.set(j, penalty.coordinateMinimum(j, at.x[j], at.gradient[j], curvature));
      }
    }
    for (int g = 0; g < bounds.length; g++) {
      moveGroup(g, at);
    }
  }

  /** Sets the group to 0 if that is its minimum, and otherwise takes a proximal gradient step. */
  private void moveGroup(int g, ModelPoint at) {
    int[] members = penalty.groups()[g];
    double weight = penalty.groupWeights()[g];
    double[] target = new double[members.length];
    double squares = 0;
    for (int k = 0; k < members.length; k++) {
      int j = members[k];
      double atZero = at.gradient[j];
      for (int other : members) {
        atZero -= matrix[j][other] * at.x[other];
      }
      double residual = penalty.residual(j, 0, atZero);
      squares += residual * residual;
      target[k] = penalty.coordinateMinimum(j, at.x[j], at.gradient[j], bounds[g]);
    }
    double kept = Math.sqrt(squares) <= weight ? 0 : 1 - weight / bounds[g] / Vectors.norm(target);
    for (int k = 0; k < members.length; k++) {
      at.set(members[k], kept > 0 ? kept * target[k] : 0);
    }
  }
}
