package dev.switchback.method.interior;

import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;

/** Runs the conic method alone, without the stages that the engine may put before it. */
final class Conic {
  private Conic() {}

  static Verdict solve(Program program) {
    Verifier verifier = new Verifier(program, Tolerance.DEFAULT);
    double[] start = new double[program.dimension()];
    program.domain().project(start);
    Task task = new Task(verifier, start, () -> false, (heap, offHeap) -> true);
    try (ConicRun run = new ConicRun(task, Double.POSITIVE_INFINITY, true)) {
      while (run.verdict() == null) {
        run.step();
      }
      return verifier.conclude(verifier.measure(run.standing().x()), run.verdict());
    }
  }
}
