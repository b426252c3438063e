package dev.switchback.method.level;

import dev.switchback.method.RowId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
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
   * A slope that is tiny beside the other columns is forgiven, as it may come from weights that are
   * only rounding. If so, the proof stands without those cuts. A chain of rows that leads far away
   * unravels instead.
   */
  boolean standsAlone(Minorant minorant) {
    List<Lagrangian.Share> shares = new ArrayList<>(sum.shares);
    Lagrangian rest = new Lagrangian(sum.model);
    while (!shares.isEmpty()) {
      rest.reset(sum.centre);
      shares.forEach(share -> rest.add(share.cut(), share.weight()));
      rest.addExactTerms();
      int[] loose =
          IntStream.range(0, rest.slope.length)
              .filter(
                  j -> minorant.drift()[j] == 0 && Math.abs(rest.slope[j]) > 1e-3 * rest.mass[j])
              .filter(
                  j ->
                      Double.isInfinite(rest.bestMove(j, rest.slope[j], rest.ridge[j], rest.l1[j])))
              .toArray();
      if (!shares.removeIf(
          share -> Arrays.stream(loose).anyMatch(j -> share.cut().slope[j] != 0))) {
        return rest.value >= sum.value - margin / 2;
      }
    }
    return false;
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
