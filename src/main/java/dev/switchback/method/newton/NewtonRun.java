package dev.switchback.method.newton;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.ConicSubproblem;
import dev.switchback.method.newton.step.Step;
import dev.switchback.method.reduction.Subsolver;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes proximal Newton steps, and offers corrected multipliers once they are expected to close the
 * gap.
 */
final class NewtonRun extends StageRun {
  /** A run this cheap goes on past the tolerance for as long as it gains digits quickly. */
  private static final double CHEAP_SECONDS = 3 * Machine.SET_UP;

  private static final int MAX_REJECTIONS = 5;

  /** A run is checked for running away after so many steps that each took this share off. */
  private static final int RUNAWAY_STEPS = 6;

  private static final double FALL = 0.05;

  private final SplitObjective split;
  private final Subsolver conic;
  private final Setting setting;
  private final SmoothSum objective;
  private final SampledHessian hessian;
  private @Nullable ModelControl control;
  private @Nullable NewtonSearch search;

  /** The share of the gap allowed that the estimate must reach. It falls after each rejection. */
  private double caution = 0.8;

  private double lastDecrease = Double.POSITIVE_INFINITY;

  private int idleSteps;
  private int fallingSteps;
  private int rejections;

  NewtonRun(Task task, SplitObjective split, Subsolver conic) {
    super(task);
    this.conic = conic;
    this.split = split;

    setting = Setting.of(task, split, conic);
    objective = split.smooth();
    hessian = new SampledHessian(objective, setting);
  }

  @Override
  protected boolean advance() {
    return (search == null || control == null) ? begin() : advance(search, control);
  }

  /** Finds a feasible start with a finite objective, and says whether there is one. */
  private boolean begin() {
    double[] start = task.start();
    control = new ModelControl(objective, setting, hessian, setting.isCold(start) ? 1 : 0);
    search = new NewtonSearch(objective, setting, control, start);
    if (!Double.isFinite(search.value())) {
      search = search.alongRay(split.inwards());
    }
    return Double.isFinite(search.value()) && search.becomeFeasible();
  }

  /** Takes a step or proves the answer, and says whether there is anything left to try. */
  private boolean advance(NewtonSearch at, ModelControl models) {
    double goal =
        caution * Math.max(task.verifier().tolerance().gapAllowed(at.value()), at.noise());
    Step step = at.propose(at.gradient(), goal);
    if (step == null || (setting.subproblem() != null && !step.settled())) {
      return false;
    }
    double gap = models.gap(step, at.gradient());
    boolean gaining =
        steps() * models.stepSeconds() < CHEAP_SECONDS
            && step.decrease() < lastDecrease / 4
            && step.decrease() > 1e-4 * at.noise();
    lastDecrease = step.decrease();
    if (gap <= goal && !gaining) {
      if (certify(at, models, step.point())) {
        return false;
      }
      caution *= Math.max(1e-3, gap / goal / 10);
      if (++rejections > 1) {
        return rejections <= MAX_REJECTIONS && (models.escalate() || rejections == 2);
      }
    }
    return move(at, models, step);
  }

  private boolean move(NewtonSearch at, ModelControl models, Step step) {
    double before = at.value();
    boolean moved = at.advance(step);
    fallingSteps = before - at.value() > FALL * before && at.value() > 0 ? fallingSteps + 1 : 0;
    if (fallingSteps % RUNAWAY_STEPS == RUNAWAY_STEPS - 1 && runsAway(at)) {
      task.verifier().assess(task.verifier().measure(at.point()));
      return false;
    }
    idleSteps =
        before - at.value() > Math.max(at.noise(), 1e-3 * step.decrease()) ? 0 : idleSteps + 1;
    if (moved && idleSteps < 3) {
      return true;
    }
    // An exact fit ends here, in rounding noise, where multipliers of 0 are the proof.
    boolean ended =
        setting.subproblem() == null
            && (offer(at.point(), new Multipliers(at.point(), 1, split.zeroDuals(), List.of()))
                || (moved && certify(at, models, at.point())));
    return !ended && idleSteps < 8 && models.escalate();
  }

  /**
   * Whether the objective all but vanishes far out along x, as it does for separated classes. Its
   * infimum is then 0, and no number of steps would close a relative gap.
   */
  private boolean runsAway(NewtonSearch at) {
    double[] far = at.point().clone();
    Vectors.scale(1e3, far);
    setting.domain().project(far);
    return !objective.quadratic()
        && Math.abs(task.program().objective().value(far)) < 1e-3 * at.value();
  }

  private boolean certify(NewtonSearch at, ModelControl models, double[] answer) {
    ConicSubproblem.Solution rest =
        setting.subproblem() == null ? null : setting.subproblem().last();
    double[] gradient = at.gradient().clone();
    if (rest != null) {
      Vectors.addScaled(-1, rest.gradient(), gradient);
    }
    DualCorrection correction = models.correct(at.point(), gradient);
    if (correction == null) {
      return false;
    }
    double[] anchor = correction.anchor();
    List<PieceDual> smooth = correction.rows().duals(anchor);
    return offer(
        answer,
        rest == null
            ? new Multipliers(
                anchor,
                1,
                split.merge(smooth, split.penaltyDuals(anchor, correction.gradient())),
                List.of())
            : new Multipliers(
                rest.anchor(), 1, split.merge(smooth, rest.others()), rest.constraints()));
  }

  @Override
  public List<String> route() {
    return conic.routeAfter(List.of("newton"));
  }

  @Override
  protected double[] current() {
    return search != null && Double.isFinite(search.value()) ? search.point() : task.start();
  }

  @Override
  protected double objective() {
    return search != null && Double.isFinite(search.value()) ? search.value() : Double.NaN;
  }

  @Override
  public void close() {
    if (control != null) {
      control.close();
    }
    hessian.close();
  }
}
