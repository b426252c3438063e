package dev.switchback.job.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.linalg.NativeAlgebra;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Solver;
import java.util.concurrent.CompletableFuture;

/** Loads the native libraries and the solver, so that the first job does not pay for it. */
final class WarmUp {
  private static final String PROBLEM =
      """
      {"objective": [{"type": "absolute", "A": [[1, 0], [0, 1], [1, 1]], "b": [1, 2, 4]}],
       "constraints": [{"type": "linear", "A": [[1, 1]], "atMost": 2}]}""";

  private WarmUp() {}

  static CompletableFuture<Void> begin() {
    // ND4J finds its back end by the thread's class loader, and the common pool's cannot see it.
    return CompletableFuture.runAsync(WarmUp::run, task -> new Thread(task, "warm-up").start());
  }

  private static void run() {
    NativeAlgebra.warmUp();
    ProblemReader reader = new ProblemReader(SizeLimits.DEFAULT);
    try (OpenProblem problem = reader.read(PROBLEM.getBytes(UTF_8), Datasets.NONE).open()) {
      ResultJson.write(Solver.solve(problem.plan(), Monitor.NONE).result());
    }
  }
}
