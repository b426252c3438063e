package dev.switchback.formula.canonical;

import dev.switchback.model.term.ModelTerm;
import java.util.List;

/** A term of the model that lacks only the count of all variables, which is known last. */
@FunctionalInterface
public interface PendingTerm {

  ModelTerm at(int dimension);

  /** weight·term(x[variables]). */
  static PendingTerm of(ModelTerm term, double weight, int[] variables) {
    if (!Double.isFinite(weight)) {
      throw Reformulation.overflow();
    }
    return dimension -> new ModelTerm.Placed(term, weight, AffineRows.subset(dimension, variables));
  }

  static List<ModelTerm> at(int dimension, List<PendingTerm> terms) {
    return terms.stream().map(term -> term.at(dimension)).toList();
  }
}
