package dev.switchback.function;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * Chooses the rows of a piecewise linear term that matter near an anchor: those within a band of
 * their kink, or of the tail of a maximum or a CVaR. The band is a heuristic.
 */
final class Margins {
  /** Beside the tail, at least so many rows a column are chosen. */
  static final int ROWS_PER_COLUMN = 4;

  /** The band, in typical moves of a residual between the last two anchors. */
  private static final double MOVES = 1.5;

  private static final int ADJUSTMENTS = 20;

  private final RowTerm term;
  private final Loss loss;

  /** At the anchor. */
  final double[] residuals;

  /** How far each row is from mattering. It is at most 0 inside a tail. */
  private final double[] margins;

  private double band;
  private double boundary;
  private boolean few;

  Margins(RowTerm term, Loss loss, double[] first) {
    this.term = term;
    this.loss = loss;
    residuals = first.clone();
    margins = new double[first.length];
  }

  /** Takes a new anchor's residuals, and the loss at which its tail begins. */
  void moveTo(double[] next, double boundary) {
    double moves = 0;
    int stride = 1 + next.length / 512;
    for (int i = 0; i < next.length; i += stride) {
      moves += Math.abs(next[i] - residuals[i]);
    }
    band = MOVES * moves * stride / next.length;
    this.boundary = boundary;
    Vectors.copy(next, residuals);
    if (term.reduction().additive()) {
      for (int i = 0; i < next.length; i++) {
        margins[i] = Math.abs(next[i]);
      }
      return;
    }
    boolean largest = term.reduction().kind() == Reduction.Kind.MAX;
    double[] weights = term.weights();
    for (int i = 0; i < next.length; i++) {
      margins[i] = (largest ? boundary / weights[i] : boundary) - loss.value(next[i]);
    }
  }

  void widen() {
    band *= 2;
  }

  /** The whole tail and the rows in the band; none if they would be over a third of all. */
  int[] choose() {
    int tail = countBelow(Double.MIN_NORMAL);
    int least = ROWS_PER_COLUMN * term.rows().matrix().columns();
    // The sample that a fit needs around its kinks grows about as √(rows·columns).
    int most =
        Math.min(
            margins.length / 3 - tail,
            Math.max(2 * least, (int) Math.sqrt((double) least * margins.length)));
    int count = countBelow(band) - tail;
    for (int k = 0; k < ADJUSTMENTS && most > least && (count < least || count > most); k++) {
      band *=
          count < least
              ? Math.min(k < 5 ? 4 : 1.2, 1.2 * least / Math.max(0, count))
              : 0.9 * most / count;
      count = countBelow(band) - tail;
    }
    few = count <= 3 * least;
    if (count <= 0 || count > most) {
      return new int[0];
    }
    int[] chosen = new int[tail + count + 1];
    for (int i = 0, k = 0; i < margins.length; i++) {
      chosen[k] = i;
      k += margins[i] < band ? 1 : 0;
    }
    return Arrays.copyOf(chosen, tail + count);
  }

  /** Whether the last choice was about as small as any. */
  boolean few() {
    return few;
  }

  /** The distance from the anchor within which no row outside the band uses up its margin. */
  double reach(RowLengths lengths) {
    double fastest = 0;
    for (int i = 0; i < margins.length; i++) {
      double rate = lengths.of(i) / margins[i];
      fastest = margins[i] < band || rate <= fastest ? fastest : rate;
    }
    // A tail's margins are in units of the loss.
    return 1 / fastest / (term.reduction().additive() ? 1 : loss.growth(0).constant());
  }

  /** In a CVaR, the most loss that a row outside the band has after this share of the reach. */
  double ceiling(double share) {
    return boundary - band * (1 - share);
  }

  private int countBelow(double limit) {
    int count = 0;
    for (double margin : margins) {
      count += margin < limit ? 1 : 0;
    }
    return count;
  }
}
