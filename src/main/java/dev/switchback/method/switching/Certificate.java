package dev.switchback.method.switching;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Tape;
import dev.switchback.method.Tolerance;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the cuts prove, whatever M is: lower bounds, infeasibility, or that Θ² is too small. */
final class Certificate {
  /**
   * A Θ² that is too small shows a small gap as the run crosses the region's edge. So before a
   * bound that rests on Θ² ends a run, it must hold on a region of this many times Θ².
   */
  private static final double WIDENING = 4;

  /** A conflict must pass this share of the threshold. */
  private static final double TOUCHING = 1e-3;

  private final Program program;
  private final Scheme scheme;
  private final CutModel model;
  private final Best global;
  private final Best regional;
  private double widened = Double.NEGATIVE_INFINITY;

  /** The best bound of one scope, with its multipliers. */
  private static final class Best {
    final double[] multipliers;
    double value = Double.NEGATIVE_INFINITY;

    Best(int rows) {
      multipliers = new double[rows];
    }

    void offer(CutSum sum, double minimum) {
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

  Certificate(Program program, Scheme scheme, Oracle oracle) {
    this.program = program;
    this.scheme = scheme;
    model = new CutModel(program, scheme, oracle);
    int rows = program.rows();
    global = new Best(rows);
    regional = new Best(rows);
    global.value = program.objective().floor();
  }

  CutModel cuts() {
    return model;
  }

  private static double bound(CutSum sum, double minimum) {
    double rounding = 32 * Math.ulp(1.0) * sum.valueSize;
    double bound = (sum.values.value() + minimum - rounding) / sum.weight.value();
    return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
  }

  /** Raises the bounds as far as the cuts so far allow. */
  void tighten() {
    Scheme.Theta theta = scheme.theta();
    for (int runs = 1; runs <= 3; runs++) {
      CutSum sum = model.choose(runs);
      if (sum.weight.value() > 0) {
        global.offer(sum, everywhere());
        if (theta.assumed()) {
          regional.offer(sum, model.within(theta.squared()));
        }
        if (restsOnTheta()) {
          widened = Math.max(widened, bound(sum, model.within(WIDENING * theta.squared())));
        }
      }
    }
  }

  /** The chosen cuts' minimum over a set that holds every minimiser. */
  private double everywhere() {
    double proved = scheme.theta().proved();
    return program.domain().bounded() || restsOnTheta()
        ? model.onDomain()
        : Math.max(model.onDomain(), model.within(proved));
  }

  private boolean restsOnTheta() {
    return !program.domain().bounded() && Double.isInfinite(scheme.theta().proved());
  }

  /** Whether a bound is close enough to a point with these figures to end the run. */
  boolean closes(double objective, double violation, Tolerance tolerance) {
    return tolerance.met(objective, Math.max(global.value, widened), violation);
  }

  /** The best bound over the points within an assumed Θ², or −∞. */
  double regionalBound() {
    return regional.value;
  }

  /** Whether the cuts bear out the theorem's bound on the mean value, as only rounding can stop. */
  boolean confirmsTheorem() {
    double allowed = scheme.objectiveGap() * model.choose(3).weight.value();
    return -model.asInTheProof(scheme.theta().squared(), 1e-3 * allowed) <= allowed * (1 + 1e-6);
  }

  /** What follows if cuts of constraints alone are positive everywhere, or everywhere within Θ². */
  @Nullable Claim refuteFeasibility() {
    for (int runs = 1; runs <= 3; runs++) {
      CutSum sum = model.choose(runs);
      if (model.onDomain() > margin(sum)) {
        return Claim.infeasible(conflict(sum, null));
      }
      RowId provedBy = scheme.theta().provedBy();
      if (provedBy != null && everywhere() > margin(sum)) {
        return Claim.infeasible(conflict(sum, provedBy));
      }
    }
    double margin = margin(model.choose(3));
    boolean empty = scheme.theta().assumed() && model.within(scheme.theta().squared()) > margin;
    return empty ? Claim.NOTHING_WITHIN_THETA : null;
  }

  /** Constraints that only just touch must not be parted by rounding inside their terms. */
  private double margin(CutSum sum) {
    return TOUCHING * scheme.threshold() * Vectors.sumAbs(sum.rows);
  }

  private List<RowId> conflict(CutSum sum, @Nullable RowId also) {
    double[][] weights = byConstraint(sum.rows);
    List<RowId> conflict = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < weights[k].length; i++) {
        if (weights[k][i] != 0 || new RowId(k, i).equals(also)) {
          conflict.add(new RowId(k, i));
        }
      }
    }
    return conflict;
  }

  /** The bound to report. One that rests on Θ² is given only where it says more. */
  @Nullable Bound report(boolean globalSuffices) {
    double value = Math.max(regional.value, widened);
    if (restsOnTheta() && !globalSuffices && value > global.value) {
      double radius = scheme.reference().radius(scheme.theta().squared(), scheme.start());
      Bound.Region region = new Bound.Region(scheme.start().clone(), radius);
      return new Bound(value, region, byConstraint(regional.multipliers));
    }
    return Double.isFinite(global.value)
        ? new Bound(global.value, null, byConstraint(global.multipliers))
        : null;
  }

  double globalBound() {
    return global.value;
  }

  private double[][] byConstraint(double[] rows) {
    double[][] split = program.zeroMultipliers();
    for (int k = 0, offset = 0; k < split.length; offset += split[k++].length) {
      System.arraycopy(rows, offset, split[k], 0, split[k].length);
    }
    return split;
  }

  void transfer(Tape tape) {
    model.transfer(tape);
    global.transfer(tape);
    regional.transfer(tape);
    widened = tape.number(widened);
  }
}
