package dev.switchback.method.level;

import dev.switchback.method.RowId;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Weights on the constraints alone whose sum is positive everywhere, so that no point is feasible.
 *
 * @param margin the least value of that sum
 * @param confining the constraint within whose reach that holds, or {@link Part#NONE}
 */
record Contradiction(Lagrangian sum, double margin, int confining) {
  /** The share of the tolerance by which constraints may be relaxed. */
  private static final double SLACK = 0.9;

  /** The rows that the proof uses. */
  List<RowId> conflict() {
    Stream<RowId> weighed =
        sum.shares.stream()
            .map(Lagrangian.Share::cut)
            .map(cut -> new RowId(cut.part.constraint, cut.side == null ? 0 : cut.side.row()));
    return Stream.concat(weighed, Stream.of(new RowId(confining, 0)))
        .filter(row -> row.constraint() != Part.NONE)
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
