package dev.switchback.method.conic.form;

import dev.switchback.function.Reduction;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.ConicPoint;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A reduction in conic form. It says where each row's loss is to be added, and with what factor.
 *
 * @param kept the rows whose losses matter
 * @param factors for each kept row
 * @param rows for each kept row, the row that bounds its loss; empty if the losses are just summed
 * @param firstRow the first of the rows whose multipliers are the shares
 */
record ReductionForm(int[] kept, double[] factors, int[] rows, int firstRow, int count) {
  /** Adds weight times the reduction to the sum, but for the losses themselves. */
  static ReductionForm of(
      ConicBuilder builder, Summation sum, double weight, Reduction reduction, double[] weights) {
    int count = weights.length;
    int[] kept = IntStream.range(0, count).filter(i -> weights[i] > 0).toArray();
    double[] factors = Vectors.pick(weights, kept);
    boolean tail = reduction.kind() == Reduction.Kind.CVAR;
    if (reduction.additive() || (tail && reduction.alpha() == 0)) {
      Vectors.scale(weight, factors);
      return new ReductionForm(kept, factors, new int[0], -1, count);
    }
    int level = builder.addVariables(1);
    sum.add(level, weight);
    int first = builder.addLinearRows(count, false);
    if (tail) {
      addTail(builder, sum, weight, weights, first, level);
      Arrays.fill(factors, 1);
    } else if (reduction.kind() == Reduction.Kind.MAX) {
      IntStream.range(0, count).forEach(i -> builder.add(first + i, level, 1));
    } else {
      addLogSumExp(builder, count, first, level);
    }
    return new ReductionForm(
        kept, factors, Arrays.stream(kept).map(i -> first + i).toArray(), first, count);
  }

  /** level + Σ w_i·excess_i, where loss_i ≤ level + excess_i. */
  private static void addTail(
      ConicBuilder builder, Summation sum, double weight, double[] weights, int first, int level) {
    for (int i = 0; i < weights.length; i++) {
      builder.addConstant(first + i, weights[i] > 0 ? 0 : 1);
    }
    int[] kept = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    int excess = builder.addNonNegativeVariables(kept.length);
    for (int k = 0; k < kept.length; k++) {
      builder.add(first + kept[k], level, 1);
      builder.add(first + kept[k], excess + k, 1);
      sum.add(excess + k, weight * weights[kept[k]]);
    }
  }

  /** Σ exp(v_i)/count ≤ 1, where w_i·loss_i ≤ level − log(count) + v_i. */
  private static void addLogSumExp(ConicBuilder builder, int count, int first, int level) {
    int exponents = builder.addVariables(count);
    int powers = builder.addVariables(count);
    int cones = builder.addCones(count, Cone.EXPONENTIAL);
    int total = builder.addLinearRows(1, false);
    builder.addConstant(total, count);
    for (int i = 0; i < count; i++) {
      builder.add(first + i, level, 1);
      builder.add(first + i, exponents + i, 1);
      builder.addConstant(first + i, -Math.log(count));
      builder.add(cones + 3 * i, powers + i, 1);
      builder.addConstant(cones + 3 * i + 1, 1);
      builder.add(cones + 3 * i + 2, exponents + i, 1);
      builder.add(total, powers + i, -1);
    }
  }

  boolean additive() {
    return firstRow < 0;
  }

  /** Adds coefficient·x_column to the k-th kept row's loss. */
  void add(ConicBuilder builder, Summation sum, int k, int column, double coefficient) {
    if (additive()) {
      sum.add(column, factors[k] * coefficient);
    } else {
      builder.add(rows[k], column, -factors[k] * coefficient);
    }
  }

  /** Under a sum any shares will do, as the verifier knows them. */
  double[] shares(ConicPoint point) {
    return additive()
        ? new double[count]
        : Arrays.copyOfRange(point.z(), firstRow, firstRow + count);
  }
}
