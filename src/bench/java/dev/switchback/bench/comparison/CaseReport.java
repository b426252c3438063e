package dev.switchback.bench.comparison;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The runs of one problem, Switchback's first, and what they show. */
record CaseReport(BenchmarkCase<?> problem, List<RunFigures> runs) {
  private static final double FEASIBLE = 1e-6;

  /** A point this close to feasible cannot lie below a true bound by more than rounding. */
  private static final double EXACT = 1e-9;

  /** A peer may miss the accuracy by this factor and still count. */
  private static final double LENIENCE = 100;

  RunFigures ours() {
    return runs.get(0);
  }

  /** The quickest that met its own test and is roughly right. One at the cap counts as that. */
  Optional<RunFigures> fastestPeer(long cap) {
    return runs.stream()
        .skip(1)
        .filter(peer -> (peer.answer().finished() && isNear(peer)) || peer.seconds() >= cap)
        .min(Comparator.comparingDouble(RunFigures::seconds));
  }

  private boolean isNear(RunFigures peer) {
    double best = best(FEASIBLE);
    return peer.objective() == null
        || (peer.violation() <= LENIENCE * FEASIBLE
            && peer.objective() - best <= LENIENCE * problem.gap() * Math.abs(best));
  }

  /** The least objective at any point that violates the constraints by at most so much. */
  private double best(double violation) {
    return runs.stream()
        .filter(run -> run.objective() != null && run.violation() <= violation)
        .mapToDouble(RunFigures::objective)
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
    if (objective - claim.bound() > problem.gap() * Math.abs(objective) + rounding) {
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
    System.out.printf("%n%s, to %.0e%n%n", problem.heading(), problem.gap());
    System.out.println(
        "| Solver | Seconds | CPU seconds | Ratio | Peak MB | Added MB | Objective | Above best | Violation | Note |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|---|");
    double best = best(FEASIBLE);
    for (RunFigures run : runs) {
      Double objective = run.objective();
      System.out.printf(
          "| %s | %.3f | %.2f | %.2f | %,d | %,d | %s | %s |%n",
          run.name(),
          run.seconds(),
          run.processorSeconds(),
          run.seconds() / ours().seconds(),
          run.peakBytes() >> 20,
          run.addedBytes() >> 20,
          objective == null
              ? "| |"
              : "%.10g | %.0e | %.0e"
                  .formatted(objective, (objective - best) / Math.abs(best), run.violation()),
          run.answer().note());
    }
    faults().forEach(fault -> System.out.println("Switchback failed: " + fault));
  }
}
