package dev.switchback.method.interior;

import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.interior.cones.Pair;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Step lengths where every cone is linear. They cost so little that a corrector can be tried at
 * several weights (Colombo and Gondzio, 2008). Without P, s and z each go as far as they can.
 */
record Orthant(List<Segment> inequalities, Pair point, boolean separate) {
  /** The shares of a corrector that are tried beside the whole. */
  private static final double[] WEIGHTS = {0.7, 0.45};

  /** Null if any cone is curved. */
  static @Nullable Orthant of(ConicProgram program, Pair point) {
    List<Segment> segments = program.segments();
    return segments.stream().allMatch(each -> each.equality() || each.inequality())
        ? new Orthant(
            segments.stream().filter(Segment::inequality).toList(), point, !program.isQuadratic())
        : null;
  }

  /** Gives the step the lengths that it would have after {@link Step#blend}, up to the most. */
  void measure(Step step, Step base, double share, double most) {
    step.primal = most;
    step.dual = most;
    for (Segment rows : inequalities) {
      step.primal = longest(rows, point.s(), base.pair.s(), share, step.pair.s(), step.primal);
      step.dual = longest(rows, point.z(), base.pair.z(), share, step.pair.z(), step.dual);
    }
    if (!separate) {
      step.primal = step.length();
      step.dual = step.primal;
    }
  }

  /**
   * Cuts the corrector that leads from the base to the trial down to its best weight.
   *
   * @param most the longest step that changes of τ and κ allow
   */
  void weigh(Step trial, Step base, DoubleBinaryOperator most) {
    double best = 1;
    double primal = trial.primal;
    double dual = trial.dual;
    for (double weight : WEIGHTS) {
      double tau = Step.blend(base.tau, weight, trial.tau);
      double kappa = Step.blend(base.kappa, weight, trial.kappa);
      measure(trial, base, weight, most.applyAsDouble(tau, kappa));
      if (trial.merit() > Step.merit(primal, dual)) {
        best = weight;
        primal = trial.primal;
        dual = trial.dual;
      }
    }
    trial.primal = primal;
    trial.dual = dual;
    if (best < 1 && trial.merit() > base.merit()) {
      trial.blend(base, best);
    }
  }

  private static double longest(
      Segment rows, double[] values, double[] base, double share, double[] own, double most) {
    double length = most;
    for (int i = rows.from(), end = rows.to(); i < end; i++) {
      double change = Step.blend(base[i], share, own[i]);
      if (values[i] + length * change < 0) {
        length = -values[i] / change;
      }
    }
    return length;
  }
}
