package dev.switchback.verify.running;

import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Tape;
import dev.switchback.method.Tolerance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the cuts prove, whatever M is: lower bounds, infeasibility, or that Θ² is too small. */
public final class RunningCertificate {
  /**
   * A Θ² that is too small shows a small gap as the run crosses the region's edge. So before a
   * bound that rests on Θ² ends a run, it must hold on a region of this many times Θ².
   */
  private static final double WIDENING = 4;

  /** A conflict must pass this share of the threshold. */
  private static final double TOUCHING = 1e-3;

  /** The share by which rounding may pass a theorem's bounds. */
  static final double SLACK = 1e-6;

  private final Program program;
  private final Premises premises;
  private final RunningCuts model;
  private final Best global;
  private final Best regional;
  private double widened = Double.NEGATIVE_INFINITY;
  private List<RowId> conflict = List.of();
  private @Nullable Refutation refutation;

  /**
   * A sum of constraints, ⟨gradient, x⟩ + simple(x) plus a constant, that is at least the margin.
   */
  public record Refutation(
      double[][] weights, double[] gradient, SimplePart simple, double margin) {}

  /** The best bound of one scope, with its multipliers. */
  private static final class Best {
    final double[] multipliers;
    double value = Double.NEGATIVE_INFINITY;

    Best(int rows) {
      multipliers = new double[rows];
    }

    void offer(RunningSum sum, double minimum) {
      double bound = bound(sum, minimum);
      if (bound > value) {
        value = bound;
        for (int i = 0; i < multipliers.length; i++) {
          multipliers[i] = sum.rows[i] / sum.weight.value();
        }
      }
    }

    void transfer(Tape tape) {
      value = tape.number(value);
      tape.numbers(multipliers);
    }
  }

  public RunningCertificate(Program program, Premises premises, RunningOracle oracle) {
    this.program = program;
    this.premises = premises;
    model = new RunningCuts(program, premises, oracle);
    int rows = program.rows();
    global = new Best(rows);
    regional = new Best(rows);
    global.value = program.objective().floor();
  }

  public Program program() {
    return program;
  }

  Premises premises() {
    return premises;
  }

  public RunningCuts cuts() {
    return model;
  }

  private static double bound(RunningSum sum, double minimum) {
    double rounding = 32 * Math.ulp(1.0) * sum.valueSize;
    double bound = (sum.values.value() + minimum - rounding) / sum.weight.value();
    return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
  }

  /** Raises the bounds as far as the cuts so far allow. */
  public void tighten() {

    for (int runs = 1; runs <= 3; runs++) {
      RunningSum sum = model.choose(runs);
      if (sum.weight.value() > 0) {
        global.offer(sum, everywhere());
        if (premises.assumed()) {
          regional.offer(sum, model.within(premises.thetaSquared()));
        }
        if (restsOnTheta()) {
          widened = Math.max(widened, bound(sum, model.within(WIDENING * premises.thetaSquared())));
        }
      }
    }
  }

  /** The chosen cuts' minimum over a set that holds every minimiser. */
  private double everywhere() {
    double proved = premises.proved();
    return program.domain().bounded() || restsOnTheta()
        ? model.onDomain()
        : Math.max(model.onDomain(), model.within(proved));
  }

  private boolean restsOnTheta() {
    return !program.domain().bounded() && Double.isInfinite(premises.proved());
  }

  /** Whether a bound is close enough to a point with these figures to end the run. */
  public boolean closes(double objective, double violation, Tolerance tolerance) {
    return tolerance.met(objective, Math.max(global.value, widened), violation);
  }

  /** The best bound over the points within an assumed Θ², or −∞. */
  public double regionalBound() {
    return regional.value;
  }

  /**
   * Whether the cuts bear out the theorem's bound on the mean value, which only rounding can
   * prevent.
   */
  public boolean confirmsTheorem() {
    double allowed = premises.objectiveGap() * model.choose(3).weight.value();
    return -model.asInTheProof(premises.thetaSquared(), 1e-3 * allowed) <= allowed * (1 + SLACK);
  }

  /** Whether cuts of constraints alone are positive everywhere. If so, it keeps their rows. */
  public boolean refutesFeasibility() {
    for (int runs = 1; runs <= 3 && conflict.isEmpty(); runs++) {
      RunningSum sum = model.choose(runs);
      if (sum.weight.value() != 0) {
        return false;
      }
      RowId provedBy = premises.provedBy();
      if (model.onDomain() > margin(sum)) {
        conflict = RowId.withWeight(byConstraint(sum.rows), -1);
      } else if (provedBy != null && everywhere() > margin(sum)) {
        conflict = RowId.withWeight(byConstraint(sum.rows), provedBy.constraint());
      }
      if (!conflict.isEmpty()) {
        refutation =
            new Refutation(
                byConstraint(sum.rows), sum.gradient.clone(), model.simpleParts(), everywhere());
      }
    }
    return !conflict.isEmpty();
  }

  /** Whether they are positive everywhere within an assumed Θ². */
  public boolean refutesFeasibilityWithinTheta() {
    double margin = margin(model.choose(3));
    return premises.assumed() && model.within(premises.thetaSquared()) > margin;
  }

  /** The rows that have been proved to conflict, if any. */
  public List<RowId> conflict() {
    return conflict;
  }

  /** The sum that proves the conflict, if there is one. */
  public @Nullable Refutation refutation() {
    return refutation;
  }

  /** Constraints that only just touch must not be separated by rounding inside their terms. */
  private double margin(RunningSum sum) {
    return TOUCHING * premises.threshold() * Vectors.sumAbs(sum.rows);
  }

  /** The bound to report. One that rests on Θ² is given only where it says more. */
  public @Nullable Bound report(boolean globalSuffices) {
    double value = Math.max(regional.value, widened);
    if (restsOnTheta() && !globalSuffices && value > global.value) {
      double radius = premises.reference().radius(premises.thetaSquared(), premises.start());
      Bound.Region region = new Bound.Region(premises.start().clone(), radius);
      return new Bound(value, region, byConstraint(regional.multipliers));
    }
    return Double.isFinite(global.value)
        ? new Bound(global.value, null, byConstraint(global.multipliers))
        : null;
  }

  public double globalBound() {
    return global.value;
  }

  private double[][] byConstraint(double[] rows) {
    double[][] split = program.zeroMultipliers();
    for (int k = 0, offset = 0; k < split.length; offset += split[k++].length) {
      System.arraycopy(rows, offset, split[k], 0, split[k].length);
    }
    return split;
  }

  public void transfer(Tape tape) {
    model.transfer(tape);
    global.transfer(tape);
    regional.transfer(tape);
    widened = tape.number(widened);
  }
}
