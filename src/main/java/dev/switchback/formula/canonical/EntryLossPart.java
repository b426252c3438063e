package dev.switchback.formula.canonical;

import dev.switchback.function.Reduction;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A loss of each entry of an affine form. */
public final class EntryLossPart implements RestrictedPart {
  private final ConicLoss loss;
  private final LinearForm argument;

  EntryLossPart(ConicLoss loss, LinearForm argument) {
    this.loss = loss;
    this.argument = argument;
  }

  public ConicLoss loss() {
    return loss;
  }

  public LinearForm argument() {
    return argument;
  }

  @Override
  public int size() {
    return argument.size();
  }

  @Override
  public List<LinearForm> nonNegative() {
    return loss.nonNegativeDomain() ? List.of(argument) : List.of();
  }

  @Override
  public ConvexPart select(int[] entries) {
    return new EntryLossPart(loss, argument.select(entries));
  }

  /** With a matrix variable, each column becomes a term of its own on the same data. */
  @Override
  public List<PendingTerm> terms(int[] entries, double[] weights, Reformulation model) {
    model.domains().cover(this, entries);
    List<PendingTerm> terms = new ArrayList<>();
    DataProduct product = argument.products().size() == 1 ? argument.products().get(0) : null;
    if (product == null || product.copies() == 1 || !product.left().isMonomial()) {
      return List.of(term(entries, weights, model));
    }
    Map<Integer, IntStream.Builder> columns = new TreeMap<>();
    for (int k = 0; k < entries.length; k++) {
      int copy = product.left().column(entries[k]) % product.copies();
      columns.computeIfAbsent(copy, key -> IntStream.builder()).add(k);
    }
    for (IntStream.Builder column : columns.values()) {
      int[] places = column.build().toArray();
      int[] chosen = Arrays.stream(places).map(k -> entries[k]).toArray();
      terms.add(term(chosen, Vectors.pick(weights, places), model));
    }
    return terms;
  }

  private PendingTerm term(int[] entries, double[] weights, Reformulation model) {
    LinearForm chosen = entries.length == size() ? argument : argument.select(entries);
    return LossTerms.of(loss, chosen, Reduction.SUM, weights, 1, model);
  }

  /** The loss's own conic description, for all entries at once. */
  @Override
  public LinearForm epigraph(Reformulation model) {
    if (loss instanceof SquaredLoss) {
      LinearForm bound = model.nonNegativeVariables(size());
      model.requireIn(Cone.rotated(3), bound, model.filled(size(), 0.5), argument);
      return bound;
    }
    LossTerms.restrict(loss, argument, model);
    ConicForm conic = ConicForm.of(loss);
    List<LinearForm> locals = new ArrayList<>(List.of(argument));
    for (int k = 1; k < conic.variables(); k++) {
      locals.add(
          conic.isNonNegative(k) ? model.nonNegativeVariables(size()) : model.variables(size()));
    }
    Function<ConicForm.Affine, LinearForm> expand =
        affine -> {
          LinearForm sum = model.filled(size(), affine.constant());
          for (int k = 0; k < locals.size(); k++) {
            sum = sum.plus(locals.get(k).times(affine.coefficients()[k]));
          }
          return sum;
        };
    conic.zeros().forEach(zero -> model.requireZero(expand.apply(zero)));
    conic.nonNegatives().forEach(each -> model.requireNonNegative(expand.apply(each)));
    for (ConicForm.Membership member : conic.memberships()) {
      model.requireIn(
          member.cone(), member.entries().stream().map(expand).toArray(LinearForm[]::new));
    }
    LinearForm cost = expand.apply(conic.cost());
    for (int k = 0; k < locals.size(); k++) {
      if (conic.square(k) != 0) {
        LinearForm squares = new EntryLossPart(new SquaredLoss(), locals.get(k)).epigraph(model);
        cost = cost.plus(squares.times(conic.square(k)));
      }
    }
    return cost;
  }
}
