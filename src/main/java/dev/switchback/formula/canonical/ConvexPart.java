package dev.switchback.formula.canonical;

import java.util.List;

/**
 * A vector of convex functions that the model has terms for. It stays a term if it is only summed,
 * and otherwise new variables take its place. Parts are compared by identity.
 */
public interface ConvexPart {

  int size();

  /** Terms that add up to Σ weights[k]·part[entries[k]], for rising entries and weights above 0. */
  List<PendingTerm> terms(int[] entries, double[] weights, Reformulation model);

  /** A form in new variables that is at least the part, and can equal it. */
  LinearForm epigraph(Reformulation model);
}
