package dev.switchback.remote;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.remote.pass.KeptRows;
import dev.switchback.remote.pass.Pass;
import dev.switchback.remote.pass.Pivot;
import dev.switchback.remote.pass.RowBlock;
import dev.switchback.remote.pass.RowFunction;
import dev.switchback.remote.pass.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A term's reduction over a few of its rows, as a local term.
 *
 * @param weights the rows' shares in a sum or a tail, or the factors on their losses
 * @param scale the weight of a CVaR's tail, or else a factor on the whole
 * @param shift a number to add
 */
record KeptTerm(RowFunction function, RowBlock rows, double[] weights, double scale, double shift) {
  /** The pivot of a maximum is the loss that this share of the wanted rows exceed. */
  private static final double LEADING_SHARE = 0.05;

  /** An estimate of the whole term. */
  static KeptTerm ofSample(RowFunction function, KeptRows kept, Totals totals) {
    boolean soft = function.kind() == Reduction.Kind.LOG_SUM_EXP;
    double shift = soft ? Math.log((double) totals.rows() / Math.max(1, kept.rows().rows())) : 0;
    return new KeptTerm(function, kept.rows(), weights(function, kept, totals, true), 1, shift);
  }

  /** The rows' own weights, or those with which they stand for the rows that were not kept. */
  static double[] weights(RowFunction function, KeptRows kept, Totals totals, boolean inflated) {
    double factor = Pass.weightFactor(function, totals);
    double[] weights = kept.rows().weights().clone();
    Arrays.setAll(
        weights,
        i -> factor * weights[i] / (inflated && !function.scalesLosses() ? kept.chances()[i] : 1));
    return weights;
  }

  Term term(Consumer<Matrix> owner) {
    Term constant = new LinearTerm(new double[rows.width()], shift);
    double total = Vectors.sum(weights);
    if (rows.rows() == 0 || !(scale > 0) || (total == 0 && !function.scalesLosses())) {
      return constant;
    }
    RowBlock block = function.root() ? scaledByRoots() : rows;
    Matrix matrix = block.matrix();
    owner.accept(matrix);
    Reduction reduction =
        switch (function.kind()) {
          case SUM, MEAN -> Reduction.SUM;
          case CVAR -> Reduction.cvar(Math.min(Math.nextDown(1.0), Math.max(0, 1 - scale / total)));
          case MAX, LOG_SUM_EXP -> new Reduction(function.kind(), 0);
        };
    Term reduced =
        function.root()
            ? NormTerm.of(matrix, block.offsets(), 2)
            : new RowTerm(function.rows(matrix, block.offsets()), reduction, weights);
    Term scaled = new PlacedTerm(reduced, scale, Selection.all(rows.width()));
    return shift == 0 ? scaled : new SumTerm(List.of(scaled, constant));
  }

  private RowBlock scaledByRoots() {
    RowBlock.Builder scaled = new RowBlock.Builder(rows.width());
    IntStream.range(0, rows.rows()).forEach(i -> scaled.add(rows, i, Math.sqrt(weights[i])));
    return scaled.build();
  }

  double value(double[] x) {
    List<Matrix> matrices = new ArrayList<>();
    try {
      return term(matrices::add).value(x);
    } finally {
      matrices.forEach(Matrix::close);
    }
  }

  /** The numbers that the reduction compares. */
  double[] levels(double[] x) {
    double[] losses = new double[rows.rows()];
    if (losses.length > 0) {
      try (Matrix matrix = rows.matrix()) {
        function
            .rows(matrix, rows.offsets())
            .evaluate(0, losses.length, x, losses, new double[losses.length]);
      }
    }
    Arrays.setAll(
        losses,
        i -> !function.scalesLosses() ? losses[i] : weights[i] == 0 ? 0 : weights[i] * losses[i]);
    return losses;
  }

  /** Where these rows put the pivot at x, for a pass that is to keep so many rows. */
  Pivot pivot(double[] x, int wanted) {
    double loss =
        switch (function.kind()) {
          case SUM, MEAN -> 0;
          case CVAR -> edge(levels(x), weights, scale);
          case MAX -> edge(levels(x), Vectors.filled(weights.length, 1), LEADING_SHARE * wanted);
          case LOG_SUM_EXP -> value(x);
        };
    return Double.isFinite(loss) ? new Pivot(loss, 0) : Pivot.NONE;
  }

  /** The least of the largest levels whose shares add up to the total; NaN if there are none. */
  static double edge(double[] levels, double[] shares, double total) {
    double left = total;
    double edge = Double.NaN;
    for (int i : descending(levels)) {
      edge = shares[i] > 0 ? levels[i] : edge;
      left -= shares[i];
      if (left <= 0) {
        break;
      }
    }
    return edge;
  }

  private static int[] descending(double[] levels) {
    return IntStream.range(0, levels.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -levels[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  /**
   * Up to so many of the highest rows at x, without those that a pass with this pivot brings
   * anyway.
   */
  KeptRows highest(double[] x, Pivot pivot, int most) {
    double[] levels = levels(x);
    int[] chosen =
        Arrays.stream(descending(levels))
            .filter(i -> !(levels[i] > pivot.loss()))
            .limit(most)
            .toArray();
    RowBlock.Builder block = new RowBlock.Builder(rows.width());
    Arrays.stream(chosen).forEach(i -> block.add(rows, i, 1));
    return new KeptRows(block.build(), Vectors.filled(chosen.length, 1));
  }
}
