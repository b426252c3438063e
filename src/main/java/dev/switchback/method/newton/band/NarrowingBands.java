package dev.switchback.method.newton.band;

import dev.switchback.function.RowTerm;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.step.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The method of multipliers, with bands that narrow from stage to stage, until the rows and
 * variables that are still in doubt make a cheap program. A stage's change stands for the error
 * that is left. All of it is a heuristic that chooses rows and variables.
 */
final class NarrowingBands implements AutoCloseable {
  /**
   * A row is in doubt within so many standard errors of its kink, and is folded beyond the next.
   */
  private static final double DOUBT = 3.5;

  private static final double FOLDED = 5;

  /** The final margin grows by this factor while that costs less than this share of a round. */
  private static final double WIDER = 1.4;

  private static final double INSURANCE = 0.25;
  private static final int MOST_WIDENINGS = 8;

  /** Rows are copied if at most this share of them is kept. */
  private static final double COPIED = 0.45;

  /** Rows that add no more seconds than this to a step are not worth folding. */
  private static final double NEGLIGIBLE = 30 * Machine.CALL;

  /** The least and the most by which a stage narrows the band. */
  private static final double LEAST_GROWTH = 2.5;

  private static final double MOST_GROWTH = 6;

  /** A sample is at most this share of the rows. */
  private static final double SAMPLED = 0.2;

  private static final int MOST_STAGES = 30;

  private final KinkedProgram whole;
  private final Resources resources;
  private final RoundedProgram program;
  private final BandSearch search;
  private final boolean cautious;
  private final boolean[] sampled;

  /** For each block, the margin of its last fold. */
  private final double[] margins;

  private long copyBytes;
  private int stages;
  private int idleStages;
  private double lastCost = Double.POSITIVE_INFINITY;
  private boolean diverged;
  private double doubt;

  /**
   * @param cautious for a second attempt, which takes no sample, folds nothing early, and keeps
   *     more
   */
  NarrowingBands(KinkedProgram whole, double[] start, Resources resources, boolean cautious) {
    this.whole = whole;
    this.resources = resources;
    this.cautious = cautious;
    doubt = cautious ? 2 * DOUBT : DOUBT;
    program =
        new RoundedProgram(whole.split(), whole.nearlyFeasible(start), whole.thresholdCosts());
    search = new BandSearch(program, resources, cautious);
    sampled = new boolean[whole.blocks().size()];
    margins = Vectors.filled(sampled.length, Double.POSITIVE_INFINITY);
  }

  /** Whether the last stage found no minimum, so that nothing can be chosen. */
  boolean diverged() {
    return diverged;
  }

  double[] point() {
    return program.answer();
  }

  /** Runs a stage, and says whether there is another. */
  boolean advance() {
    if (stages++ == 0) {
      begin();
    }
    program.recentreBesideData();
    double before = search.spent();
    BandSearch.Outcome outcome = search.run();
    diverged = outcome == BandSearch.Outcome.DIVERGED || leftTheMargins();
    boolean onSample = Bands.count(sampled) > 0;
    if (diverged) {
      return false;
    }
    if (!onSample && isDone(search.spent() - before)) {
      widenDoubt();
      return false;
    }
    boolean leavesSample =
        onSample
            && (stages > MOST_STAGES / 2
                || IntStream.range(0, sampled.length)
                    .allMatch(b -> !sampled[b] || isFineEnough(program.blocks.get(b))));
    for (int b = 0; b < sampled.length; b++) {
      if (sampled[b] && leavesSample) {
        leaveSample(b);
      } else {
        if (!sampled[b] && !cautious && stages > 1) {
          foldFarRows(b);
        }
        narrow(program.blocks.get(b), outcome == BandSearch.Outcome.SETTLED);
      }
    }
    return true;
  }

