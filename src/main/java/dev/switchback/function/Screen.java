package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A tall piecewise linear row term, with a cheap function that lies below it everywhere. That one
 * keeps a few rows, and folds the others into one linear term: their part in the tangent at an
 * anchor. Which rows are kept only sets how close the two functions are.
 */
public final class Screen implements AutoCloseable {
  /** A smaller term is evaluated too quickly to matter. */
  private static final int LEAST_ENTRIES = 50_000;

  /** So many evenly spaced rows show how far a step moves a typical residual. */
  private static final int PROBE_ROWS = 64;

  /** The band of kept rows, in typical moves of a residual in one step. */
  private static final double BAND_MOVES = 2.5;

  /** An estimate is plausible while so many typical moves from the anchor fit in the band. */
  private static final double PLAUSIBLE_MOVES = 1.5;

  /** The same for a maximum, where a single row that is left out can spoil it. */
  private static final double MAXIMUM_MOVES = 2;

  /** value + ⟨gradient, x − point⟩. */
  private record Tangent(double[] point, double value, double[] gradient) {}

  private final PlacedTerm placed;
  private final RowTerm whole;
  private final LossRows rows;
  private final double[] residuals;
  private final double[] magnitudes;
  private final int[] probe;

  private @Nullable Margins margins;
  private @Nullable RowTerm kept;
  private Tangent last;
  private Tangent anchor;
  private Tangent folded;

  /** The kept rows' share of a CVaR's tail, and otherwise 1. */
  private double keptShare = 1;

  /** The search's best point, and how far its last step moved a typical residual. */
  private double[] centre = {};

  private double lastMove = Double.POSITIVE_INFINITY;

  /** The band that a failure has asked for, or 0. */
  private double widened;

  private double[] estimated = {};
  private boolean stale;
  private boolean exact;

