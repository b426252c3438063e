package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.newton.objective.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Goes along a Newton step to the first limit, fixes the variable or the group that meets it, and
 * turns towards the minimum of the smaller face, until it gets there. Each fixed variable takes a
 * term qqᵀ off the face's B⁻¹, so a turn costs one solve and no factorisation.
 */
final class ActiveSetPath {
  /** A column of B⁻¹ that has cancelled to this share of itself holds only rounding. */
  private static final double CANCELLED = 1e-14;

  private final RaisedFactor factor;
  private final Penalty penalty;
  private final int[] face;
  private final double[] x;
  private final boolean[] fixed;
  private final List<double[]> removed = new ArrayList<>();

  /** The move so far, in the face's variables. */
  private final double[] moved;

  ActiveSetPath(RaisedFactor factor, Penalty penalty, int[] face, double[] x) {
    this.factor = factor;
    this.penalty = penalty;
    this.face = face;
    this.x = x;
    fixed = new boolean[face.length];
    moved = new double[face.length];
  }

  /** The whole move. */
  double[] follow(double[] newton, BooleanSupplier interrupted) {
    double[] end = newton.clone();
    double[] rest = new double[face.length];
    while (true) {
      Shards.check(interrupted);
      Vectors.subtract(end, moved, rest);
      double[] lengths = lengths(rest);
      double length = Math.min(1, Arrays.stream(lengths).min().orElse(1));
      if (!(length < 1)) {
        return end;
      }
      Vectors.addScaled(length, rest, moved);
      for (int a = 0; a < face.length; a++) {
        if (lengths[a] == length) {
          int j = face[a];
          double limit = penalty.groupOf()[j] >= 0 ? 0 : penalty.limit(j, x[j], rest[a]);
          if (!fix(a, limit - x[j], end)) {
            return moved;
          }
        }
      }
    }
  }

  /**
   * The share of the rest at which each variable meets its limit, or its group has no length left.
   */
  private double[] lengths(double[] rest) {
    double[] reach = new double[penalty.groups().length];
    double[] shrink = new double[reach.length];
    for (int a = 0; a < face.length; a++) {
      int group = penalty.groupOf()[face[a]];
      if (group >= 0 && !fixed[a]) {
        reach[group] += x[face[a]] * (x[face[a]] + moved[a]);
        shrink[group] -= x[face[a]] * rest[a];
      }
    }
    double[] lengths = Vectors.filled(face.length, 1);
    for (int a = 0; a < face.length; a++) {
      int j = face[a];
      int group = penalty.groupOf()[j];
      if (!fixed[a] && rest[a] != 0) {
        lengths[a] = Math.abs((penalty.limit(j, x[j], rest[a]) - x[j] - moved[a]) / rest[a]);
      }
      if (!fixed[a] && group >= 0 && shrink[group] > 0) {
        lengths[a] = Math.min(lengths[a], Math.max(0, reach[group]) / shrink[group]);
      }
    }
    return lengths;
  }

  /** Turns the end into the minimum at which this variable has made the given move. */
  private boolean fix(int a, double move, double[] end) {
    double[] column = new double[face.length];
    column[a] = 1;
    factor.solve(column);
    double whole = column[a];
    for (double[] q : removed) {
      Vectors.addScaled(-q[a], q, column);
    }
    if (!(column[a] > CANCELLED * whole)) {
      return false;
    }
    for (int b = 0; b < face.length; b++) {
      column[b] = fixed[b] ? 0 : column[b];
    }
    Vectors.scale(1 / Math.sqrt(column[a]), column);
    removed.add(column);
    Vectors.addScaled((move - end[a]) / column[a], column, end);
    end[a] = move;
    fixed[a] = true;
    return true;
  }
}
