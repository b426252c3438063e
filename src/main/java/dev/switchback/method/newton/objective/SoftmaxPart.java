package dev.switchback.method.newton.objective;

import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * factor·Σ w_g·log Σ exp(z), or a sample of its groups. With p a group's softmax, the multipliers
 * of its scores are u = factor·w·p, and their Hessian is factor·w·(diag(p) − ppᵀ).
 */
final class SoftmaxPart implements SmoothPart {
  /** Full damping moves the frozen shares this far towards equal ones. */
  private static final double EVENING = 0.1;

  private final ScoreGroups groups;
  private final Selection over;
  private final double factor;

  /** What these groups are groups of. A whole piece is its own source. */
  private final SoftmaxPart source;

  /** The source's row for each of these. */
  private final int[] rows;

  /** Of the last evaluation, by class and row. */
  private final double[][] multipliers;

  /** The multipliers that B is made of. In a sample they stand for the other groups too. */
  private double[][] frozen = {};

  /** The source's multipliers of these rows after a correction, or null before one. */
  private double @Nullable [][] corrected;

  SoftmaxPart(ScoreGroups groups, Selection over, double factor) {
    this(groups, over, factor, null, IntStream.range(0, groups.matrix().rows()).toArray());
  }

  private SoftmaxPart(
      ScoreGroups groups, Selection over, double factor, @Nullable SoftmaxPart source, int[] rows) {
    this.groups = groups;
    this.over = over;
    this.factor = factor;
    this.source = source == null ? this : source;
    this.rows = rows;
    multipliers = groups.newScores();
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double value = groups.evaluate(over.gather(x), factor, multipliers, over.open(gradient));
    over.scatter(gradient);
    corrected = null;
    return factor * value;
  }

  @Override
  public double sampledShare(double rowsPerColumn) {
    return RowPart.sampledShare(groups.matrix(), rowsPerColumn * over.size(), groups.count());
  }

  @Override
  public long sampledEntries(double rowsPerColumn) {
    return (long) (sampledShare(rowsPerColumn) * (double) groups.matrix().entries());
  }

  @Override
  public SmoothPart sample(double rowsPerColumn) {
    int count = (int) Math.round(sampledShare(rowsPerColumn) * groups.count());
    int[] chosen = RowTerm.spread(groups.count(), count);
    ScoreGroups copy = groups.select(chosen, (double) groups.count() / count);
    return new SoftmaxPart(copy, over, factor, this, groups.rows(chosen));
  }

  /** How many of the source's groups each of these stands for. */
  private double inflation() {
    return (double) source.groups.count() / groups.count();
  }

  @Override
  public void freeze(double damping) {
    frozen = frozen.length == 0 ? groups.newScores() : frozen;
    for (int g = 0; g < groups.count(); g++) {
      for (int k = 0; k < frozen.length; k++) {
        for (int i = groups.start(g); i < groups.start(g + 1); i++) {
          frozen[k][i] = damped(g, k, i, damping);
        }
      }
    }
  }

  private double damped(int group, int k, int row, double damping) {
    int size = groups.classes() * (groups.start(group + 1) - groups.start(group));
    double equal = factor * groups.weights()[group] / size;
    double own = inflation() * source.multipliers[k][rows[row]];
    return own + EVENING * damping * (equal - own);
  }

  /** The diagonal of the scores' Hessian, for a multiplier in the group. */
  private double curvature(int group, double multiplier) {
    return Math.max(0, multiplier * (1 - multiplier / (factor * groups.weights()[group])));
  }

  @Override
  public double drift(double damping) {
    double moved = 0;
    double total = 0;
    int stride = groups.count() / RowPart.PROBED_ROWS | 1;
    for (int g = 0; g < groups.count(); g += stride) {
      for (int k = 0; k < frozen.length; k++) {
        for (int i = groups.start(g); i < groups.start(g + 1); i++) {
          double now = curvature(g, damped(g, k, i, damping));
          double then = curvature(g, frozen[k][i]);
          moved += Math.abs(now - then);
          total += Math.max(now, then);
        }
      }
    }
    return moved == 0 ? 0 : moved / total;
  }

