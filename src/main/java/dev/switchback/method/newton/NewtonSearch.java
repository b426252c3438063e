package dev.switchback.method.newton;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.newton.objective.Remainder;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.step.Step;
import org.jspecify.annotations.Nullable;

/** Proximal Newton steps with a backtracking line search on smooth + penalty. */
final class NewtonSearch {
  /** Armijo's share of the predicted decrease. */
  private static final double SUFFICIENT = 1e-4;

  /** Two values that differ by less than this share of their summands are equal. */
  private static final double NOISE = 1e-14;

  private static final int MAX_TRIALS = 30;

  private final SmoothSum objective;
  private final Setting setting;
  private final Remainder remainder;
  private final ModelControl control;
  private double[] x;
  private double[] gradient;
  private double smooth;
  private double rest;

  /** Evaluates at the start. */
  NewtonSearch(SmoothSum objective, Setting setting, ModelControl control, double[] start) {
    this.objective = objective;
    this.setting = setting;
    this.control = control;
    remainder = setting.remainder();
    x = start;
    gradient = new double[x.length];
    smooth = objective.evaluate(x, gradient);
    rest = remainder.value(x);
  }

  /** A search from the best point on a ray from this one's. */
  NewtonSearch alongRay(double[] direction) {
    double[] unused = new double[x.length];
    RaySearch ray =
        new RaySearch(
            x,
            direction,
            setting.domain(),
            point -> objective.evaluate(point, unused) + remainder.value(point));
    return new NewtonSearch(
        objective, setting, control, Vectors.maxAbs(direction) > 0 ? ray.best() : x);
  }

  double[] point() {
    return x;
  }

  double[] gradient() {
    return gradient;
  }

  /** The objective, or +∞ if it or its gradient is not finite. */
  double value() {
    return Double.isFinite(smooth) && Vectors.isFinite(gradient)
        ? smooth + rest
        : Double.POSITIVE_INFINITY;
  }

  /** The least change in the objective that can be told from rounding. */
  double noise() {
    return NOISE * (objective.magnitude() + Math.abs(rest));
  }

  /** The model's step from x for the given gradient. See {@link ModelControl#propose}. */
  @Nullable Step propose(double[] slope, double goal) {
    if (setting.subproblem() != null) {
      setting.subproblem().centre(smooth);
    }
    return control.propose(x, slope, goal);
  }

  /** Goes to the nearest feasible point in the model's norm, and says whether there is one. */
  boolean becomeFeasible() {
    if (setting.subproblem() == null || setting.subproblem().isFeasible(x)) {
      return true;
    }
    Step step = propose(new double[x.length], 0);
    if (step == null || !step.settled()) {
      return false;
    }
    x = step.point();
    smooth = objective.evaluate(x, gradient);
    rest = remainder.value(x);
    control.discard();
    return Double.isFinite(value());
  }

  /** Moves along the step, and says whether it could. Either way the last evaluation is at x. */
  boolean advance(Step step) {
    if (!Double.isFinite(step.decrease())) {
      return false;
    }
    double[] direction = step.direction();
    double slope = Vectors.dot(gradient, direction) + remainder.change(x, direction, step.point());
    double noise = noise();
    double[] next = new double[x.length];
    double length = 1;
    for (int trial = 1; trial <= MAX_TRIALS && !control.distrusts(length); trial++) {
      Shards.check(setting.resources().interrupted());
      double[] move = direction.clone();
      Vectors.scale(length, move);
      double[] point = length == 1 ? step.point() : inside(move);
      double value = objective.evaluate(point, next);
      double change = value - smooth + remainder.change(x, move, point);
      if (change <= SUFFICIENT * length * slope + noise
          && Double.isFinite(change)
          && Vectors.isFinite(next)) {
        double[] difference = new double[x.length];
        Vectors.subtract(next, gradient, difference);
        control.record(move, difference, length, trial);
        x = point;
        gradient = next;
        smooth = value;
        rest = remainder.value(x);
        return true;
      }
      if (-length * slope < noise) {
        break;
      }
      // The minimum of the parabola through both values, with the slope at the start.
      double share = -length * slope / (2 * (change - length * slope));
      length *= share > 0.1 ? Math.min(share, 0.5) : Double.isFinite(change) ? 0.1 : 0.25;
    }
    objective.evaluate(x, gradient);
    return false;
  }

  private double[] inside(double[] move) {
    double[] point = x.clone();
    Vectors.addScaled(1, move, point);
    setting.domain().project(point);
    return point;
  }
}
