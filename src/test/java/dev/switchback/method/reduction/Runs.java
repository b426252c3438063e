package dev.switchback.method.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.InteriorRoute;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;

/** Steps runs to their end, for the tests of reductions. */
public final class Runs {
  private Runs() {}

  /** A task from the domain's point nearest to 0, with all the memory that it asks for. */
  public static Task task(Program program) {
    double[] start = new double[program.dimension()];
    program.domain().project(start);
    return new Task(
        new Verifier(program, Tolerance.DEFAULT), start, () -> false, (heap, offHeap) -> true);
  }

  public static Verdict finish(Task task, EngineRun opened) {
    try (EngineRun run = opened) {
      while (run.verdict() == null) {
        run.step();
      }
      return run.conclude(
          task.verifier(), task.verifier().measure(run.standing().x()), run.verdict());
    }
  }

  /** The verifier after the interior-point method has run on the whole program. */
  public static Verifier solved(Program program) {
    Task task = task(program);
    finish(task, InteriorRoute.openSubproblem(task));
    return task.verifier();
  }

  /** The bound that the multipliers alone prove. */
  public static double bound(Program program, double[] point, Multipliers multipliers) {
    Verifier verifier = new Verifier(program, Tolerance.DEFAULT);
    verifier.offer(verifier.measure(point), multipliers);
    return verifier.lowerBound(point);
  }

  /** The program has this optimum, so no other claim may be made, and no higher bound. */
  public static void assertTrue(Verdict verdict, double optimum, String name) {
    double slack = 1e-5 * Math.abs(optimum) + 1e-12;
    assertThat(verdict.status()).as(name).isIn(Status.OPTIMAL, Status.NUMERICAL_ERROR);
    assertThat(verdict.lowerBound()).as(name).isLessThanOrEqualTo(optimum + slack);
    if (verdict.status() == Status.OPTIMAL) {
      assertThat(verdict.point().objective()).as(name).isCloseTo(optimum, within(slack));
    }
  }
}