  private void begin() {
    for (int b = 0; b < sampled.length; b++) {
      KinkedRows source = whole.blocks().get(b);
      int m = source.matrix.rows();
      int count = cautious ? m : sampleSize(source);
      sampled[b] = count < m && mayCopy(source, count);
      int[] rows = sampled[b] ? RowTerm.spread(m, count) : IntStream.range(0, m).toArray();
      BandRows own =
          BandRows.at(
              new WorkingRows(source),
              rows,
              sampled[b] ? (double) m / count : 1,
              Bands.meanSquares(source),
              program.x);
      program.blocks.add(own);
      if (source.isData()) {
        setFirstWidth(own);
      }
    }
  }

  private static void setFirstWidth(BandRows rows) {
    double width = Bands.distance(rows, rows.rows.length / 2.0);
    width = width > 0 ? width : Vectors.sumAbs(rows.residuals) / rows.rows.length;
    Bands.setWidth(rows, width > 0 ? width : 1, false);
  }

  /** The size s at which the sample and the m·√(n/s) rows that it leaves in doubt are fewest. */
  static int sampleSize(KinkedRows source) {
    int m = source.matrix.rows();
    double size = Math.pow(0.3 * DOUBT * m * Math.sqrt(source.matrix.columns() + 3), 2.0 / 3);
    boolean suits =
        source instanceof KinkedRows.OfLosses losses
            && losses.isData()
            && !losses.isMaximum()
            && source.matrix instanceof DenseMatrix;
    return suits && size <= SAMPLED * m ? (int) size : m;
  }

  /** The share of the rows that lie within the sample's error of their kinks. */
  private double shareInDoubt(BandRows sample) {
    double above = Bands.shareAbove(sample);
    return 2
        * DOUBT
        * Math.sqrt(above * (1 - above) * (freeAmong(sample) + 3) / sample.rows.length);
  }

  private int freeAmong(BandRows rows) {
    return Math.min(rows.matrix.columns(), program.penalty.freeCount());
  }

  private boolean isFineEnough(BandRows sample) {
    // The first band is so wide that it shifts a threshold, and rows would fold on the wrong side.
    return (stages > 1 || sample.source.threshold < 0)
        && sample.band() <= Math.min(0.5, shareInDoubt(sample)) * sample.rows.length;
  }

  private void leaveSample(int b) {
    BandRows sample = program.blocks.get(b);
    double share = shareInDoubt(sample);
    double margin = Bands.distance(sample, share * sample.rows.length);
    int m = sample.source.matrix.rows();
    boolean folds = share < COPIED && margin > 0 && mayCopy(sample.source, 1.2 * share * m);
    if (folds) {
      sample.working.refold(program.x, margin, false);
      margins[b] = margin;
    }
    program.replace(b, sample.with(sample.working.kept(), program.x));
    sampled[b] = false;
    if (margin > 0) {
      Bands.setWidth(program.blocks.get(b), margin / DOUBT, true);
    } else {
      setFirstWidth(program.blocks.get(b));
    }
  }

  /** A copy replaces the last, and both exist for a moment. */
  private boolean mayCopy(KinkedRows source, double rows) {
    long bytes =
        Math.round(1.5 * Double.BYTES * rows * source.matrix.entries() / source.matrix.rows())
            * sampled.length;
    boolean fits = resources.fitsOffHeap(Math.max(0, bytes - copyBytes));
    copyBytes = fits ? Math.max(copyBytes, bytes) : copyBytes;
    return fits;
  }

  private boolean leftTheMargins() {
    return IntStream.range(0, margins.length)
        .anyMatch(
            b ->
                !(program.blocks.get(b).movement() <= margins[b])
                    && program.blocks.get(b).source.isData());
  }

  private void foldFarRows(int b) {
    BandRows rows = program.blocks.get(b);
    double margin =
        Math.max(
            FOLDED * rows.movement(),
            Bands.distance(
                rows,
                Math.max(
                    2.0 * freeAmong(rows) + 20,
                    rows.rows.length * NEGLIGIBLE / whole.blocks().size() / rows.stepSeconds())));
    boolean[] marked = Bands.within(rows, margin);
    if (Bands.count(marked) < COPIED * marked.length && mayCopy(rows.source, Bands.count(marked))) {
      markNearest(rows, marked);
      program.replace(b, rows.keeping(marked));
      margins[b] = margin;
    }
  }

