package dev.switchback.formula.canonical;

import java.util.List;

/** One convex function that is a term of the model, such as a norm, a maximum or a CVaR. */
public final class ScalarPart implements ConvexPart {
  private final Weighted term;

  /** Makes the term, times a weight. */
  @FunctionalInterface
  public interface Weighted {
    PendingTerm times(double weight, Reformulation model);
  }

  public ScalarPart(Weighted term) {
    this.term = term;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public List<PendingTerm> terms(int[] entries, double[] weights, Reformulation model) {
    return List.of(term.times(weights[0], model));
  }

  @Override
  public LinearForm epigraph(Reformulation model) {
    return model.above(model.of(this));
  }
}
