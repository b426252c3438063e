package dev.switchback.method.newton;

import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.Step;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Minimises smooth + penalty, and offers corrected multipliers once they are expected to close the
 * gap. Its verdict is OPTIMAL, or NUMERICAL_ERROR when it gives way to the conic engine.
 */
final class NewtonRun extends PathRun {
  /** A run this cheap goes on past the tolerance for as long as it gains digits quickly. */
  private static final double CHEAP_SECONDS = 1e-3;

  /** A sample with this many rows for each column is solved first, for a start. */
  private static final double PRESOLVED_ROWS = 24;

  private static final int PRESOLVE_STEPS = 12;
  private static final int MAX_REJECTIONS = 5;

  private final SplitObjective split;
  private final Penalty penalty;
  private final Resources resources;
  private final SmoothSum objective;
  private final SampledHessian hessian;
  private @Nullable ModelControl control;
  private @Nullable NewtonSearch search;

  /** The share of the gap allowed that the estimate must reach. It falls after each rejection. */
  private double caution = 0.8;

  private double lastDecrease = Double.POSITIVE_INFINITY;
  private int steps;
  private int idleSteps;
  private int rejections;

  NewtonRun(Task task, SplitObjective split, Penalty penalty) {
    super(task);
    this.split = split;
    this.penalty = penalty;
    resources = new Resources(task);
    objective = split.smooth();
    hessian = new SampledHessian(objective, penalty, resources);
  }

  @Override
  void advance() {
    if (search == null || control == null) {
      begin();
      return;
    }
    double[] x = search.point();
    double[] gradient = search.gradient();
    double value = search.value();
    double goal = caution * Math.max(task.verifier().tolerance().gapAllowed(value), search.noise());
    Step step = control.propose(x, gradient, goal);
    if (step == null) {
      giveWay();
      return;
    }
    double gap = control.gap(step, gradient);
    boolean gaining =
        ++steps * objective.passSeconds() < CHEAP_SECONDS
            && step.decrease() < lastDecrease / 4
            && step.decrease() > 1e-4 * search.noise();
    lastDecrease = step.decrease();
    if (gap <= goal && !gaining) {
      if (certify(search, control, step.point())) {
        return;
      }
      caution *= Math.max(1e-3, gap / goal / 10);
      if (++rejections > MAX_REJECTIONS
          || (rejections > 1 && !control.escalate() && rejections > 2)) {
        giveWay();
      }
      if (rejections > 1) {
        return;
      }
    }
    move(search, control, step, value);
  }

  private void move(NewtonSearch at, ModelControl models, Step step, double value) {
    boolean moved = at.advance(step);
    report(at.point(), at.value());
    idleSteps =
        value - at.value() > Math.max(at.noise(), 1e-3 * step.decrease()) ? 0 : idleSteps + 1;
    if (moved && idleSteps < 3) {
      return;
    }
    // An exact fit ends here, in rounding noise, where multipliers of 0 are the proof.
    if (!(offer(at.point(), at.point(), split.zeroDuals(), List.of())
        || (moved && certify(at, models, at.point()))
        || (idleSteps < 8 && models.escalate()))) {
      giveWay();
    }
  }

  private void begin() {
    double[] start = task.start();
    double[] origin = new double[start.length];
    task.program().domain().project(origin);
    boolean cold = Arrays.equals(origin, start);
    double error = hessian.samplingError();
    if (cold && error > 0 && error <= 1 / PRESOLVED_ROWS) {
      startAt(solveSample(start, error), 0);
    }
    if (search == null || !Double.isFinite(search.value())) {
      startAt(start, cold ? 1 : 0);
    }
    if (Double.isFinite(Objects.requireNonNull(search).value())) {
      report(search.point(), search.value());
    } else {
      giveWay();
    }
  }

  private void startAt(double[] start, double damping) {
    control = new ModelControl(objective, penalty, hessian, damping);
    search = new NewtonSearch(objective, penalty, control, start, resources.interrupted());
  }

  /** Minimises the sample's objective, to well within its sampling error. */
  private double[] solveSample(double[] start, double error) {
    SmoothSum sample = hessian.sample().alone();
    try (SampledHessian inner = new SampledHessian(sample, penalty, resources);
        ModelControl models = new ModelControl(sample, penalty, inner, 1)) {
      NewtonSearch rough =
          new NewtonSearch(sample, penalty, models, start, resources.interrupted());
      double first = rough.value();
      for (int k = 0; k < PRESOLVE_STEPS && Double.isFinite(first); k++) {
        double goal = 0.3 * error * Math.min(Math.abs(rough.value()), first - rough.value());
        Step step = models.propose(rough.point(), rough.gradient(), goal / inner.share());
        if (step != null && step.decrease() <= goal) {
          return step.point();
        }
        if (step == null || !(rough.advance(step) || models.escalate())) {
          break;
        }
      }
      return rough.point();
    }
  }

  private boolean certify(NewtonSearch at, ModelControl models, double[] answer) {
    DualCorrection correction = models.correct(at.point(), at.gradient());
    if (correction == null) {
      return false;
    }
    List<PieceDual> others = split.penaltyDuals(correction.anchor(), correction.gradient());
    return offer(
        answer, correction.anchor(), split.merge(correction.rows().duals(), others), List.of());
  }

  @Override
  public void close() {
    if (control != null) {
      control.close();
    }
    hessian.close();
  }
}
