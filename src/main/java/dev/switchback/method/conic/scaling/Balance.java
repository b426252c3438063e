package dev.switchback.method.conic.scaling;

import dev.switchback.cone.PowerCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.DenseBlock;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.conic.Triplets;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The scales that balance the entries of A, b, c and P's diagonal: in each row and each column, the
 * roots of their magnitudes have a mean of 1. This is Sinkhorn's iteration. A change of units only
 * shifts its solution, so the scaled program stays the same, and unlike in a geometric mean a tiny
 * entry has little say. Bounds on single variables take no part.
 *
 * <p>Every number here is the square root of a magnitude or of a scale.
 */
final class Balance {
  private static final int SWEEPS = 12;

  /** A small program may take more, up to so many sweeps and so many entries read. */
  private static final int MOST_SWEEPS = 60;

  private static final double CHEAP_ENTRIES = 2e5;

  /** The sweeps end once no column's number changes by more than this factor. */
  private static final double SETTLED = 1.02;

  /** A dense block counts as if its short side had so many entries. */
  private static final double DENSE_WEIGHT = 4;

  /** An entry of P's diagonal is scaled from both sides, and counts as so many. */
  private static final double CURVATURE_WEIGHT = 4;

  final double[] rows;
  final double[] columns;

  /** The further scales of b and of c. */
  double right = 1;

  double cost = 1;

  private final ConicProgram program;
  private final List<BlockProfile> profiles;
  private final boolean[] bound;
  private final double[] entries;
  private final double[] rights;
  private final double[] costs;
  private final double[] curvatures;
  private final double[] sums;
  private final double[] weights;

  Balance(ConicProgram program, int mostSweeps, Allowance allowance) {
    this.program = program;
    rows = Vectors.filled(program.rows(), 1);
    columns = Vectors.filled(program.columns(), 1);
    sums = new double[Math.max(rows.length, columns.length)];
    weights = new double[sums.length];
    profiles = program.denseRows().stream().map(BlockProfile::of).toList();
    bound = bounds(program);
    entries = roots(program.entries().values(), program.entries().size());
    rights = roots(program.b(), rows.length);
    costs = roots(program.c(), columns.length);
    curvatures = roots(curvatures(program), columns.length);
    double moved = Double.POSITIVE_INFINITY;
    double affordable = CHEAP_ENTRIES / (entries.length + rows.length + columns.length);
    double sweeps = Math.min(mostSweeps, Math.max(SWEEPS, Math.min(MOST_SWEEPS, affordable)));
    for (int sweep = 0; sweep < sweeps && moved > SETTLED; sweep++) {
      allowance.checkInterrupt();
      fitRows(sweep > 0);
      fitSides();
      moved = fitColumns();
    }
    fitSides();
    Triplets places = program.entries();
    for (int k = 0; k < places.size(); k++) {
      if (bound[places.rows()[k]]) {
        rows[places.rows()[k]] = 1 / (entries[k] * columns[places.columns()[k]]);
      }
    }
  }

  /** The inequalities with a single entry. */
  private static boolean[] bounds(ConicProgram program) {
    int[] lengths = new int[program.rows()];
    for (int k = 0; k < program.entries().size(); k++) {
      lengths[program.entries().rows()[k]]++;
    }
    program.denseRows().forEach(block -> Arrays.stream(block.rows).forEach(i -> lengths[i] = 2));
    boolean[] bound = new boolean[lengths.length];
    for (Segment segment : program.segments()) {
      for (int i = segment.from(); i < segment.to(); i++) {
        bound[i] = segment.inequality() && lengths[i] == 1;
      }
    }
    return bound;
  }

  private static double[] curvatures(ConicProgram program) {
    double[] diagonal = program.diagonal().clone();
    for (DenseBlock block : program.denseQuadratics()) {
      for (int j = 0; j < block.columns.length; j++) {
        diagonal[block.columns[j]] +=
            block.matrix.get(j, j) * block.rowFactors[j] * block.rowFactors[j];
      }
    }
    return diagonal;
  }

  private static double[] roots(double[] values, int count) {
    double[] roots = new double[count];
    for (int k = 0; k < count; k++) {
      roots[k] = Math.sqrt(Math.abs(values[k]));
    }
    return roots;
  }

  /** Counts an entry towards the mean at the index, unless it is 0. */
  private void count(int index, double entry, double weight) {
    if (entry > 0) {
      sums[index] += weight * entry;
      weights[index] += weight;
    }
  }