  @Override
  public boolean quadratic() {
    return false;
  }

  @Override
  public void addHessian(int[] position, int leading, double[][] out, BooleanSupplier interrupted) {
    int[][] places = new int[frozen.length][groups.matrix().columns()];
    for (int k = 0; k < places.length; k++) {
      Selection own = groups.variables(over, k);
      Arrays.setAll(places[k], j -> position[own.index(j)]);
    }
    new SoftmaxHessian(groups, frozen, places, interrupted).add(leading, out);
  }

  @Override
  public void addDiagonal(double[] out) {
    double[] curvatures = new double[rows.length];
    for (int k = 0; k < frozen.length; k++) {
      for (int g = 0; g < groups.count(); g++) {
        for (int i = groups.start(g); i < groups.start(g + 1); i++) {
          curvatures[i] = curvature(g, frozen[k][i]);
        }
      }
      Selection own = groups.variables(over, k);
      Vectors.addScaled(1, RowHessian.diagonal(groups.matrix(), curvatures), own.open(out));
      own.scatter(out);
    }
  }

  @Override
  public void correct(double[] step, double[] gradient) {
    double[] local = over.gather(step);
    if (Vectors.maxAbs(local) == 0) {
      corrected = null;
      return;
    }
    double[][] changes = groups.newScores();
    double[][] moved = corrected == null ? groups.newScores() : corrected;
    groups.pass(
        local,
        changes,
        (shard, from, to) -> IntStream.range(from, to).forEach(g -> correct(g, changes, moved)),
        over.open(gradient));
    over.scatter(gradient);
    corrected = moved;
  }

  /** Turns the changes in a group's scores into those in its multipliers. */
  private void correct(int g, double[][] changes, double[][] moved) {
    double weight = factor * groups.weights()[g];
    double mean = 0;
    for (int k = 0; k < frozen.length; k++) {
      for (int i = groups.start(g); i < groups.start(g + 1); i++) {
        mean += frozen[k][i] * changes[k][i];
      }
    }
    mean /= weight;
    for (int k = 0; k < frozen.length; k++) {
      for (int i = groups.start(g); i < groups.start(g + 1); i++) {
        moved[k][i] = source.multipliers[k][rows[i]] + frozen[k][i] * (changes[k][i] - mean);
      }
    }
    groups.normalise(g, moved, weight / inflation());
    for (int k = 0; k < frozen.length; k++) {
      for (int i = groups.start(g); i < groups.start(g + 1); i++) {
        changes[k][i] = moved[k][i] - source.multipliers[k][rows[i]];
      }
    }
  }

  @Override
  public PieceDual dualAt(double[] anchor) {
    int m = source.rows.length;
    double[] u = new double[multipliers.length * m];
    for (int k = 0; k < multipliers.length; k++) {
      System.arraycopy(source.multipliers[k], 0, u, k * m, m);
      for (int i = 0; corrected != null && i < rows.length; i++) {
        u[k * m + rows[i]] = corrected[k][i];
      }
    }
    return PieceDual.of(u);
  }

  /** A class's multipliers and its curvatures both add up to about its share of the weight. */
  @Override
  public double squaredMagnitude() {
    return factor * Vectors.sum(groups.weights()) / groups.classes();
  }

  @Override
  public double passSeconds() {
    return groups.classes() * Machine.pass(groups.matrix());
  }

  @Override
  public double hessianSeconds(double columnShare) {
    return SoftmaxHessian.seconds(groups, columnShare);
  }

  @Override
  public void close() {
    Matrix matrix = groups.matrix();
    if (!matrix.equals(source.groups.matrix())) {
      matrix.close();
    }
  }
}
