package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SmoothSum;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A dense B on a working set of variables, with BFGS updates. The other variables do not move. With
 * a penalty, coordinate descent finds which variables are free, and Newton steps then solve for
 * them.
 */
public final class DenseModel implements StepModel {
  /**
   * Powell's damping: one update lowers the curvature along its step to no less than this share.
   */
  private static final double LEAST_CURVATURE = 0.1;

  /** A model whose active set does not settle within so many factorisations is left inexact. */
  private static final int MAX_ROUNDS = 25;

  private static final double ROUNDING = 16 * Math.ulp(1.0);

  private final int[] variables;
  private final double[][] matrix;
  private final Penalty penalty;
  private final boolean penalised;
  private final BooleanSupplier interrupted;
  private final FaceNewton newton;

  private DenseModel(
      int[] variables, double[][] matrix, Penalty local, BooleanSupplier interrupted) {
    this.variables = variables;
    this.matrix = matrix;
    this.interrupted = interrupted;
    penalty = local;
    penalised = !local.isZero();
    newton = new FaceNewton(matrix, local, interrupted);
  }

  /**
   * The frozen Hessian of the sum.
   *
   * @param known a model of the same frozen Hessian, whose entries are not computed again
   */
  public static DenseModel of(
      SmoothSum sum,
      Penalty penalty,
      int[] variables,
      @Nullable DenseModel known,
      BooleanSupplier interrupted) {
    int[] old = new int[sum.dimension()];
    Arrays.fill(old, -1);
    for (int a = 0; known != null && a < known.variables.length; a++) {
      old[known.variables[a]] = a;
    }
    int[] fresh = Arrays.stream(variables).filter(j -> old[j] < 0).toArray();
    int[] kept = Arrays.stream(variables).filter(j -> old[j] >= 0).toArray();
    int[] order = IntStream.concat(Arrays.stream(fresh), Arrays.stream(kept)).toArray();
    double[][] matrix = new double[order.length][order.length];
    sum.addHessian(order, fresh.length, matrix, interrupted);
    for (int a = 0; a < order.length; a++) {
      mirror(matrix, a, Math.min(a, fresh.length));
    }
    int[] places = Arrays.stream(kept).map(j -> old[j]).toArray();
    for (int a = 0; known != null && a < kept.length; a++) {
      pick(known.matrix[places[a]], places, matrix[fresh.length + a], fresh.length);
    }
    return new DenseModel(order, matrix, penalty.on(order), interrupted);
  }

  private static void mirror(double[][] matrix, int row, int count) {
    double[] own = matrix[row];
    for (int b = 0; b < count; b++) {
      own[b] = matrix[b][row];
    }
  }

  private static void pick(double[] from, int[] places, double[] to, int start) {
    for (int b = 0; b < places.length; b++) {
      to[start + b] = from[places[b]];
    }
  }

  /** What a run's models on so many variables take: two matrices, a face, and its factor. */
  public static long bytes(int variables) {
    return 40L * variables * variables;
  }

  /** The same model, for updates that leave this one as it is. */
  public DenseModel copy() {
    double[][] copy = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    return new DenseModel(variables, copy, penalty, interrupted);
  }

  public int[] variables() {
    return variables;
  }

  /** B by rows, in the order of {@link #variables}. */
  public double[][] matrix() {
    return matrix;
  }

  /** B's diagonal among so many variables, with 0 outside the working set. */
  public double[] diagonal(int dimension) {
    double[] diagonal = new double[dimension];
    for (int a = 0; a < variables.length; a++) {
      diagonal[variables[a]] = matrix[a][a];
    }
    return diagonal;
  }

  @Override
  public Step minimise(double[] x, double[] gradient) {
    double[] start = Vectors.pick(x, variables);
    double[] slope = Vectors.pick(gradient, variables);
    ModelPoint at = new ModelPoint(matrix, start.clone(), slope.clone());
    boolean settled = true;
    if (penalised) {
      settled = descend(at, slope);
    } else {
      newton.solve(at);
    }
    double[] point = x.clone();
    double[] direction = new double[x.length];
    for (int a = 0; a < variables.length; a++) {
      point[variables[a]] = at.x[a];
      direction[variables[a]] = at.step[a];
    }
    double smooth = (Vectors.dot(slope, at.step) + Vectors.dot(at.gradient, at.step)) / 2;
    return new Step(
        point, direction, Math.abs(smooth + penalty.change(start, at.step, at.x)), settled);
  }

  private boolean descend(ModelPoint at, double[] slope) {
    CoordinateDescent descent = new CoordinateDescent(matrix, penalty, interrupted);
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double error = error(at, slope);
      // Without a change of face, an error that no longer falls is rounding.
      if (!(error > ROUNDING) || (error > previous / 2 && error < 1e3 * ROUNDING)) {
        return true;
      }
      previous = error;
      descent.run(at, newton);
      newton.step(at);
    }
    return previous < 1e-9;
  }

  /**
   * The largest residual, as a share of what was summed into it, for B scaled to a unit diagonal.
   */
  private double error(ModelPoint at, double[] slope) {
    double[] residuals = penalty.residuals(at.x, at.gradient);
    double largest = 0;
    double summed = Double.MIN_NORMAL;
    for (int a = 0; a < residuals.length; a++) {
      double root = Math.sqrt(matrix[a][a]);
      if (root > 0) {
        largest = Math.max(largest, Math.abs(residuals[a]) / root);
        summed = Math.max(summed, Math.abs(slope[a]) / root + Math.abs(at.step[a]) * root);
      } else if (residuals[a] != 0) {
        return 1;
      }
    }
    return largest / summed;
  }

  @Override
  public void update(double[] step, double[] change) {
    double[] s = Vectors.pick(step, variables);
    double[] y = Vectors.pick(change, variables);
    double[] product = ModelPoint.product(matrix, s);
    double modelled = Vectors.dot(s, product);
    double measured = Vectors.dot(s, y);
    if (!(modelled > 0 && measured >= 0 && Double.isFinite(modelled + measured))) {
      return;
    }
    if (measured < LEAST_CURVATURE * modelled) {
      double share = (1 - LEAST_CURVATURE) * modelled / (modelled - measured);
      Vectors.scale(share, y);
      Vectors.addScaled(1 - share, product, y);
      measured = LEAST_CURVATURE * modelled;
    }
    for (int a = 0; a < s.length; a++) {
      Vectors.addScaled(y[a] / measured, y, matrix[a]);
      Vectors.addScaled(-product[a] / modelled, product, matrix[a]);
    }
    newton.close();
  }

  /** Frees the factor. The model may still be used, and then factors again. */
  @Override
  public void close() {
    newton.close();
  }
}
