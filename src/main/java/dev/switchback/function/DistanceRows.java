package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * The losses ‖x − p_i‖₂, with direction x − p_i and derivative 1/‖x − p_i‖. BLAS gives them as ‖x‖²
 * − 2⟨p_i,x⟩ + ‖p_i‖², except near a point, where that would cancel.
 */
public final class DistanceRows extends Rows {
  /** The expanded form may lose this factor of its precision. */
  private static final double CANCELLATION = 16;

  private final Matrix points;
  private final double[] squares;
  private final boolean[] near;
  private final double[] difference;

  public DistanceRows(Matrix points) {
    this.points = points;
    squares = Arrays.stream(Norm.EUCLIDEAN.rowNorms(points)).map(norm -> norm * norm).toArray();
    near = new boolean[points.rows()];
    difference = new double[points.columns()];
  }

  @Override
  public Matrix matrix() {
    return points;
  }

  @Override
  @Internal
  public void evaluate(int from, int to, double[] x, double[] losses, double[] derivatives) {
    points.multiply(from, to, x, losses);
    double square = Vectors.dot(x, x);
    for (int i = from; i < to; i++) {
      double expanded = square + squares[i] - 2 * losses[i];
      near[i] = !(CANCELLATION * expanded > square + squares[i] && expanded > 1e-280);
      losses[i] = near[i] ? distance(i, x) : Math.sqrt(expanded);
      derivatives[i] = inverse(losses[i]);
    }
  }

  @Override
  @Internal
  public void addDirections(int from, int to, double[] x, double[] factors, double[] slope) {
    double total = 0;
    for (int i = from; i < to; i++) {
      if (near[i] && factors[i] != 0) {
        subtract(i, x);
        Vectors.addScaled(factors[i], difference, slope);
        factors[i] = 0;
      }
      total += factors[i];
      factors[i] = -factors[i];
    }
    Vectors.addScaled(total, x, slope);
    points.addTransposed(from, to, factors, slope);
  }

  @Override
  double evaluateRow(int row, double[] x, double factor, double[] slope) {
    double distance = distance(row, x);
    Vectors.addScaled(factor * inverse(distance), difference, slope);
    return distance;
  }

  /** At the point itself, zero is a subgradient. */
  private static double inverse(double distance) {
    return distance < Double.MIN_NORMAL ? 0 : 1 / distance;
  }

  private double distance(int row, double[] x) {
    subtract(row, x);
    return Vectors.norm(difference);
  }

  private void subtract(int row, double[] x) {
    Vectors.copy(x, difference);
    points.addRow(row, -1, difference);
  }

  /** ‖p_row‖₂. */
  double length(int row) {
    return Math.sqrt(squares[row]);
  }

  @Override
  void growth(Norm norm, double[] constants, double[] linears) {
    Arrays.fill(constants, norm.ofUnitSlope(points.columns()));
    Arrays.fill(linears, 0);
  }

  @Override
  Growth growthOfSum(Norm norm, double[] weights) {
    return new Growth(Vectors.sum(weights) * norm.ofUnitSlope(points.columns()), 0);
  }

  @Override
  double floor() {
    return 0;
  }

  @Override
  Shape shape(Reduction reduction, double[] weights) {
    return new Shape.Distances(points, reduction, weights);
  }
}
