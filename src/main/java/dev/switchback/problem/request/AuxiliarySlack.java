package dev.switchback.problem.request;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Status;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solution;
import dev.switchback.verify.data.Rounding;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * The verifier allows each row its own violation, and those of auxiliary rows can add up in the
 * formula that they stand for. So a formula's answer is optimal only if its own gap and violation
 * are within tolerance too.
 */
final class AuxiliarySlack {
  /** A second solve aims at this share of the tolerance. */
  private static final double MARGIN = 0.1;

  /** Tolerances that shrink further than this are seldom met in double precision. */
  private static final double LEAST_FACTOR = 1e-4;

  private AuxiliarySlack() {}

  /**
   * The answer if it holds as written, or else that of a more exact solve, or else a result that
   * claims nothing.
   *
   * @param solved an optimal answer to the problem, in the user's terms
   * @param solver from a problem to its answer in the user's terms
   */
  static Solution confirm(Solution solved, Problem problem, Function<Problem, Solution> solver) {
    Result first = solved.result();
    ResolvedMethod asked = first.method();
    double excess = excess(first, asked);
    if (excess <= 1) {
      return solved;
    }
    Solution again =
        solver.apply(tightened(problem, first, Math.max(LEAST_FACTOR, MARGIN / excess)));
    Result second = again.result();
    boolean holds = second.status() == Status.OPTIMAL && excess(second, asked) <= 1;
    List<String> warnings = new ArrayList<>((holds ? second : first).warnings());
    Status status = holds ? Status.OPTIMAL : Status.NUMERICAL_ERROR;
    if (second.status() == Status.LIMIT_REACHED) {
      status = Status.LIMIT_REACHED;
    } else if (!holds) {
      warnings.add(
          "The compiled model is solved, but the formulas themselves miss the tolerance at its answer. See \"gap\" and \"maxViolation\"; rescale large factors, or allow more with \"feasibilityTolerance\".");
    }
    Result result =
        (holds ? second : first)
            .withStatus(status, asked)
            .withRuns(
                null,
                second.limit(),
                first.iterations() + second.iterations(),
                first.productiveSteps() + second.productiveSteps(),
                first.seconds() + second.seconds(),
                warnings);
    return new Solution(result, (holds ? again : solved).trace());
  }

  /** The larger of the gap and the violation, in tolerances. The gap may have one row's slack. */
  private static double excess(Result result, ResolvedMethod asked) {
    Double objective = result.objective();
    Double violation = result.maxViolation();
    if (objective == null || violation == null) {
      return Double.POSITIVE_INFINITY;
    }
    double gap = Objects.requireNonNullElse(result.gap(), 0.0);
    double allowed =
        Math.max(asked.epsilon() + asked.delta(), asked.relativeGap() * Math.abs(objective));
    return Math.max(
        gap / (allowed + asked.feasibilityTolerance()),
        violation / (asked.feasibilityTolerance() + rounding(result)));
  }

  /** The violation that no point of doubles need avoid, among numbers of the answer's size. */
  private static double rounding(Result result) {
    double largest = Vectors.maxAbs(result.x());
    for (Result.ConstraintReport constraint : result.constraints()) {
      double[] values = constraint.values();
      largest = values == null ? largest : Math.max(largest, Vectors.maxAbs(values));
    }
    return Rounding.ROW * largest;
  }

  private static Problem tightened(Problem problem, Result first, double factor) {
    Accuracy given = problem.accuracy();
    Accuracy accuracy =
        new Accuracy(
            given.epsilon(),
            given.delta(),
            first.method().relativeGap() * MARGIN,
            first.method().feasibilityTolerance() * factor);
    Limits left =
        new Limits(
            Math.max(0, problem.limits().seconds() - first.seconds()),
            problem.limits().iterations());
    return new Problem(
        problem.program(),
        problem.variables(),
        problem.method(),
        problem.reference(),
        accuracy,
        problem.start(),
        left);
  }
}