  private void clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(weights, 0);
  }

  /** The first sweep leaves b out, as its scale is not known yet. */
  private void fitRows(boolean withRights) {
    clear();
    int[] byRow = program.entries().rows();
    int[] byColumn = program.entries().columns();
    for (int k = 0; k < entries.length; k++) {
      count(byRow[k], entries[k] * columns[byColumn[k]], 1);
    }
    for (BlockProfile profile : profiles) {
      countAcross(
          profile.block().rows,
          profile.rows(),
          profile.block().columns,
          profile.columns(),
          columns);
    }
    for (int i = 0; i < rows.length && withRights; i++) {
      count(i, rights[i] * right, 1);
    }
    program.segments().forEach(this::fitSegment);
  }

  private void countAcross(
      int[] own, double[] ownSizes, int[] others, double[] otherSizes, double[] scales) {
    double mean = 0;
    for (int k = 0; k < others.length; k++) {
      mean += otherSizes[k] * scales[others[k]] / others.length;
    }
    double weight = DENSE_WEIGHT * others.length / Math.min(own.length, others.length);
    for (int k = 0; k < own.length; k++) {
      count(own[k], ownSizes[k] * mean, weight);
    }
  }

  /** A cone's rows may only be scaled in ways that map it to itself. */
  private void fitSegment(Segment segment) {
    Cone cone = segment.cone();
    int size = cone.size();
    for (int at = segment.from(); at < segment.to(); at += size) {
      if (cone instanceof PowerCone power) {
        fitMean(at, size, power.alpha());
      } else if (cone instanceof RotatedCone && size > 2) {
        fitMean(at, size, 0.5);
      } else {
        fitTogether(at, at + size);
      }
    }
  }

  /** Gives the rows one scale, and returns the weight of their entries, which is never 0. */
  private double fitTogether(int from, int to) {
    double sum = 0;
    double weight = 0;
    for (int i = from; i < to; i++) {
      sum += sums[i];
      weight += weights[i];
    }
    for (int i = from; i < to; i++) {
      rows[i] = weight > 0 ? weight / sum : 1;
    }
    return Math.max(weight, 1e-12);
  }

  /** The nearest scales at which the tail's is the first's to the α times the second's to 1 − α. */
  private void fitMean(int at, int size, double alpha) {
    double first = alpha / fitTogether(at, at + 1);
    double second = (1 - alpha) / fitTogether(at + 1, at + 2);
    double tail = 1 / fitTogether(at + 2, at + size);
    double excess = Math.log(mean(at, alpha) / rows[at + 2]);
    double multiplier = excess / (alpha * first + (1 - alpha) * second + tail);
    rows[at] *= Math.exp(-multiplier * first);
    rows[at + 1] *= Math.exp(-multiplier * second);
    Arrays.fill(rows, at + 2, at + size, mean(at, alpha));
  }

  private double mean(int at, double alpha) {
    return rows[at + 1] * Math.pow(rows[at] / rows[at + 1], alpha);
  }

  /** Returns the largest factor by which a column changed. */
  private double fitColumns() {
    clear();
    int[] byRow = program.entries().rows();
    int[] byColumn = program.entries().columns();
    for (int k = 0; k < entries.length; k++) {
      if (!bound[byRow[k]]) {
        count(byColumn[k], entries[k] * rows[byRow[k]], 1);
      }
    }
    for (BlockProfile profile : profiles) {
      countAcross(
          profile.block().columns, profile.columns(), profile.block().rows, profile.rows(), rows);
    }
    double moved = 1;
    for (int j = 0; j < columns.length; j++) {
      count(j, costs[j] * cost, 1);
      count(j, Math.sqrt(curvatures[j] * cost / right), CURVATURE_WEIGHT);
      double scale = weights[j] == 0 ? 1 : weights[j] / sums[j];
      moved = Math.max(moved, Math.max(scale / columns[j], columns[j] / scale));
      columns[j] = scale;
    }
    return moved;
  }

  /** The scale of b comes from the rows. Failing those, from the bounds, or from c against P. */
  private void fitSides() {
    DoubleSummaryStatistics ofRights = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ofCosts = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ofCurvatures = new DoubleSummaryStatistics();
    for (int i = 0; i < rows.length; i++) {
      if (rights[i] > 0 && !bound[i]) {
        ofRights.accept(rights[i] * rows[i]);
      }
    }
    for (int j = 0; j < columns.length; j++) {
      if (costs[j] > 0) {
        ofCosts.accept(costs[j] * columns[j]);
      }
      if (curvatures[j] > 0) {
        ofCurvatures.accept(curvatures[j] * columns[j] * columns[j]);
      }
    }
    if (ofRights.getCount() > 0) {
      right = 1 / ofRights.getAverage();
    } else if (ofCosts.getCount() > 0 && ofCurvatures.getCount() > 0) {
      right = ofCurvatures.getAverage() / ofCosts.getAverage();
    } else {
      right = 1 / typicalBound();
    }
    double sum = ofCosts.getSum() + ofCurvatures.getSum() / right;
    cost = sum > 0 ? (ofCosts.getCount() + ofCurvatures.getCount()) / sum : 1;
  }

  /** A geometric mean, as users write huge bounds for none. */
  private double typicalBound() {
    Triplets places = program.entries();
    return Math.exp(
        IntStream.range(0, entries.length)
            .filter(k -> rights[places.rows()[k]] > 0)
            .mapToDouble(
                k ->
                    Math.log(
                        rights[places.rows()[k]] / (entries[k] * columns[places.columns()[k]])))
            .average()
            .orElse(0));
  }
}
