package dev.switchback.solve.switching;

import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Task;
import dev.switchback.method.level.LevelEngine;
import dev.switchback.method.switching.Scheme;
import dev.switchback.solve.study.ClientFunctions;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * A short run of the level method, for what a switching method's cuts cannot settle: whether the
 * constraints hold anywhere, and whether better points lie beyond an assumed Θ².
 */
record LevelCrossCheck(Task task, Scheme scheme) {
  private static final int STEPS = 2000;

  /** No memory is set aside for this run, so a large one is not tried. */
  private static final long MEMORY_BYTES = 64 << 20;

  /** What a search for better points found. */
  enum Finding {
    BETTER,
    NONE_BETTER,
    UNDECIDED
  }

  /**
   * Whether the task's verifier now holds a conflict. A client's constraints cannot be searched.
   */
  boolean provesInfeasible() {
    Program program = task.program();
    int own =
        (int)
            program.constraints().stream().takeWhile(each -> !ClientFunctions.holds(each)).count();
    Verifier alone = task.verifier().ofConstraints(own, new Tolerance(1, 0, scheme.threshold()));
    Verdict verdict = run(alone);
    if (verdict == null || verdict.status() != Status.INFEASIBLE) {
      return false;
    }
    task.verifier().offer(alone);
    return true;
  }

  /** Looks for a feasible point below the cuts' bound on those within Θ². */
  Finding searchBelow(double boundWithin) {
    // A point that violates a constraint proves nothing, so the search allows almost none.
    double margin = scheme.objectiveGap() / 100;
    Verdict verdict =
        run(new Verifier(task.program(), new Tolerance(margin, 0, 1e-6 * scheme.threshold())));
    if (verdict != null
        && verdict.point().feasible()
        && verdict.point().objective() < boundWithin - margin) {
      return Finding.BETTER;
    }
    return verdict != null && verdict.status() == Status.OPTIMAL
        ? Finding.NONE_BETTER
        : Finding.UNDECIDED;
  }

  private @Nullable Verdict run(Verifier verifier) {
    Engine level = new LevelEngine();
    Program asked = verifier.program();
    if (level.memoryBytes(new ProgramShape(asked.dimension(), asked.rows(), 0)) > MEMORY_BYTES) {
      return null;
    }
    try (EngineRun run = level.open(new Task(verifier, scheme.start(), task.interrupted()))) {
      for (int k = 0;
          k < STEPS && run.verdict() == null && !task.interrupted().getAsBoolean();
          k++) {
        run.step();
      }
      return run.conclude(verifier, verifier.measure(run.standing().x()), run.verdict());
    }
  }
}
