package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Gram;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A norm on points, with its dual on slopes. */
public final class Norm {
  /** ‖x‖₂ on both. */
  public static final Norm EUCLIDEAN = new Norm(false, null);

  /** ‖x‖₁ on points and ‖g‖∞ on slopes. */
  public static final Norm ONE_INFINITY = new Norm(true, null);

  /** An exact largest singular value is worth this many multiplications. */
  private static final double EXACT_GAIN_WORK = 2e8;

  private final boolean oneInfinity;
  private final double @Nullable [] scales;

  private Norm(boolean oneInfinity, double @Nullable [] scales) {
    this.oneInfinity = oneInfinity;
    this.scales = scales;
  }

  /** √(Σ s_j·x_j²) on points and √(Σ g_j²/s_j) on slopes, for s &gt; 0. */
  public static Norm scaled(double[] scales) {
    return new Norm(false, scales);
  }

  /** ‖(s_j·x_j)‖₂ on points, for s &gt; 0. */
  @Internal
  public static Norm ofColumnScales(double[] columnScales) {
    return scaled(Arrays.stream(columnScales).map(scale -> scale * scale).toArray());
  }

  public double primal(double[] x) {
    if (oneInfinity) {
      return Vectors.sumAbs(x);
    }
    return Vectors.norm(IntStream.range(0, x.length).mapToDouble(j -> x[j] * root(j)).toArray());
  }

  public double dual(double[] slope) {
    if (oneInfinity) {
      return Vectors.maxAbs(slope);
    }
    return Vectors.norm(
        IntStream.range(0, slope.length).mapToDouble(j -> slope[j] / root(j)).toArray());
  }

  /** The same norm on the selected variables. */
  public Norm on(Selection selection) {
    return scales == null ? this : scaled(selection.gather(scales).clone());
  }

  /** The dual norm of each row. */
  public double[] rowNorms(Matrix matrix) {
    double[] norms = new double[matrix.rows()];
    if (!oneInfinity && matrix instanceof DenseMatrix) {
      // The compiler vectorises loops over a copy of the row.
      double[] inverses =
          IntStream.range(0, matrix.columns()).mapToDouble(j -> 1 / root(j)).toArray();
      double[] entries = new double[inverses.length];
      for (int i = 0; i < norms.length; i++) {
        matrix.copyRow(i, entries);
        for (int j = 0; j < entries.length; j++) {
          entries[j] *= inverses[j];
        }
        norms[i] = Math.sqrt(Vectors.dot(entries, entries));
      }
      return norms;
    }
    for (int i = 0; i < norms.length; i++) {
      int row = i;
      if (oneInfinity) {
        matrix.forEachEntry(i, (j, value) -> norms[row] = Math.max(norms[row], Math.abs(value)));
      } else {
        matrix.forEachEntry(i, (j, value) -> norms[row] += value * value / scale(j));
        norms[i] = Math.sqrt(norms[i]);
      }
    }
    return norms;
  }

  /** The largest dual norm of a slope of Euclidean length 1. */
  double ofUnitSlope(int dimension) {
    return IntStream.range(0, dimension).mapToDouble(j -> 1 / root(j)).max().orElse(0);
  }

  /**
   * A K with √(Σ w_i·⟨a_i,x⟩²) ≤ K·‖x‖ for all x. By duality, ‖Σ w_i·u_i·a_i‖ ≤ K·√(Σ w_i·u_i²).
   */
  double gain(Matrix matrix, double[] weights) {
    int n = matrix.columns();
    if (oneInfinity) {
      return Math.sqrt(Vectors.maxAbs(Gram.diagonal(matrix, weights)));
    }
    if (!matrix.isIdentity() && (matrix.entries() + 4.0 * n * n) * n <= EXACT_GAIN_WORK) {
      double[] gram = Gram.of(matrix, weights);
      for (int k = 0; k < gram.length; k++) {
        gram[k] /= root(k / n) * root(k % n);
      }
      return Math.sqrt(Math.max(0, Gram.largestEigenvalue(gram, n)) * (1 + 1e-10));
    }
    // An eigenvalue is at most the trace, and at most the largest row sum of |A|ᵀW|A|.
    double[] rowSums = new double[n];
    double[] sums = new double[2];
    for (int i = 0; i < matrix.rows(); i++) {
      double weight = weights[i];
      sums[0] = 0;
      matrix.forEachEntry(i, (j, value) -> sums[0] += Math.abs(value) / root(j));
      matrix.forEachEntry(
          i,
          (j, value) -> {
            rowSums[j] += weight * sums[0] * Math.abs(value) / root(j);
            sums[1] += weight * value * value / scale(j);
          });
    }
    return Math.sqrt(Math.min(sums[1], Vectors.maxAbs(rowSums)));
  }

  /** A K with ‖Px‖ ≤ K·‖x‖ for a symmetric P, from the norm on points to its dual. */
  double gainOfSymmetric(Matrix matrix) {
    if (oneInfinity) {
      return Vectors.maxAbs(rowNorms(matrix));
    }
    return gain(matrix, IntStream.range(0, matrix.rows()).mapToDouble(j -> 1 / scale(j)).toArray());
  }

  /** The same for a diagonal matrix. */
  double gainOfDiagonal(double[] diagonal) {
    return IntStream.range(0, diagonal.length)
        .mapToDouble(j -> diagonal[j] / scale(j))
        .max()
        .orElse(0);
  }

  private double scale(int variable) {
    return scales == null ? 1 : scales[variable];
  }

  private double root(int variable) {
    return Math.sqrt(scale(variable));
  }
}
