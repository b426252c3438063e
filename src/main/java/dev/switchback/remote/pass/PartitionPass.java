package dev.switchback.remote.pass;

import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.Rows;
import dev.switchback.linalg.Matrix;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** A {@link Pass} over the blocks of one partition. */
final class PartitionPass {
  /** The importance of a row that lies exactly on a kink. */
  private static final double GREATEST = 1e150;

  private final Pass pass;
  private final RowFunction function;
  private final int partition;
  private final int width;
  private final double[] leverageFactors;
  private final double weightFactor;

  /** Each row draws the same number in every pass, and after a retry. */
  private final SplittableRandom random;

  /** For the rows that are not kept, those that are, and those again over their chances. */
  private final TangentSum[] sums;

  private final RowBlock.Builder kept;
  private final DoubleStream.Builder chances = DoubleStream.builder();
  private final Histogram.Builder importances = new Histogram.Builder(0);
  private final Histogram.Builder spread;
  private long count;
  private double highestBelow = Double.NEGATIVE_INFINITY;
  private double lowestAbove = Double.POSITIVE_INFINITY;
  private boolean finite = true;

  PartitionPass(Pass pass, int partition) {
    this.pass = pass;
    this.partition = partition;
    function = pass.function();
    leverageFactors = pass.totals().leverageFactors();
    width = leverageFactors.length;
    weightFactor = Pass.weightFactor(function, pass.totals());
    random = new SplittableRandom(partition).split();
    sums = newSums();
    kept = new RowBlock.Builder(width);
    spread = new Histogram.Builder(pass.pivot().loss());
  }

  private TangentSum[] newSums() {
    return new TangentSum[] {new TangentSum(width), new TangentSum(width), new TangentSum(width)};
  }

  void add(RowBlock block) {
    double[] x = pass.x();
    if (x == null) {
      for (int i = 0; i < block.rows(); i++) {
        draw(block, i, evenChance(standing(block, i)));
      }
    } else if (block.rows() > 0) {
      try (Matrix matrix = block.matrix()) {
        evaluate(block, function.rows(matrix, block.offsets()), x);
      }
    }
  }

  private void evaluate(RowBlock block, Rows plain, double[] x) {
    int m = block.rows();
    double[] residuals = new double[m];
    double[] losses = new double[m];
    double[] derivatives = new double[m];
    Rows rows = plain instanceof LossRows each ? each.recordingTo(residuals) : plain;
    rows.evaluate(0, m, x, losses, derivatives);
    // Summing block by block keeps the rounding from growing with the number of rows.
    TangentSum[] own = newSums();
    double[][] factors = new double[own.length][m];
    for (int i = 0; i < m; i++) {
      double weight = weightFactor * block.weights()[i];
      double level = weight == 0 ? 0 : function.scalesLosses() ? weight * losses[i] : losses[i];
      if (!Double.isFinite(level)) {
        finite = false;
        return;
      }
      double mass = mass(weight, level);
      double share = function.scalesLosses() ? weight * mass : mass;
      double chance = chance(standing(block, i), mass, level, residuals[i], derivatives[i]);
      boolean keep = draw(block, i, chance);
      if (keep) {
        factors[1][i] = own[1].add(mass, share, losses[i], derivatives[i]);
        factors[2][i] = own[2].add(mass / chance, share / chance, losses[i], derivatives[i]);
      } else {
        factors[0][i] = own[0].add(mass, share, losses[i], derivatives[i]);
      }
      if (function.kind() != Reduction.Kind.SUM && function.kind() != Reduction.Kind.MEAN) {
        place(level, function.scalesLosses() ? 1 : weight, keep);
      }
    }
    for (int k = 0; k < own.length; k++) {
      rows.addDirections(0, m, x, factors[k], own[k].gradient());
      sums[k].add(own[k]);
    }
  }

  /** The row's part in the reduction at this point. A maximum is left to the kept rows. */
  private double mass(double weight, double level) {
    return switch (function.kind()) {
      case SUM, MEAN -> weight;
      case CVAR -> weight * pass.pivot().above(level);
      case LOG_SUM_EXP -> Math.exp(level - pass.pivot().loss());
      case MAX -> 0;
    };
  }

  /** s_i: half by weight, and half by leverage. */
  private double standing(RowBlock block, int row) {
    double weight = block.weights()[row];
    return weight == 0
        ? 0
        : weight * (1 / pass.totals().weight() + block.squares(row, leverageFactors)) / 2;
  }

  private double evenChance(double standing) {
    return Double.isInfinite(pass.evenRows()) ? 1 : Math.min(1, pass.evenRows() * standing);
  }

  private double chance(
      double standing, double mass, double level, double residual, double derivative) {
    double edge = pass.pivot().loss();
    double importance =
        switch (function.kind()) {
          case SUM, MEAN -> standing * function.bend(residual);
          case CVAR ->
              standing
                  * (level == edge
                      ? GREATEST
                      : derivative * derivative / Math.abs(level - edge)
                          + (mass > 0 ? function.bend(residual) : 0));
          case LOG_SUM_EXP -> mass;
          case MAX -> 0;
        };
    importance = importance > 0 ? Math.min(importance, GREATEST) : 0;
    if (importance > 0) {
      importances.add(importance, 1);
    }
    return function.kind() == Reduction.Kind.MAX
        ? pass.pivot().above(level)
        : Math.min(1, evenChance(standing) + pass.rate() * importance);
  }

  private boolean draw(RowBlock block, int row, double chance) {
    boolean keep = random.nextDouble() < chance;
    if (keep && ++count <= pass.mostRows()) {
      kept.add(block, row, 1);
      chances.add(chance);
    }
    return keep;
  }

  private void place(double level, double weight, boolean keep) {
    spread.add(level, weight);
    if (!keep && weight > 0) {
      double above = pass.pivot().above(level);
      highestBelow = above < 1 ? Math.max(highestBelow, level) : highestBelow;
      lowestAbove = above > 0 ? Math.min(lowestAbove, level) : lowestAbove;
    }
  }

  PassResult result() {
    TreeMap<Integer, KeptRows> rows = new TreeMap<>();
    if (count <= pass.mostRows()) {
      rows.put(partition, new KeptRows(kept.build(), chances.build().toArray()));
    }
    return new PassResult(
        sums[0],
        sums[1],
        sums[2],
        count,
        rows,
        importances.build(),
        spread.build(),
        highestBelow,
        lowestAbove,
        finite);
  }
}
