package dev.switchback.formula.canonical;

import dev.switchback.model.data.Subset;
import dev.switchback.model.term.ModelTerm;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The largest of a few convex scalars, as one term that holds each of them whole. A maximum inside
 * it would be written out once for each path to it, so that becomes a variable where it repeats.
 */
final class MaximumPart implements ConvexPart {
  /** The paper's methods gain from having no auxiliary variable, so they take this many terms. */
  private static final int MOST_MIRROR_TERMS = 2000;

  private final LinearForm branches;

  /** How many terms it has when written out, and whether it holds another maximum. */
  private final double terms;

  private final boolean nests;

  private MaximumPart(LinearForm branches) {
    this.branches = branches;
    terms = terms(branches);
    nests = branches.parts().keySet().stream().anyMatch(MaximumPart.class::isInstance);
  }

  /** The largest entry of a convex form. */
  static LinearForm of(LinearForm form, Reformulation model) {
    boolean whole = model.forMirrorDescent() && terms(form) <= MOST_MIRROR_TERMS;
    LinearForm branches =
        model.bounded(
            form,
            part ->
                !whole
                    && part instanceof MaximumPart inner
                    && (inner.nests || form.weights(part).entries() > 1));
    return model.of(new MaximumPart(branches));
  }

  private static double terms(LinearForm form) {
    return form.size()
        + form.parts().entrySet().stream()
            .mapToDouble(
                use ->
                    use.getValue().entries()
                        * (use.getKey() instanceof MaximumPart inner ? inner.terms : 1))
            .sum();
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public List<PendingTerm> terms(int[] entries, double[] weights, Reformulation model) {
    List<List<PendingTerm>> sums =
        IntStream.range(0, branches.size()).mapToObj(i -> model.terms(branches.select(i))).toList();
    return List.of(
        dimension ->
            new ModelTerm.Placed(
                new ModelTerm.Max(
                    sums.stream().map(sum -> PendingTerm.at(dimension, sum)).toList()),
                weights[0],
                Subset.all(dimension)));
  }

  @Override
  public LinearForm epigraph(Reformulation model) {
    return model.above(model.of(this));
  }
}
