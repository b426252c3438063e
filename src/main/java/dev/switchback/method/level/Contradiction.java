package dev.switchback.method.level;

import dev.switchback.method.RowId;
import java.util.Comparator;
import java.util.List;

/**
 * Weights on the constraints alone whose sum is positive everywhere, so that no point is feasible.
 *
 * @param margin the least value of that sum
 */
record Contradiction(Lagrangian sum, double margin) {
  /** The share of the tolerance by which constraints may be relaxed. */
  private static final double SLACK = 0.9;

  /** The rows with a weight. */
  List<RowId> conflict() {
    return sum.shares.stream()
        .map(Lagrangian.Share::cut)
        .filter(cut -> cut.part.constraint != Part.NONE)
        .map(cut -> new RowId(cut.part.constraint, cut.side == null ? 0 : cut.side.row()))
        .distinct()
        .sorted(Comparator.comparingInt(RowId::constraint).thenComparingInt(RowId::row))
        .toList();
  }

  /**
   * Relaxes the constraints, if a violation that the user allows can end the contradiction.
   * Equalities that were typed to ten digits need this.
   */
  boolean relax() {
    double most = SLACK * sum.model.tolerance;
    List<Part> involved =
        sum.model.parts.stream()
            .filter(part -> part.constraint != Part.NONE && sum.weights[part.index] > 0)
            .toList();
    double total = 0;
    double room = 0;
    for (Part part : involved) {
      total += sum.weights[part.index];
      room += sum.weights[part.index] * (most - part.slack);
    }
    if (margin >= room) {
      return false;
    }
    for (Part part : involved) {
      double slack = Math.min(most, 2 * (part.slack + margin / total));
      part.limit += slack - part.slack;
      part.slack = slack;
    }
    return true;
  }
}
