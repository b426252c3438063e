package dev.switchback.method.interior.scaling;

import dev.switchback.function.structure.Cone;
import dev.switchback.method.interior.form.Allowance;
import dev.switchback.method.interior.form.ConicProgram;
import dev.switchback.method.interior.form.DenseBlock;
import dev.switchback.method.interior.form.Segment;
import dev.switchback.method.interior.form.Triplets;
import java.util.Arrays;
import java.util.List;

/**
 * The logarithms of the scales that bring the entries of A, b, c and P's diagonal nearest to 1, in
 * the least-squares sense of Curtis and Reid (1972). A change of units only shifts that solution,
 * so the scaled program stays the same. Bounds on single variables take no part.
 */
final class LogScales {
  private static final int MOST_SWEEPS = 12;

  /** The sweeps end once no column's scale moves by more than this. */
  private static final double SETTLED = 0.2;

  /** A dense block counts as if its short side had so many entries. */
  private static final double DENSE_WEIGHT = 4;

  private static final double SIDE_WEIGHT = 1;

  final double[] rows;
  final double[] columns;

  /** The further scales of b and of c. */
  double right;

  double cost;

  private final ConicProgram program;
  private final List<BlockProfile> profiles;
  private final boolean[] bound;
  private final double[] entryLogs;
  private final double[] rightLogs;
  private final double[] costLogs;
  private final double[] curvatureLogs;
  private final double[] sums;
  private final double[] weights;