  /** For a term that {@link #suits}. */
  public Screen(PlacedTerm placed) {
    this.placed = placed;
    RowTerm term = (RowTerm) placed.term();
    residuals = new double[term.rows().count()];
    rows = ((LossRows) term.rows()).recordingTo(residuals);
    whole = term.on(rows, term.weights());
    magnitudes = new double[placed.over().size()];
    probe = RowTerm.spread(residuals.length, Math.min(residuals.length, PROBE_ROWS));
    last = new Tangent(centre, 0, centre);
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

  /** Whether the last value that was given is the term's own. */
  public boolean exact() {
    return exact;
  }

  /** Whether an estimate may come from a cheap function. Otherwise it is the term's own value. */
  public boolean ready() {
    return kept != null || stale;
  }

  /** Returns the term's own value at x, and adds its subgradient. */
  public double evaluate(double[] x, double[] total) {
    double[] point = placed.over().gather(x);
    if (!Arrays.equals(point, last.point)) {
      double[] gradient = new double[point.length];
      last = new Tangent(point.clone(), whole.evaluate(point, 1, gradient), gradient);
      Arrays.fill(magnitudes, 0);
      whole.addMagnitudes(magnitudes);
    }
    exact = true;
    return place(last.value, last.gradient, total);
  }

  /** Returns the cheap function's value at x, and adds its subgradient. */
  public double estimate(double[] x, double[] total) {
    estimated = placed.over().gather(x).clone();
    if (stale && margins != null) {
      rebuild(
          margins,
          Math.max(widened, BAND_MOVES * Math.min(lastMove, move(anchor.point, estimated))));
    }
    if (kept == null) {
      return evaluate(x, total);
    }
    double[] gradient = folded.gradient.clone();
    double value = folded.value;
    for (int j = 0; j < gradient.length; j++) {
      value += gradient[j] * (estimated[j] - folded.point[j]);
    }
    exact = false;
    return place(
        value + keptShare * kept.evaluate(estimated, keptShare, gradient), gradient, total);
  }

  /**
   * Whether the last estimate is likely to be near the term's own value, since few of the folded
   * rows can have changed side. It is a guess, on which no claim may rest.
   */
  @Internal
  public boolean plausible() {
    if (exact || kept == null || margins == null) {
      return true;
    }
    double shift =
        whole.reduction().additive() ? 0 : Math.abs(kept.boundary() - margins.boundary());
    if (whole.reduction().kind() == Reduction.Kind.MAX) {
      return shift / Vectors.maxAbs(kept.weights()) + MAXIMUM_MOVES * move(anchor.point, estimated)
          <= margins.band();
    }
    return shift + PLAUSIBLE_MOVES * move(anchor.point, estimated) <= margins.band();
  }

  /** See {@link Term#addMagnitudes}. The last exact evaluation stands for an estimate too. */
  public void addMagnitudes(double[] sizes) {
    place(0, magnitudes, sizes);
  }

  private double place(double value, double[] gradient, double[] total) {
    Vectors.addScaled(placed.weight(), gradient, placed.over().open(total));
    placed.over().scatter(total);
    return placed.weight() * value;
  }

  /** Makes the two functions meet at the point of the last {@link #evaluate}. */
  public void moveAnchor() {
    margins = margins == null ? new Margins(whole, rows.loss()) : margins;
    margins.moveTo(residuals);
    anchor = last;
    moveCentre(last.point);
    widened = 0;
    stale = true;
  }

  /** Notes that the search has moved to the point of the last estimate, and keeps the anchor. */
  @Internal
  public void follow() {
    moveCentre(estimated);
  }

  private void moveCentre(double[] point) {
    if (centre.length > 0 && !Arrays.equals(centre, point)) {
      lastMove = move(centre, point);
    }
    centre = point;
  }

  /** Keeps more rows, as the last {@link #evaluate} has not borne out a gain that was promised. */
  public void widen() {
    if (margins != null) {
      if (kept != null) {
        margins.include(residuals);
        widened = 2 * margins.band();
      }
      stale = true;
    }
  }

  /** The mean change in a residual between two points, in the units of the margins. */
  private double move(double[] from, double[] to) {
    double[] step = new double[from.length];
    Vectors.subtract(to, from, step);
    double sum = 0;
    for (int row : probe) {
      sum += Math.abs(rows.matrix().rowDot(row, step));
    }
    return sum
        / probe.length
        * (whole.reduction().additive() ? 1 : rows.loss().growth(0).constant());
  }

  private void rebuild(Margins at, double band) {
    int[] chosen = at.choose(band);
    double[] weights = Vectors.pick(whole.weights(), chosen);
    double[] shares = Vectors.pick(at.shares, chosen);
    Reduction.Kind kind = whole.reduction().kind();
    keptShare = kind == Reduction.Kind.CVAR ? Vectors.sum(shares) : 1;
    if (chosen.length == 0 || !(keptShare > Double.MIN_NORMAL)) {
      close();
      return;
    }
    stale = false;
    Vectors.scale(1 / keptShare, weights);
    kept = whole.on(rows.select(chosen, kept == null ? null : kept.rows()), weights);
    folded =
        kind == Reduction.Kind.MAX
            ? new Tangent(anchor.point, 0, new double[magnitudes.length])
            : anchorWithout(kept.rows(), shares, Vectors.pick(at.residuals, chosen));
  }

  /** The anchor's tangent less some rows' part in it, on the very sides that they took there. */
  private Tangent anchorWithout(Rows some, double[] shares, double[] theirResiduals) {
    double value = anchor.value;
    double[] factors = new double[shares.length];
    for (int k = 0; k < factors.length; k++) {
      factors[k] = -shares[k] * rows.loss().derivative(theirResiduals[k]);
      value += factors[k] * theirResiduals[k];
    }
    double[] gradient = anchor.gradient.clone();
    some.addDirections(0, factors.length, anchor.point, factors, gradient);
    return new Tangent(anchor.point, value, gradient);
  }

  /** Frees the copy of the kept rows. */
  @Override
  public void close() {
    stale = false;
    if (kept != null) {
      kept.rows().matrix().close();
      kept = null;
    }
  }
}
