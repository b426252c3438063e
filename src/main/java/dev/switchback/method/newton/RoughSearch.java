package dev.switchback.method.newton;

import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.step.Step;
import java.util.function.DoubleUnaryOperator;

/** Newton steps that prove nothing, for a start or for a choice of rows and columns. */
final class RoughSearch implements AutoCloseable {
  private final SampledHessian hessian;
  private final ModelControl models;
  private final NewtonSearch search;
  private double[] estimate;

  /** Evaluates at the start. See {@link ModelControl} for the damping. */
  RoughSearch(SmoothSum objective, Setting setting, double[] start, double damping) {
    hessian = new SampledHessian(objective, setting);
    models = new ModelControl(objective, setting, hessian, damping);
    search = new NewtonSearch(objective, setting, models, start);
    estimate = start;
  }

  /** It stands at the last evaluation. */
  NewtonSearch search() {
    return search;
  }

  /** The best guess at the minimum, which may be one small step past the last evaluation. */
  double[] estimate() {
    return estimate;
  }

  /**
   * Steps until the predicted decrease is small enough, and says whether it got there.
   *
   * @param goal that decrease, for the objective's value
   */
  boolean approach(int mostSteps, DoubleUnaryOperator goal) {
    if (!Double.isFinite(search.value()) || !search.becomeFeasible()) {
      return false;
    }
    for (int k = 0; k < mostSteps; k++) {
      double small = goal.applyAsDouble(search.value());
      Step step = search.propose(search.gradient(), small / hessian.share());
      if (step == null) {
        break;
      }
      if (step.decrease() <= small) {
        estimate = step.point();
        return true;
      }
      if (!search.advance(step) && !models.escalate()) {
        break;
      }
    }
    estimate = search.point();
    return false;
  }

  @Override
  public void close() {
    models.close();
    hessian.close();
  }
}
