package dev.switchback.method.interior;

import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.interior.cones.Pair;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Step lengths where every cone is linear. They cost so little that a corrector can be tried at
 * several weights (Colombo and Gondzio, 2008). Without P, s and z each go as far as they can.
 */
record Orthant(List<Segment> inequalities, Pair point, boolean separate) {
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