  /** Rare columns need rows of their own. */
  private void markNearest(BandRows rows, boolean[] marked) {
    if (cautious || rows.matrix instanceof SparseMatrix) {
      Bands.markNearestInEachColumn(rows, marked);
    }
  }

  private void narrow(BandRows rows, boolean settled) {
    if (!rows.source.isData()) {
      return;
    }
    int m = rows.rows.length;
    double growth =
        settled
            ? Math.max(
                LEAST_GROWTH, Math.min(MOST_GROWTH, rows.band() / (2.0 * freeAmong(rows) + 10)))
            : 1;
    double width = Bands.distance(rows, m / 4.0);
    rows.recentre();
    if (rows.band() > 0.9 * m
        && width > 0
        && Double.isInfinite(margins[program.blocks.indexOf(rows)])) {
      // The residuals have shrunk far below the band's width.
      double[] stiffness = rows.stiffness.clone();
      double[] centres = rows.centres.clone();
      Bands.setWidth(rows, width, false);
      growth =
          Math.max(growth, Math.min(1e4, Vectors.sum(rows.stiffness) / Vectors.sum(stiffness)));
      Vectors.copy(stiffness, rows.stiffness);
      Vectors.copy(centres, rows.centres);
    }
    Vectors.scale(growth, rows.stiffness);
    rows.update();
  }

  private double[] rowsInDoubt(double margin) {
    return program.blocks.stream()
        .mapToDouble(rows -> Bands.count(Bands.within(rows, margin * rows.movement())))
        .toArray();
  }

  /** Widens the final margin for as long as that costs little beside another round. */
  private void widenDoubt() {
    double least = whole.conicSeconds(rowsInDoubt(doubt), variables().length);
    double round = least + 4 * whole.passSeconds();
    for (int k = 0; k < MOST_WIDENINGS; k++) {
      doubt *= WIDER;
      if (whole.conicSeconds(rowsInDoubt(doubt), variables().length) > least + INSURANCE * round) {
        doubt /= WIDER;
        return;
      }
    }
  }

  /** Whether another stage, which about halves the doubt, would cost more than it saves. */
  private boolean isDone(double stageSeconds) {
    int columns = variables().length;
    int free = program.penalty.freeCount();
    double[] now = rowsInDoubt(doubt);
    double[] next = new double[now.length];
    for (int b = 0; b < now.length; b++) {
      BandRows rows = program.blocks.get(b);

      next[b] = (now[b] + Math.min(rows.band(), freeAmong(rows))) / 2;
    }
    double cost = whole.conicSeconds(now, columns);
    double saved =
        cost
            - whole.conicSeconds(next, whole.canHoldVariables() ? (columns + free) / 2.0 : columns);
    idleStages = cost < 0.95 * lastCost ? 0 : idleStages + 1;
    lastCost = Math.min(cost, lastCost);
    return stages >= MOST_STAGES
        || (stages > 1 && saved < 1.5 * stageSeconds)
        || (idleStages > 2 && search.spent() > 0.1 * cost);
  }

  /** Those that are not surely held by the penalty, without the thresholds. */
  int[] variables() {
    return whole.canHoldVariables()
        ? program.penalty.candidates(doubt)
        : IntStream.range(0, whole.program().dimension()).toArray();
  }

  /** Folds all rows that are not in doubt, which ends the search. */
  List<WorkingRows> chooseRows() {
    List<WorkingRows> chosen = new ArrayList<>();
    for (BandRows rows : program.blocks) {
      double least =
          rows.source.isData()
              ? Bands.distance(rows, Math.min(rows.band(), freeAmong(rows)) * 1.15 + 10)
              : 0;
      boolean[] marked = Bands.within(rows, Math.max(least, doubt * rows.movement()));
      markNearest(rows, marked);
      rows.foldUnmarked(marked);
      chosen.add(rows.working);
    }
    return chosen;
  }

  @Override
  public void close() {
    search.close();
    program.close();
  }
}
