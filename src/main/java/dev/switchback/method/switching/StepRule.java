package dev.switchback.method.switching;

import dev.switchback.geometry.Mirror;
import dev.switchback.method.Tape;
import dev.switchback.verify.running.RunningCut;

/** Sizes one step after another. */
abstract sealed class StepRule {
  /** The share of a cost's terms that rounding may account for. */
  private static final double ROUNDING = 1e-10;

  double size;
  double cost;
  double costAllowed;
  double credit;

  static StepRule of(Scheme scheme) {
    return scheme.steps() instanceof StepSizes.Fixed fixed
        ? new Fixed(fixed)
        : new Adaptive((StepSizes.Adaptive) scheme.steps(), scheme.theta().squared());
  }

  /** Proposes a step on the cut, and sets the fields. */
  abstract void propose(Mirror mirror, RunningCut cut);

  void transfer(Tape tape) {}

  /** Whether the proposed step costs more than is allowed, beyond rounding. */
  final boolean tooCostly(Mirror mirror, RunningCut cut) {
    // With an exact M the cost meets its bound, so first try the part of the magnitude at hand.
    return cost - costAllowed > ROUNDING * mirror.divergence()
        && cost - costAllowed > ROUNDING * mirror.costMagnitude(size, cut.gradient, cut.simple);
  }

  private static final class Fixed extends StepRule {
    private final StepSizes.Fixed steps;

    Fixed(StepSizes.Fixed steps) {
      this.steps = steps;
    }

    @Override
    void propose(Mirror mirror, RunningCut cut) {
      StepSizes.Step step = cut.productive() ? steps.objective() : steps.rows().get(cut.row);
      size = step.size();
      costAllowed = step.costAllowed();
      credit = step.credit();
      cost = mirror.propose(size, cut.gradient, cut.simple);
    }
  }

  private static final class Adaptive extends StepRule {
    private final StepSizes.Adaptive steps;

    /**
     * A step of this size meets the stopping rule alone. A zero subgradient would pass any size.
     */
    private final double cap;

    /** The objective and the constraints may differ in scale, so each keeps its own last size. */
    private final double[] last;

    Adaptive(StepSizes.Adaptive steps, double thetaSquared) {
      this.steps = steps;
      cap = thetaSquared > 0 ? Math.min(1e300, 2 * thetaSquared / steps.epsilon()) : 1;
      last = new double[] {cap, cap};
    }

    @Override
    void propose(Mirror mirror, RunningCut cut) {
      int kind = cut.productive() ? 0 : 1;
      for (size = Math.min(cap, 2 * last[kind]); size > 0; size /= 2) {
        costAllowed = size * (steps.epsilon() / 2 + steps.delta());
        cost = mirror.propose(size, cut.gradient, cut.simple);
        if (Double.isFinite(cost) && !tooCostly(mirror, cut)) {
          break;
        }
      }
      last[kind] = size;
      credit = size * steps.epsilon() / 2;
    }

    @Override
    void transfer(Tape tape) {
      tape.numbers(last);
    }
  }
}
