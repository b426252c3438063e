package dev.switchback.bench.comparison;

import java.util.function.Supplier;

/** A general solver of linear programs. */
interface LinearPeer {
  String title();

  Supplier<Answer> prepare(LinearProgram lp);

  default TimedSolver<Workload.Linear> primal() {
    return new TimedSolver<>(title() + ", primal", workload -> prepare(workload.program()));
  }

  default TimedSolver<Workload.Linear> dual() {
    return new TimedSolver<>(title() + ", dual", workload -> prepare(workload.program().dual()));
  }
}
