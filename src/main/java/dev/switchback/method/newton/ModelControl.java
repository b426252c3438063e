package dev.switchback.method.newton;

import dev.switchback.linalg.Machine;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.step.DenseModel;
import dev.switchback.method.newton.step.DiagonalModel;
import dev.switchback.method.newton.step.LimitedMemoryBfgs;
import dev.switchback.method.newton.step.Step;
import dev.switchback.method.newton.step.StepModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which model gives the next step. It compares the estimated time to finish at the present
 * rate of convergence with the cost of a better model, and so climbs from L-BFGS on a diagonal to a
 * sampled Hessian, larger samples, and the exact Hessian. The rules are heuristics. Their costs are
 * estimated from sizes and never measured, so that runs repeat.
 */
final class ModelControl implements AutoCloseable {
  /** A run starts on a diagonal if a Hessian costs more passes than this. */
  private static final double CHEAP_PASSES = 6;

  private static final double GROWTH = 4;
  private static final int MAX_MODELS = 80;
  private static final int MAX_UNSETTLED = 3;
  private static final int MAX_DIAGONAL_STEPS = 5000;

  /**
   * A ridge below this share of a variable's curvature would cancel a gradient at too high a cost.
   */
  private static final double LEAST_RIDGE = 1e-5;

  private final SmoothSum objective;
  private final Setting setting;
  private final SampledHessian hessian;
  private final double pass;

  /** The predicted decreases under the present model. */
  private final List<Double> decreases = new ArrayList<>();

  private @Nullable StepModel model;

  /** The diagonal, for as long as the run is on one. */
  private double @Nullable [] diagonal;

  private double[] ridge = {};
  private boolean mayUseDiagonal;
  private double damping;
  private double frozenDamping;
  private double spent;
  private int models;
  private int unsettled;

  /**
   * @param damping of the first Hessian: 1 far from the minimum, and 0 near it
   */
  ModelControl(SmoothSum objective, Setting setting, SampledHessian hessian, double damping) {
    this.objective = objective;
    this.setting = setting;
    this.hessian = hessian;
    this.damping = damping;
    pass = objective.passSeconds();
    mayUseDiagonal =
        setting.unconstrained() && hessian.seconds(1) > CHEAP_PASSES * pass + 3 * Machine.SET_UP;
  }

  /** The gap that multipliers corrected at this point would leave, roughly. */
  double gap(Step step, double[] gradient) {
    if (diagonal == null) {
      return step.decrease() * (1 + 2 * hessian.samplingError()) / hessian.share();
    }
    double gap = 0;
    int open = 0;
    for (int j = 0; j < ridge.length; j++) {
      gap += ridge[j] > 0 ? gradient[j] * gradient[j] / (4 * ridge[j]) : 0;
      open += ridge[j] > 0 ? 0 : 1;
    }
    return gap + (open == 0 ? 0 : 5 * step.decrease() / hessian.correctingShare(open));
  }

  /**
   * The step from the point of the last evaluation, or null if no model can be had.
   *
   * @param goal the gap that ends the run
   */
  @Nullable Step propose(double[] x, double[] gradient, double goal) {
    if (model == null && mayUseDiagonal) {
      startOnDiagonal();
    } else if (model == null || (diagonal == null && isDue())) {
      install(hessian.refresh(x, gradient, damping), true);
    } else if (diagonal == null && hessian.missesVariables(x, gradient)) {
      boolean fresh = hessian.sample().drift(damping) > 0.1;
      install(fresh ? hessian.refresh(x, gradient, damping) : hessian.extend(x, gradient), fresh);
    }
    if (model == null
        || models > MAX_MODELS
        || unsettled > MAX_UNSETTLED
        || decreases.size() > MAX_DIAGONAL_STEPS) {
      return null;
    }
    Step step = model.minimise(x, gradient);
    if (!step.settled() && hessian.abandonDescent()) {
      discard();
      return step;
    }
    decreases.add(step.decrease());
    unsettled += step.settled() ? 0 : 1;
    if (decreases.size() > 1 && isSlow(gap(step, gradient) / goal)) {
      discard();
      return propose(x, gradient, goal);
    }
    return step;
  }

  private void startOnDiagonal() {
    objective.freeze(damping);
    double[] own = objective.diagonal();
    ridge = objective.ridge();
    // With few variables to correct for, a weak ridge is better ignored than relied on.
    long weak = IntStream.range(0, own.length).filter(j -> ridge[j] < LEAST_RIDGE * own[j]).count();
    if (hessian.canCorrect((int) weak)) {
      Arrays.setAll(ridge, j -> ridge[j] < LEAST_RIDGE * own[j] ? 0 : ridge[j]);
    }
    diagonal = own;
    model = new LimitedMemoryBfgs(new DiagonalModel(own));
  }

  /** Whether a new Hessian costs about a step, and would differ. */
  private boolean isDue() {
    return hessian.seconds(1) < 1.5 * stepSeconds() + 50 * Machine.CALL
        && hessian.sample().drift(damping) > (hessian.share() < 1 ? 0.15 : 0);
  }

