package dev.switchback.bench.race;

import java.util.function.Supplier;

/** A general solver of linear programs. */
interface LinearPeer {
  String title();

  Supplier<Answer> prepare(LinearProgram lp);

  default Entrant<Workload.Linear> primal() {
    return new Entrant<>(title() + ", primal", workload -> prepare(workload.program()));
  }

  default Entrant<Workload.Linear> dual() {
    return new Entrant<>(title() + ", dual", workload -> prepare(workload.program().dual()));
  }
}
