package dev.switchback.method.level.projection;

import dev.switchback.function.Norm;
import dev.switchback.linalg.Cholesky;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.level.state.Tuning;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The reference function ½·xᵀHx, as H = SLLᵀS with column scales S. In the coordinates y = LᵀS·(x −
 * centre) it is Euclidean.
 */
public final class Metric {

  public final double[] scales;
  private final @Nullable Cholesky factor;

  private Metric(double[] scales, @Nullable Cholesky factor) {
    this.scales = scales;
    this.factor = factor;
  }

  static Metric diagonal(double[] diagonal) {
    double[] scales =
        Arrays.stream(diagonal).map(d -> d > 1e-290 && d < 1e290 ? Math.sqrt(d) : 1).toArray();
    return new Metric(scales, null);
  }

  /** From a symmetric array, which is overwritten. Falls back on its diagonal. */
  static Metric full(double[] matrix, int n) {
    double[] diagonal = new double[n];
    Arrays.setAll(diagonal, j -> matrix[j * n + j]);
    double[] scales = diagonal(diagonal).scales;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        matrix[i * n + j] =
            i == j ? 1 + Tuning.REGULARISER : matrix[i * n + j] / scales[i] / scales[j];
      }
    }
    return new Metric(scales, Cholesky.of(matrix, n).orElse(null));
  }

  /** The norm of the column scales alone. */
  public Norm columnNorm() {
    return Norm.ofColumnScales(scales);
  }

  /** A gradient in the coordinates y, as a new array. */
  double[] whiten(double[] gradient) {
    double[] white = new double[gradient.length];
    for (int j = 0; j < white.length; j++) {
      white[j] = gradient[j] / scales[j];
    }
    if (factor != null) {
      factor.solve(white);
    }
    return white;
  }

  /** The move x − centre that y stands for. */
  void toMove(double[] y, double[] move) {
    Vectors.copy(y, move);
    if (factor != null) {
      factor.solveTransposed(move);
    }
    for (int j = 0; j < move.length; j++) {
      move[j] /= scales[j];
    }
  }

  /** The distance in the column scales alone. */
  public double plainDistance(double[] a, double[] b) {
    double[] y = new double[a.length];
    Arrays.setAll(y, j -> (a[j] - b[j]) * scales[j]);
    return Vectors.norm(y);
  }

  public double dualLength(double[] gradient) {
    return Vectors.norm(whiten(gradient));
  }

  public double distance(double[] a, double[] b) {
    double[] y = new double[a.length];
    for (int j = 0; j < y.length; j++) {
      y[j] = (a[j] - b[j]) * scales[j];
    }
    if (factor != null) {
      factor.multiplyTransposed(y);
    }
    return Vectors.norm(y);
  }
}
