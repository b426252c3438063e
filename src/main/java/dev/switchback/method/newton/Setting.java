package dev.switchback.method.newton;

import dev.switchback.geometry.Domain;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.Remainder;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.ConicSubproblem;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.reduction.Subsolver;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What stays the same throughout a run.
 *
 * @param penalty zero if there is a subproblem, which then holds all but the smooth terms
 * @param curved the variables that the Hessian can involve
 */
record Setting(
    Penalty penalty,
    @Nullable ConicSubproblem subproblem,
    int[] curved,
    Domain domain,
    Resources resources) {
  static Setting of(Task task, SplitObjective split, Subsolver conic) {
    Program program = task.program();
    Penalty penalty = split.penalty();
    Resources resources = new Resources(task);
    return penalty != null
        ? new Setting(
            penalty,
            null,
            IntStream.range(0, program.dimension()).toArray(),
            program.domain(),
            resources)
        : new Setting(
            Penalty.none(program.dimension()),
            new ConicSubproblem(task, conic, split.otherPieces()),
            split.curvedVariables(),
            program.domain(),
            resources);
  }

  /** Whether a step is the solution of a linear system. */
  boolean unconstrained() {
    return subproblem == null && penalty.isZero();
  }

  /** Whether this is the default start, and so tells nothing of the minimum. */
  boolean isCold(double[] start) {
    double[] origin = new double[start.length];
    domain.project(origin);
    return Arrays.equals(origin, start);
  }

  Remainder remainder() {
    return subproblem == null ? penalty : subproblem;
  }
}