  /** The estimated seconds of one step. */
  double stepSeconds() {
    return pass
        + (diagonal == null ? hessian.stepSeconds() : 2 * Machine.VARIABLE * diagonal.length);
  }

  private void install(@Nullable StepModel base, boolean frozen) {
    discard();
    models++;
    frozenDamping = frozen ? damping : frozenDamping;
    if (base == null || isExact()) {
      model = base;
    } else if (setting.unconstrained()) {
      model = new LimitedMemoryBfgs(base);
    } else if (base instanceof DenseModel dense) {
      model =
          setting.subproblem() == null ? dense.copy() : setting.subproblem().around(dense.copy());
    } else {
      model = base;
    }
  }

  private boolean isExact() {
    return diagonal == null && hessian.share() == 1 && objective.quadratic();
  }

  /** Has the next step build a new model. */
  void discard() {
    if (model != null && !isExact()) {
      model.close();
    }
    model = null;
    decreases.clear();
  }

  /** Whether a better model would end sooner, with the gap so many times too large. Prepares it. */
  private boolean isSlow(double excess) {
    int age = decreases.size() - 1;
    int span = Math.min(age, diagonal == null ? 3 : 10);
    double rate = Math.pow(decreases.get(age) / decreases.get(age - span), 1.0 / span);
    double staying = steps(excess, rate) * stepSeconds();
    if (diagonal != null) {
      return isWorthLeavingDiagonal(staying);
    }
    if (!(excess > 1) || isExact()) {
      return false;
    }
    double error = hessian.samplingError();
    double drift = hessian.sample().drift(damping);
    double renewed = hessian.seconds(1) + steps(excess, Math.max(error, 0.01)) * stepSeconds();
    if (drift * drift > 0.3 * error
        && staying > renewed
        && age * stepSeconds() > hessian.seconds(1) / 4) {
      return true;
    }
    double larger = hessian.seconds(GROWTH);
    if (error > 0 && age >= 3 && staying > larger + 3 * stepSeconds() && spent > larger / 3) {
      hessian.enlarge(GROWTH);
      return true;
    }
    return false;
  }

  private static double steps(double excess, double rate) {
    return Math.log(Math.max(1, Math.min(excess, 1e20)))
        / -Math.log(rate < 0.99 ? Math.max(rate, 1e-4) : 0.99);
  }

  private boolean isWorthLeavingDiagonal(double staying) {
    // Any curved loss needs several Hessians, and a sampled one a dozen passes.
    double count = objective.quadratic() ? 1 : 2;
    for (int look = 0; look < 2; look++) {
      double cost = count * hessian.seconds(1) + 8 * pass;
      if (!(staying > cost && spent > cost / 2)) {
        return false;
      }
      hessian.analyse();
    }
    leaveDiagonal();
    return true;
  }

  private void leaveDiagonal() {
    discard();
    diagonal = null;
    mayUseDiagonal = false;
    hessian.restore();
  }

  /** Records a step of the given share of the proposed one, which took so many passes. */
  void record(double[] step, double[] change, double length, int passes) {
    spent += passes * stepSeconds();
    if (model != null && !isExact()) {
      model.update(step, change);
    }
    if (length < 0.25) {
      damping = Math.min(1, Math.max(10 * damping, 0.01));
    } else if (length == 1) {
      damping = damping > 0.005 ? damping / 10 : 0;
    }
  }

  /** Whether a line search should rather have a better model than shorten its step this far. */
  boolean distrusts(double length) {
    return diagonal == null
        && length < 0.02
        && (hessian.share() < 1 || (frozenDamping < 1 && !objective.quadratic() && length < 1e-4));
  }

  /** Prepares a safer model after this one has failed, and says whether there is one. */
  boolean escalate() {
    if (diagonal != null) {
      leaveDiagonal();
      return true;
    }
    boolean sampled = hessian.share() < 1;
    boolean possible =
        sampled || decreases.size() > 1 || (frozenDamping < 1 && !objective.quadratic());
    damping =
        decreases.size() > 1 || (sampled && frozenDamping == 1)
            ? damping
            : Math.min(1, Math.max(100 * frozenDamping, 0.01));
    possible &= !isExact();
    discard();
    if (sampled) {
      hessian.enlarge(GROWTH);
    }
    return possible;
  }

  /** Multipliers for the point of the last evaluation, or null if that takes a better model. */
  @Nullable DualCorrection correct(double[] x, double[] gradient) {
    if (diagonal == null) {
      return hessian.correct(x, gradient);
    }
    int[] open = IntStream.range(0, x.length).filter(j -> ridge[j] == 0).toArray();
    DualCorrection correction = new DualCorrection(objective, x, gradient);
    if (open.length > 0) {
      if (!hessian.canCorrect(open.length) || hessian.forCorrection(open) == null) {
        return null;
      }
      correction = hessian.correct(x, gradient);
    }
    double[] leftover = setting.penalty().residuals(correction.anchor(), correction.gradient());
    Arrays.stream(open).forEach(j -> leftover[j] = 0);
    correction.rows().absorb(leftover);
    return correction;
  }

  @Override
  public void close() {
    discard();
  }
}
