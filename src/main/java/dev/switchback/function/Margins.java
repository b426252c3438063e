package dev.switchback.function;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * Chooses the rows of a piecewise linear term that matter near an anchor. A row's margin is its
 * distance from its kink, or from the boundary of a maximum's or a CVaR's tail, and the rows whose
 * margin is within a band are chosen. The band is a heuristic.
 */
final class Margins {
  /** At least so many rows a column are chosen. */
  static final int ROWS_PER_COLUMN = 4;

  /** The band is first found among about so many rows, which saves passes over all. */
  private static final int SAMPLED_ROWS = 256;

  /**
   * At most this multiple of √(least·rows) are chosen, which is how a fit's uncertain rows grow.
   */
  private static final double MOST = 1.4;

  /** None are chosen if the band would have to be cut by more than this factor. */
  private static final double FUTILE = 4;

  /** A prime that scatters the sample, in case the rows repeat with its stride. */
  private static final int SCATTER = 7919;

  private final RowTerm term;
  private final Loss loss;
  private final int least;
  private final int most;

  /** The rows' residuals at the anchor, and their shares in its value. */
  final double[] residuals;

  final double[] shares;

  private final double[] margins;
  private double boundary;
  private double band;

  Margins(RowTerm term, Loss loss) {
    this.term = term;
    this.loss = loss;
    int rows = term.rows().count();
    residuals = new double[rows];
    margins = new double[rows];
    shares = term.reduction().additive() ? term.weights() : new double[rows];
    least = ROWS_PER_COLUMN * term.rows().matrix().columns();

    most = Math.min(rows / 3, Math.max(2 * least, (int) (MOST * Math.sqrt((double) least * rows))));
  }

  /** Makes the point of the term's last evaluation, with these residuals, the anchor. */
  void moveTo(double[] next) {
    Vectors.copy(next, residuals);
    boundary = term.boundary();
    double[] weights = term.weights();
    if (term.reduction().additive()) {
      for (int i = 0; i < next.length; i++) {
        margins[i] = Math.abs(next[i]);
      }
    } else if (term.reduction().kind() == Reduction.Kind.MAX) {
      for (int i = 0; i < next.length; i++) {
        margins[i] =
            weights[i] > 0
                ? (boundary - weights[i] * loss.value(next[i])) / weights[i]
                : Double.POSITIVE_INFINITY;
      }
    } else {
      Vectors.copy(term.shares(), shares);
      for (int i = 0; i < next.length; i++) {
        margins[i] = Math.abs(boundary - loss.value(next[i]));
      }
    }
  }

  /** The margin up to which the last choice took every row. */
  double band() {
    return band;
  }

  /** The loss at which the anchor's tail begins. */
  double boundary() {
    return boundary;
  }

  /**
   * Makes sure that the rows which have changed side at the term's last evaluation are chosen, if
   * they are few. That is how the rare rows of a column, or a maximum's next rows, are found.
   */
  void include(double[] next) {
    double[] now = term.shares();
    boolean additive = term.reduction().additive();
    int[] changed = new int[least + 1];
    int count = 0;
    for (int i = 0; i < next.length && count <= least; i++) {
      changed[count] = i;
      boolean moved = additive ? next[i] * residuals[i] < 0 : now[i] != shares[i];
      count += moved && margins[i] > band ? 1 : 0;
    }
    for (int k = 0; k < count && count <= least; k++) {
      margins[changed[k]] = 0;
    }
  }

  /** The rows in the band, which is first moved so that they are neither too few nor too many. */
  int[] choose(double wanted) {
    int stride = Math.max(1, Math.min(margins.length / SAMPLED_ROWS, most / 16));
    double[] sample = new double[margins.length / stride];
    Arrays.setAll(sample, k -> margins[k * stride + (int) ((long) k * SCATTER % stride)]);
    Arrays.sort(sample);
    double widest = sample[Math.min(sample.length - 1, most / stride)];
    if (term.reduction().kind() != Reduction.Kind.MAX && wanted > FUTILE * widest) {
      return new int[0];
    }
    band = Math.min(wanted, widest);
    double ample = Math.min(widest, sample[Math.min(sample.length - 1, 2 * least / stride + 3)]);
    int[] chosen = within(Math.max(band, ample));
    if (band < ample && chosen.length > least) {
      double[] near = Vectors.pick(margins, chosen);
      Arrays.sort(near);
      band = Math.max(band, near[least]);
      return Arrays.stream(chosen).filter(i -> margins[i] <= band).toArray();
    }
    band = Math.max(band, ample);
    return chosen;
  }

  /** None if there are far more than the sample promised, as when many rows tie. */
  private int[] within(double limit) {
    int[] chosen = new int[Math.min(2 * most, 2 * margins.length / 5)];
    int count = 0;
    for (int i = 0; i < margins.length; i++) {
      if (margins[i] <= limit) {
        if (count == chosen.length) {
          return new int[0];
        }
        chosen[count++] = i;
      }
    }
    return Arrays.copyOf(chosen, count);
  }
}
