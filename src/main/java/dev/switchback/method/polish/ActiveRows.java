package dev.switchback.method.polish;

import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.Measurement;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The linear rows that bind at a point, as equations for a move of the variables that are free. */
final class ActiveRows {
  private static final int MOST_ITERATIONS = 50;
  private static final double RELATIVE_RESIDUAL = 1e-10;

  /** The unit in which each variable's move is measured; 0 if it may not move. */
  private final double[] units;

  /** The variables that may move, and each one's place among them. */
  private final int[] free;

  private final int[] places;

  private final IntStream.Builder starts = IntStream.builder().add(0);
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder entries = DoubleStream.builder();
  private final DoubleStream.Builder errors = DoubleStream.builder();
  private int count;

  ActiveRows(double[] units) {
    this.units = units;
    free = IntStream.range(0, units.length).filter(j -> units[j] != 0).toArray();
    places = new int[units.length];
    for (int a = 0; a < free.length; a++) {
      places[free[a]] = a;
    }
  }

  /**
   * Moves x by the least distance that puts it on the rows which bound before it was snapped.
   *
   * @param slack a row binds if it is within this share of its magnitude from a bound
   */
  static void restore(
      Program program, Measurement before, double slack, double[] units, double[] x) {
    ActiveRows rows = new ActiveRows(units);
    for (int k = 0; k < program.constraints().size(); k++) {
      if (program.constraints().get(k) instanceof LinearConstraint linear) {
        rows.addBinding(linear, before.values()[k], slack, x);
      }
    }
    if (program.domain() instanceof Simplex simplex) {
      rows.add(
          IntStream.range(0, x.length).toArray(),
          Vectors.filled(x.length, 1),
          x.length,
          simplex.total() - Vectors.sum(x));
    }
    rows.move(x);
  }

  /** Moves x by the least distance that removes the errors of the rows that were added. */
  void move(double[] x) {
    double[] move = leastMove();
    for (int a = 0; a < move.length; a++) {
      x[free[a]] += units[free[a]] * move[a];
    }
  }

  private void addBinding(LinearConstraint linear, double[] before, double slack, double[] x) {
    double[] now = new double[before.length];
    linear.values(x, now);
    int[] variables = new int[linear.over().size()];
    double[] coefficients = new double[variables.length];
    for (int i = 0; i < before.length; i++) {
      double bound =
          before[i] - linear.lower(i) < linear.upper(i) - before[i]
              ? linear.lower(i)
              : linear.upper(i);
      if (linear.excess(i, now[i]) > 0
          || Math.abs(before[i] - bound) <= slack * linear.magnitude(i, x)) {
        int[] length = {0};
        linear
            .matrix()
            .forEachEntry(
                i,
                (k, value) -> {
                  variables[length[0]] = linear.over().index(k);
                  coefficients[length[0]++] = value;
                });
        add(variables, coefficients, length[0], bound - now[i]);
      }
    }
  }

  /** Adds the row with a length of 1, unless none of its variables may move. */
  void add(int[] variables, double[] coefficients, int length, double error) {
    double[] row = new double[length];
    Arrays.setAll(row, k -> coefficients[k] * units[variables[k]]);
    double norm = Vectors.norm(row);
    if (norm > 0) {
      for (int k = 0; k < length; k++) {
        if (row[k] != 0) {
          columns.add(places[variables[k]]);
          entries.add(row[k] / norm);
          count++;
        }
      }
      starts.add(count);
      errors.add(error / norm);
    }
  }

  /** Conjugate gradients on the normal equations, which from 0 reach the shortest solution. */
  private double[] leastMove() {
    Matrix matrix =
        SparseMatrix.ofRows(
            free.length,
            starts.build().toArray(),
            columns.build().toArray(),
            entries.build().toArray());
    double[] residual = errors.build().toArray();
    double[] image = new double[residual.length];
    double[] move = new double[free.length];
    double[] direction = new double[free.length];
    double enough = RELATIVE_RESIDUAL * Vectors.norm(residual);
    double before = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_ITERATIONS; k++) {
      double[] gradient = new double[free.length];
      matrix.addTransposed(0, residual.length, residual, gradient);
      double squared = Vectors.dot(gradient, gradient);
      if (!(squared > enough * enough)) {
        break;
      }
      Vectors.scale(squared / before, direction);
      Vectors.addScaled(1, gradient, direction);
      matrix.multiply(direction, image);
      double length = squared / Vectors.dot(image, image);
      Vectors.addScaled(length, direction, move);
      Vectors.addScaled(-length, image, residual);
      before = squared;
    }
    return move;
  }
}
