package dev.switchback.method.newton;

import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.dual.DualProgram;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.newton.step.Step;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes Newton steps on the multipliers of a few rows, where each variable follows from its price.
 * The correction that cancels the dual's gradient makes x feasible.
 */
final class DualNewtonRun extends StageRun {
  /** The share of the gap allowed that it aims for. Steps are cheap, and x gains digits by them. */
  private static final double GAP_SHARE = 1e-5;

  /** An infeasible or nearly linear program would take many more steps than the conic method. */
  private static final int MOST_STEPS = 100;

  private static final int MOST_FAILURES = 4;

  /** The vectors of a run: those of the separable sum, the conjugate and its sample. */
  private static final int VARIABLE_BYTES = 100;

  private final DualProgram dual;
  private @Nullable SampledHessian hessian;
  private @Nullable ModelControl control;
  private @Nullable NewtonSearch search;
  private int failures;

  DualNewtonRun(Task task, DualProgram dual) {
    super(task);
    this.dual = dual;
  }

  @Override
  protected boolean advance() {
    return (search == null || control == null) ? begin() : advance(search, control);
  }

  private boolean begin() {
    long n = task.program().dimension();
    // A copy takes as much again while it is made.
    if (!task.memory()
        .reserve(
            VARIABLE_BYTES * n + (dual.dense() ? 0 : 40 * dual.entries()),
            dual.dense() ? 2 * Double.BYTES * n * dual.dimension() : 0)) {
      return false;
    }
    SmoothSum objective = dual.smooth();
    Penalty penalty = dual.penalty();
    Box signs = new Box(penalty.lower(), penalty.upper());
    int[] all = IntStream.range(0, dual.dimension()).toArray();
    Setting setting = new Setting(penalty, null, all, signs, new Resources(task));
    hessian = new SampledHessian(objective, setting);
    control = new ModelControl(objective, setting, hessian, 1);
    search = new NewtonSearch(objective, setting, control, new double[all.length]);
    if (!Double.isFinite(search.value())) {
      search = search.alongRay(dual.budgets());
    }
    return Double.isFinite(search.value());
  }

  private boolean advance(NewtonSearch at, ModelControl models) {
    double allowed = task.verifier().tolerance().gapAllowed(at.value());
    double goal = Math.max(GAP_SHARE * allowed, at.noise());
    Step step = at.propose(at.gradient(), goal);
    if (step == null || steps() > MOST_STEPS) {
      return false;
    }
    boolean settled = models.gap(step, at.gradient()) <= goal;
    if (settled && certify(at, models)) {
      return false;
    }
    if (at.advance(step) && !settled) {
      return true;
    }
    return ++failures <= MOST_FAILURES && (models.escalate() || settled);
  }

  private boolean certify(NewtonSearch at, ModelControl models) {
    DualCorrection correction = models.correct(at.point(), at.gradient().clone());
    if (correction == null) {
      return false;
    }
    double[] x = correction.rows().duals(correction.anchor()).get(0).rows();
    for (int j = 0; j < x.length; j++) {
      x[j] = 0 - x[j];
    }
    if (!Vectors.isFinite(x)) {
      return false;
    }
    task.program().domain().project(x);
    return offer(x, dual.multipliers(x, correction.anchor()));
  }

  @Override
  public List<String> route() {
    return List.of("dual", "newton");
  }

  @Override
  protected double[] current() {
    return task.start();
  }

  @Override
  public void close() {
    if (control != null) {
      control.close();
    }
    if (hessian != null) {
      hessian.close();
    }
    dual.close();
  }
}
