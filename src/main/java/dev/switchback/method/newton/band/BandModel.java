package dev.switchback.method.newton.band;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.sparse.SymbolicFactor;
import dev.switchback.method.newton.objective.RowHessian;
import dev.switchback.method.newton.step.DenseModel;
import dev.switchback.method.newton.step.RaisedFactor;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.newton.step.Step;
import dev.switchback.method.newton.step.StepModel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model of the augmented Lagrangian's Hessian: its present diagonal D, and perhaps the
 * correlations C of the free variables at some earlier point, as √D·C·√D.
 */
final class BandModel implements StepModel {
  /** The fewest rows for each variable in a Gram matrix, and the most. */
  private static final double LEAST_ROWS = 4;

  private static final double MOST_ROWS = 60;
  private static final int MAX_DENSE = 5000;

  /** This share of the diagonal is added, for directions that the chosen rows miss. */
  private static final double RAISE = 1e-9;

  private final RoundedProgram program;
  private final Resources resources;
  private double[] inverseRoots = {};
  private int[] variables = {};
  private @Nullable RaisedFactor factor;

  BandModel(RoundedProgram program, Resources resources) {
    this.program = program;
    this.resources = resources;
  }

  void updateDiagonal() {
    inverseRoots = program.diagonal();
    for (int j = 0; j < inverseRoots.length; j++) {
      inverseRoots[j] = 1 / Math.sqrt(inverseRoots[j]);
    }
  }

  /** More than the least if they cost no more than a step. */
  private double wantedRows(BandRows rows, int free) {
    double columns = Math.min(free, rows.matrix.columns());
    double affordable = rows.stepSeconds() / (Machine.UNKNOWN + Machine.gram(1, columns));
    return 30 + Math.max(LEAST_ROWS * columns, Math.min(MOST_ROWS * columns, affordable));
  }

  /** The estimated seconds of {@link #refresh}. */
  double refreshSeconds() {
    int free = program.penalty.freeCount();
    double seconds =
        20 * Machine.CALL
            + Machine.factor(free)
            + program.smooth.sum.hessianSeconds(Double.POSITIVE_INFINITY, free);
    for (BandRows rows : program.blocks) {
      double share =
          rows.matrix instanceof DenseMatrix
              ? Math.min(1, wantedRows(rows, free) / (rows.rows.length + 1))
              : 1;
      seconds +=
          share
              * RowHessian.seconds(rows.matrix, Math.min(1, (double) free / rows.matrix.columns()));
    }
    return free > MAX_DENSE || free == 0 ? Double.POSITIVE_INFINITY : seconds;
  }

  double stepSeconds() {
    return 2 * Machine.DENSE_ENTRY * variables.length * variables.length;
  }

  /** Takes new correlations, if there is the memory for them. */
  void refresh() {
    int[] free = IntStream.range(0, program.x.length).filter(program.penalty::isFree).toArray();
    int size = free.length;
    if (!resources.fits(DenseModel.bytes(size))) {
      return;
    }
    double[][] hessian = hessian(free);
    double[] values = new double[size * size];
    double[] roots = Vectors.pick(inverseRoots, free);
    for (int a = 0; a < size; a++) {
      scaleRow(hessian[a], a, roots, values);
      values[a * size + a] += hessian[a][a] > 0 ? RAISE : 1;
    }
    close();
    variables = free;
    factor = new RaisedFactor(SymbolicFactor.dense(size), resources.interrupted());
    factor.factor(size, values, a -> a * size + a, resources.interrupted());
  }

  private static void scaleRow(double[] row, int a, double[] roots, double[] out) {
    for (int b = a; b < row.length; b++) {
      out[a * row.length + b] = row[b] * roots[a] * roots[b];
    }
  }

  private double[][] hessian(int[] free) {
    double[][] hessian = new double[free.length][free.length];
    int[] own = Arrays.stream(free).filter(j -> j < program.smooth.sum.dimension()).toArray();
    program.smooth.sum.addHessian(own, free.length, hessian, resources.interrupted());
    int[] position = new int[program.x.length];
    Arrays.fill(position, -1);
    for (int a = 0; a < free.length; a++) {
      position[free[a]] = a;
    }
    for (BandRows rows : program.blocks) {
      int[] place = new int[rows.matrix.columns()];
      Arrays.setAll(place, j -> position[rows.source.over.index(j)]);
      double[] weights = Bands.hessianWeights(rows, wantedRows(rows, free.length));
      RowHessian.add(rows.matrix, weights, place, free.length, hessian, resources.interrupted());
      if (rows.source.threshold >= 0) {
        addThreshold(rows, weights, place, position[rows.source.threshold], hessian);
      }
    }
    return hessian;
  }

  private static void addThreshold(
      BandRows rows, double[] weights, int[] place, int at, double[][] hessian) {
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] > 0) {
        double scale = rows.source.scale(rows.rows[k]);
        weights[k] /= -scale;
        hessian[at][at] -= weights[k] / scale;
      }
    }
    double[] column = new double[place.length];
    DenseKernels.addTransposed(rows.matrix, weights, column);
    for (int j = 0; j < place.length; j++) {
      if (place[j] >= 0) {
        hessian[place[j]][at] += column[j];
      }
    }
  }

  @Override
  public Step minimise(double[] x, double[] gradient) {
    double[] direction = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      direction[j] = -gradient[j] * inverseRoots[j];
    }
    if (factor != null) {
      decorrelate(factor, direction);
    }
    for (int j = 0; j < x.length; j++) {
      direction[j] *= inverseRoots[j];
    }
    return Step.along(x, gradient, direction);
  }

  /** A variable that is held by now is left to the diagonal. */
  private void decorrelate(RaisedFactor correlations, double[] direction) {
    double[] local = new double[variables.length];
    for (int a = 0; a < local.length; a++) {
      local[a] = program.penalty.isFree(variables[a]) ? direction[variables[a]] : 0;
    }
    correlations.solve(local);
    for (int a = 0; a < local.length; a++) {
      direction[variables[a]] =
          program.penalty.isFree(variables[a]) ? local[a] : direction[variables[a]];
    }
  }

  @Override
  public void close() {
    if (factor != null) {
      factor.close();
      factor = null;
    }
  }
}
