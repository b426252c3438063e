package dev.switchback.method.newton.band;

import dev.switchback.function.Norm;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.objective.RowHessian;
import java.util.Arrays;

/** Rules that set a band's width and choose rows by their distances from their kinks. */
final class Bands {
  private static final int PROBED_ROWS = 400;

  /**
   * Under a maximum or a CVaR, the first band is as stiff as if at least this share of the rows
   * counted.
   */
  private static final double LEAST_TAIL = 0.025;

  /** A row that is no data is at most so much stiffer than the data are along it, … */
  private static final double STIFFEST = 100;

  /** … and all those that bind are together about so much stiffer. */
  private static final double STIFFER = 10;

  private Bands() {}

  /** Each column's mean square in the residuals. */
  static double[] meanSquares(KinkedRows source) {
    int m = source.matrix.rows();
    double[] squares = RowHessian.meanSquares(source.matrix);
    double scale = 0;
    int count = 0;
    for (int i = 0; i < m; i += m / PROBED_ROWS + 1, count++) {
      scale += source.scale(i) * source.scale(i);
    }
    Vectors.scale(scale / Math.max(1, count), squares);
    return squares;
  }

  /** About the |r| that so many of the rows stay within. */
  static double distance(BandRows rows, double count) {
    int m = rows.rows.length;
    int stride = (int) Math.max(1, Math.min(m / (double) PROBED_ROWS, count / 50)) | 1;
    double[] sizes = new double[(m + stride - 1) / stride];
    for (int k = 0; k < sizes.length; k++) {
      sizes[k] = Math.abs(rows.residuals[k * stride]);
    }
    Arrays.sort(sizes);
    return m == 0 ? 0 : sizes[(int) Math.min(sizes.length - 1, count / stride)];
  }

  /** The share of the rows above their kinks. */
  static double shareAbove(BandRows rows) {
    int count = 0;
    for (double residual : rows.residuals) {
      count += (int) (Double.doubleToRawLongBits(-residual) >>> 63);
    }
    return (count + 1.0) / (rows.rows.length + 2);
  }

  /**
   * Gives data a band that reaches so far to either side.
   *
   * @param centred false leaves the multipliers' centres at 0
   */
  static void setWidth(BandRows rows, double width, boolean centred) {
    double most =
        rows.source.threshold < 0
            ? Double.POSITIVE_INFINITY
            : ((KinkedRows.OfLosses) rows.source).piece.weight() / (LEAST_TAIL * rows.rows.length);
    for (int k = 0; k < rows.rows.length; k++) {
      double range = rows.upper[k] - rows.lower[k];
      rows.stiffness[k] = (centred || range < most ? range : most) / (2 * width);
      rows.centres[k] =
          centred ? rows.lower[k] + range / 2 : Math.max(rows.lower[k], Math.min(rows.upper[k], 0));
    }
    rows.update();
  }

  /** Makes other rows stiff beside the data, whose Hessian has this diagonal. */
  static void stiffenBeside(BandRows rows, double[] diagonal) {
    double factor = Math.min(STIFFEST, STIFFER * rows.matrix.columns() / (rows.band() + 1.0));
    double[] lengths =
        Norm.ofColumnScales(
                Arrays.stream(rows.source.over.gather(diagonal)).map(Math::sqrt).toArray())
            .rowNorms(rows.matrix);
    for (int k = 0; k < lengths.length; k++) {
      rows.stiffness[k] = lengths[k] > 0 ? factor / (lengths[k] * lengths[k]) : 0;
    }
    rows.update();
  }

  /**
   * Marks the band, and the rows within the margin of their kinks, or within their own last move.
   */
  static boolean[] within(BandRows rows, double margin) {
    boolean[] marked = new boolean[rows.rows.length];
    for (int k = 0; k < marked.length; k++) {
      boolean near =
          Math.abs(rows.residuals[k]) <= Math.max(margin, rows.movement(k))
              && rows.lower[k] < rows.upper[k];
      marked[k] = near || rows.inBand(k);
    }
    return marked;
  }

  static int count(boolean[] marked) {
    int count = 0;
    for (boolean mark : marked) {
      count += mark ? 1 : 0;
    }
    return count;
  }

  /** Marks the next row that each variable would carry to its kink, in either direction. */
  static void markNearestInEachColumn(BandRows rows, boolean[] marked) {
    double[] distances = Vectors.filled(2 * rows.matrix.columns(), Double.POSITIVE_INFINITY);
    int[] nearest = new int[distances.length];
    for (int k = 0; k < marked.length; k++) {
      int row = k;
      double residual = rows.residuals[k] / rows.source.scale(rows.rows[k]);
      if (!marked[k] && rows.lower[k] < rows.upper[k]) {
        rows.matrix.forEachEntry(
            k,
            (j, value) -> {
              double move = residual / value;
              int at = 2 * j + (int) (Double.doubleToRawLongBits(move) >>> 63);
              if (Math.abs(move) < distances[at]) {
                distances[at] = Math.abs(move);
                nearest[at] = row;
              }
            });
      }
    }
    for (int at = 0; at < nearest.length; at++) {
      if (Double.isFinite(distances[at])) {
        marked[nearest[at]] = true;
      }
    }
  }

  /**
   * Row weights for a Gram matrix of about so many rows, which stands for the band's Hessian. A
   * wide band is thinned. A narrow band of data borrows the nearest rows, whose weights fall with
   * distance.
   */
  static double[] hessianWeights(BandRows rows, double wanted) {
    double[] weights = new double[rows.rows.length];
    boolean borrows = rows.band() < wanted && rows.source.isData();
    double edge = borrows ? distance(rows, Math.max(rows.band(), wanted / 8)) : 0;
    double reach = borrows ? distance(rows, wanted) : -1;
    int stride = rows.matrix instanceof DenseMatrix ? (int) Math.max(1, rows.band() / wanted) : 1;
    int skip = 0;
    for (int k = 0; k < weights.length; k++) {
      double size = Math.abs(rows.residuals[k]);
      if (rows.inBand(k)) {
        weights[k] = skip == 0 ? stride * rows.curvature(k) : 0;
        skip = skip == 0 ? stride - 1 : skip - 1;
      } else if (size <= reach) {
        weights[k] = rows.curvature(k) * (size > edge ? edge / size : 1) / 4;
      }
    }
    return weights;
  }
}
