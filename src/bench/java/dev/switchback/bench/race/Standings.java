package dev.switchback.bench.race;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The finishes of one problem, Switchback's first, and what they show. */
record Standings(Event<?> event, List<Finish> finishes) {
  private static final double FEASIBLE = 1e-6;

  /** A point this close to feasible cannot lie below a true bound by more than rounding. */
  private static final double EXACT = 1e-9;

  /** A peer may miss the accuracy by this factor and still count. */
  private static final double LENIENCE = 100;

  Finish ours() {
    return finishes.get(0);
  }

  /** The quickest that met its own test and is roughly right. One at the cap counts as that. */
  Optional<Finish> fastestPeer(long cap) {
    return finishes.stream()
        .skip(1)
        .filter(peer -> (peer.answer().finished() && isNear(peer)) || peer.seconds() >= cap)
        .min(Comparator.comparingDouble(Finish::seconds));
  }

  private boolean isNear(Finish peer) {
    double best = best(FEASIBLE);
    return peer.objective() == null
        || (peer.violation() <= LENIENCE * FEASIBLE
            && peer.objective() - best <= LENIENCE * event.gap() * Math.abs(best));
  }

  /** The least objective at any point that violates the constraints by at most so much. */
  private double best(double violation) {
    return finishes.stream()
        .filter(finish -> finish.objective() != null && finish.violation() <= violation)
        .mapToDouble(Finish::objective)
        .min()
        .orElse(Double.NaN);
  }

  /** The claims of Switchback's that the plain loops or a peer's point contradict. */
  List<String> faults() {
    Answer claim = ours().answer();
    if (!claim.finished()) {
      return List.of("it did not finish: " + claim.note());
    }
    List<String> faults = new ArrayList<>();
    double objective = ours().objective();
    double rounding = 10 * EXACT * Math.abs(objective);
    if (Math.abs(claim.objective() - objective) > rounding) {
      faults.add("it reported " + claim.objective() + " at a point worth " + objective);
    }
    if (objective - claim.bound() > event.gap() * Math.abs(objective) + rounding) {
      faults.add("its bound " + claim.bound() + " is too far below " + objective);
    }
    if (claim.bound() > best(EXACT) + rounding) {
      faults.add("its bound " + claim.bound() + " is above a feasible " + best(EXACT));
    }
    if (ours().violation() > FEASIBLE) {
      faults.add("its point violates a constraint by " + ours().violation());
    }
    return faults;
  }

  void print() {
    System.out.printf("%n%s, to %.0e%n%n", event.heading(), event.gap());
    System.out.println(
        "| Solver | Seconds | CPU seconds | Ratio | Peak MB | Added MB | Objective | Above best | Violation | Note |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|---|");
    double best = best(FEASIBLE);
    for (Finish finish : finishes) {
      Double objective = finish.objective();
      System.out.printf(
          "| %s | %.3f | %.2f | %.2f | %,d | %,d | %s | %s |%n",
          finish.name(),
          finish.seconds(),
          finish.processorSeconds(),
          finish.seconds() / ours().seconds(),
          finish.peakBytes() >> 20,
          finish.addedBytes() >> 20,
          objective == null
              ? "| |"
              : "%.10g | %.0e | %.0e"
                  .formatted(objective, (objective - best) / Math.abs(best), finish.violation()),
          finish.answer().note());
    }
    faults().forEach(fault -> System.out.println("Switchback failed: " + fault));
  }
}
