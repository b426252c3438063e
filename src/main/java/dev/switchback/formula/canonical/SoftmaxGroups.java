package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.function.loss.ExponentialLoss;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.term.ModelTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The log-sum-exp of each group of an affine form's entries. */
public final class SoftmaxGroups implements ConvexPart {
  private final LinearForm argument;
  private final CompressedRows members;

  /**
   * @param members a row for each group, with a 1 for each of its entries
   */
  public SoftmaxGroups(LinearForm argument, CompressedRows members) {
    this.argument = argument;
    this.members = members;
  }

  @Override
  public int size() {
    return members.rows();
  }

  @Override
  public List<PendingTerm> terms(int[] groups, double[] weights, Reformulation model) {
    if (!Vectors.isFinite(weights)) {
      throw Reformulation.overflow();
    }
    PendingTerm byClass = byClass(groups, weights);
    if (byClass != null) {
      return List.of(byClass);
    }
    int[] starts = new int[groups.length + 1];
    for (int g = 0; g < groups.length; g++) {
      starts[g + 1] = starts[g] + members.length(groups[g]);
    }
    int[] entries =
        Arrays.stream(groups)
            .flatMap(g -> IntStream.range(members.start(g), members.start(g + 1)))
            .map(members::column)
            .toArray();
    LinearForm scores = argument.select(entries);
    return List.of(term(List.of(scores), List.of(AffineRows.unscaled(scores)), starts, weights));
  }

  /** The term on the data's own matrix, if the scores are its product with a matrix variable. */
  private @Nullable PendingTerm byClass(int[] groups, double[] weights) {
    int classes = argument.products().size() == 1 ? argument.products().get(0).copies() : 1;
    if (classes == 1 || Arrays.stream(groups).anyMatch(g -> members.length(g) != classes)) {
      return null;
    }
    List<LinearForm> scores = new ArrayList<>();
    List<AffineRows> rows = new ArrayList<>();
    for (int k = 0; k < classes; k++) {
      int place = k;
      scores.add(
          argument.select(
              Arrays.stream(groups).map(g -> members.column(members.start(g) + place)).toArray()));
      AffineRows own = AffineRows.shared(scores.get(k));
      if (own == null
          || own.scales() != null
          || (k > 0 && !own.source().equals(rows.get(0).source()))) {
        return null;
      }
      rows.add(own);
    }
    int[] variables = variables(rows);
    return Arrays.stream(variables).distinct().count() == variables.length
        ? term(scores, rows, CompressedRows.range(groups.length + 1), weights)
        : null;
  }

  private static int[] variables(List<AffineRows> rows) {
    return rows.stream().flatMapToInt(each -> Arrays.stream(each.variables())).toArray();
  }

  private static PendingTerm term(
      List<LinearForm> scores, List<AffineRows> rows, int[] starts, double[] weights) {
    double[][] offsets =
        scores.stream().map(form -> LossTerms.offsets(form, null)).toArray(double[][]::new);
    return PendingTerm.of(
        new ModelTerm.Softmax(rows.get(0).source(), starts, offsets, weights), 1, variables(rows));
  }

  /** t with Σ exp(x − t) ≤ 1. */
  @Override
  public LinearForm epigraph(Reformulation model) {
    LinearForm bound = model.variables(size());
    LinearForm shifted = argument.minus(bound.map(members.transposed()));
    model.requireNonNegative(
        model.loss(new ExponentialLoss(), shifted).map(members).times(-1).plus(1));
    return bound;
  }
}
