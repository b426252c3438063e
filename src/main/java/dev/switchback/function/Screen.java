package dev.switchback.function;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A tall piecewise linear row term, with a cheap function that lies below it everywhere. That one
 * keeps a few rows. In a sum, it folds the others' tangents at an anchor into one linear term. In a
 * maximum or a CVaR, it leaves them out. Which rows are kept only sets how close the two are.
 */
public final class Screen implements AutoCloseable {
  /** A smaller term is evaluated too quickly to matter. */
  private static final int LEAST_ENTRIES = 50_000;

  /** Two values that agree to this share have met. */
  private static final double MET = 1e-12;

  /** value + ⟨slope, x − point⟩. */
  private record Tangent(double[] point, double value, double[] slope) {}

  private final PlacedTerm placed;
  private final RowTerm whole;
  private final LossRows rows;
  private final double[] residuals;
  private final double[] magnitudes;
  private Tangent last;
  private double lastEstimate;
  private Tangent anchor;
  private Tangent folded;
  private @Nullable Margins margins;
  private @Nullable RowTerm kept;

  /** Costs a pass over the rows, so it is made only once the two functions have met elsewhere. */
  private @Nullable RowLengths lengths;

  /** Within this distance of the anchor, the rows left out stay on their side. */
  private double reach;

  private boolean exact;

  /** For a term that {@link #suits}. */
  public Screen(PlacedTerm placed) {
    this.placed = placed;
    RowTerm term = (RowTerm) placed.term();
    residuals = new double[term.rows().count()];
    rows = ((LossRows) term.rows()).recordingTo(residuals);
    whole = term.on(rows, term.weights());
    double[] zeros = new double[placed.over().size()];
    magnitudes = zeros.clone();
    last = new Tangent(zeros, 0, zeros);
    anchor = last;
    folded = last;
  }

  public static boolean suits(PlacedTerm placed) {
    return placed.term() instanceof RowTerm term
        && term.reduction().kind() != Reduction.Kind.LOG_SUM_EXP
        && term.rows() instanceof LossRows rows
        && rows.loss() instanceof KinkedLoss
        && rows.matrix().entries() >= LEAST_ENTRIES
        && rows.count() / 4 >= Margins.ROWS_PER_COLUMN * rows.matrix().columns();
  }

  /** Whether the last estimate is proved to be the term's own value. */
  public boolean exact() {
    return exact;
  }

  /** Whether there is a cheap function. Without one, an estimate is the term's own value. */
  public boolean ready() {
    return kept != null;
  }

  /** Returns the term's own value at x, and adds its slope. */
  public double evaluate(double[] x, double[] total) {
    double[] point = placed.over().gather(x).clone();
    double[] slope = new double[point.length];

    last = new Tangent(point, whole.evaluate(point, 1, slope), slope);
    Arrays.fill(magnitudes, 0);
    whole.addMagnitudes(magnitudes);
    return place(last.value, slope, total);
  }

  /** Returns the cheap function's value at x, and adds its slope. */
  public double estimate(double[] x, double[] total) {
    if (kept == null || margins == null) {
      exact = true;
      return evaluate(x, total);
    }

    double[] point = placed.over().gather(x);
    double[] slope = folded.slope.clone();
    double value = folded.value;
    for (int j = 0; j < point.length; j++) {
      value += slope[j] * (point[j] - folded.point[j]);
    }
    lastEstimate = value + kept.evaluate(point, 1, slope);
    double share = lengths == null ? 1 : lengths.distance(point, anchor.point) / reach;
    exact =
        share < 1 && (whole.reduction().additive() || kept.boundary() >= margins.ceiling(share));
    return place(lastEstimate, slope, total);
  }

  /** See {@link Term#addMagnitudes}. The last exact evaluation stands for an estimate too. */
  public void addMagnitudes(double[] sizes) {
    place(0, magnitudes, sizes);
  }

  private double place(double value, double[] slope, double[] total) {
    Vectors.addScaled(placed.weight(), slope, placed.over().open(total));
    placed.over().scatter(total);
    return placed.weight() * value;
  }

  /** Makes the two functions meet at the point of the last {@link #evaluate}. */
  public void moveAnchor() {
    if (margins == null) {
      margins = new Margins(whole, rows.loss(), residuals);
      return;
    }
    boolean met = kept != null && last.value - lastEstimate <= MET * Math.abs(last.value);
    boolean largest = whole.reduction().kind() == Reduction.Kind.MAX;
    if (met && !largest && lengths == null && rows.matrix() instanceof DenseMatrix dense) {
      lengths = new RowLengths(dense, magnitudes);
    }
    if (!(met && largest && margins.few())) {
      anchor = last;
      margins.moveTo(residuals, whole.boundary());
      rebuild(margins);
    }
  }

  /** Keeps more rows, as the cheap function has promised a gain that was not there. */
  public void widen() {
    if (margins != null && kept != null) {
      margins.widen();
      rebuild(margins);
    }
  }

  private void rebuild(Margins at) {
    int[] chosen = at.choose();
    if (chosen.length == 0) {
      close();
      return;
    }
    reach = lengths == null ? 0 : at.reach(lengths);
    double[] weights = Vectors.pick(whole.weights(), chosen);
    kept = whole.on(rows.select(chosen, kept == null ? null : kept.rows()), weights);
    if (whole.reduction().additive()) {
      // The anchor's tangent less the kept rows' part in it, on the very sides that they took then.
      double value = anchor.value;
      double[] factors = new double[chosen.length];
      for (int k = 0; k < chosen.length; k++) {
        factors[k] = -weights[k] * rows.loss().derivative(at.residuals[chosen[k]]);
        value += factors[k] * at.residuals[chosen[k]];
      }
      folded = new Tangent(anchor.point, value, anchor.slope.clone());
      kept.rows().addDirections(0, chosen.length, anchor.point, factors, folded.slope);
    }
  }

  /** Frees the copy of the kept rows. */
  @Override
  public void close() {
    if (kept != null) {
      kept.rows().matrix().close();
      kept = null;
    }
  }
}