  LogScales(ConicProgram program, Allowance allowance) {
    this.program = program;
    rows = new double[program.rows()];
    columns = new double[program.columns()];
    sums = new double[Math.max(rows.length, columns.length)];
    weights = new double[sums.length];
    profiles = program.denseRows().stream().map(BlockProfile::of).toList();
    bound = bounds(program);
    entryLogs = logs(program.entries().values(), program.entries().size());
    rightLogs = logs(program.b(), rows.length);
    costLogs = logs(program.c(), columns.length);
    curvatureLogs = logs(curvatures(program), columns.length);
    double moved = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved > SETTLED; sweep++) {
      allowance.checkInterrupt();
      fitRows(sweep == 0 ? 1e-6 : SIDE_WEIGHT);
      fitSides();
      moved = fitColumns();
    }
    fitSides();
    Triplets entries = program.entries();
    for (int k = 0; k < entries.size(); k++) {
      if (bound[entries.rows()[k]]) {
        rows[entries.rows()[k]] = -entryLogs[k] - columns[entries.columns()[k]];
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
        bound[i] = segment.cone() == null && !segment.equality() && lengths[i] == 1;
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

  /** NaN stands for a zero. */
  private static double[] logs(double[] values, int count) {
    double[] logs = new double[count];
    for (int k = 0; k < count; k++) {
      double size = Math.abs(values[k]);
      logs[k] = size == 1 ? 0 : size == 0 ? Double.NaN : Math.log(size);
    }
    return logs;
  }

  /** Counts a wish for the scale at the index to cancel the given logarithm. */
  private void wish(int index, double log, double weight) {
    if (!Double.isNaN(log)) {
      sums[index] -= weight * log;
      weights[index] += weight;
    }
  }

  private void clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(weights, 0);
  }

  private void fitRows(double sideWeight) {
    clear();
    Triplets entries = program.entries();
    for (int k = 0; k < entries.size(); k++) {
      wish(entries.rows()[k], entryLogs[k] + columns[entries.columns()[k]], 1);
    }
    for (BlockProfile profile : profiles) {
      wishAcross(
          profile.block().rows,
          profile.rows(),
          profile.block().columns,
          profile.columns(),
          columns);
    }
    for (int i = 0; i < rows.length; i++) {
      wish(i, rightLogs[i] + right, sideWeight);
    }
    program.segments().forEach(this::fitSegment);
  }

  private void wishAcross(
      int[] own, double[] ownLogs, int[] others, double[] otherLogs, double[] scales) {
    double mean = 0;
    for (int k = 0; k < others.length; k++) {
      mean += (otherLogs[k] + scales[others[k]]) / others.length;
    }
    double weight = DENSE_WEIGHT * others.length / Math.min(own.length, others.length);
    for (int k = 0; k < own.length; k++) {
      wish(own[k], ownLogs[k] + mean, weight);
    }
  }

  /** A cone's rows may only be scaled in ways that map it to itself. */
  private void fitSegment(Segment segment) {
    Cone cone = segment.cone();
    int size = cone == null ? 1 : cone.size();
    for (int at = segment.from(); at < segment.to(); at += size) {
      if (cone != null
          && size > 2
          && (cone.kind() == Cone.Kind.ROTATED || cone.kind() == Cone.Kind.POWER)) {
        fitMean(at, size, cone.kind() == Cone.Kind.POWER ? cone.alpha() : 0.5);
      } else {
        fitTogether(at, at + size);
      }
    }
  }

  /** Gives the rows one scale, and returns the weight of their wishes, which is never 0. */
  private double fitTogether(int from, int to) {
    double sum = 0;
    double weight = 1e-12;
    for (int i = from; i < to; i++) {
      sum += sums[i];
      weight += weights[i];
    }
    for (int i = from; i < to; i++) {
      rows[i] = sum / weight;
    }
    return weight;
  }

  /**
   * The nearest scales at which the tail's is α times the first's plus 1 − α times the second's.
   */
  private void fitMean(int at, int size, double alpha) {
    double first = alpha / fitTogether(at, at + 1);
    double second = (1 - alpha) / fitTogether(at + 1, at + 2);
    double tail = 1 / fitTogether(at + 2, at + size);
    double excess = alpha * rows[at] + (1 - alpha) * rows[at + 1] - rows[at + 2];
    double multiplier = excess / (alpha * first + (1 - alpha) * second + tail);
    rows[at] -= multiplier * first;
    rows[at + 1] -= multiplier * second;
    Arrays.fill(rows, at + 2, at + size, alpha * rows[at] + (1 - alpha) * rows[at + 1]);
  }

  /** Returns the largest move. */
  private double fitColumns() {
    clear();
    Triplets entries = program.entries();
    for (int k = 0; k < entries.size(); k++) {
      if (!bound[entries.rows()[k]]) {
        wish(entries.columns()[k], entryLogs[k] + rows[entries.rows()[k]], 1);
      }
    }
    for (BlockProfile profile : profiles) {
      wishAcross(
          profile.block().columns, profile.columns(), profile.block().rows, profile.rows(), rows);
    }
    double moved = 0;
    for (int j = 0; j < columns.length; j++) {
      wish(j, costLogs[j] + cost, SIDE_WEIGHT);
      wish(j, (curvatureLogs[j] + cost - right) / 2, 4 * SIDE_WEIGHT);
      double scale = weights[j] == 0 ? 0 : sums[j] / weights[j];
      moved = Math.max(moved, Math.abs(scale - columns[j]));
      columns[j] = scale;
    }
    return moved;
  }

  /** The scale of b comes from the rows. Failing those, from the bounds, or from c against P. */
  private void fitSides() {
    Mean rights = new Mean();
    Mean bounds = new Mean();
    Mean costs = new Mean();
    Mean curvatures = new Mean();
    for (int i = 0; i < rows.length; i++) {
      rights.add(bound[i] ? Double.NaN : rightLogs[i] + rows[i]);
    }
    Triplets entries = program.entries();
    for (int k = 0; k < entries.size() && rights.count == 0; k++) {
      int i = entries.rows()[k];
      bounds.add(rightLogs[i] - entryLogs[k] - columns[entries.columns()[k]]);
    }
    for (int j = 0; j < columns.length; j++) {
      costs.add(costLogs[j] + columns[j]);
      curvatures.add(curvatureLogs[j] + 2 * columns[j]);
    }
    if (rights.count == 0 && costs.count > 0 && curvatures.count > 0) {
      right = curvatures.value() - costs.value();
    } else {
      right = -(rights.count > 0 ? rights : bounds).value();
    }
    cost =
        -(costs.sum + curvatures.sum - curvatures.count * right)
            / Math.max(1, costs.count + curvatures.count);
  }

  private static final class Mean {
    double sum;
    int count;

    void add(double log) {
      if (!Double.isNaN(log)) {
        sum += log;
        count++;
      }
    }

    double value() {
      return sum / Math.max(1, count);
    }
  }
}
