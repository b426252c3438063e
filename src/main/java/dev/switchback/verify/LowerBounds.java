package dev.switchback.verify;

import dev.switchback.function.Composite;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The best lower bounds that the evidence has proved: one everywhere, and one within a ball. By
 * weak duality, a minorant L ≤ W·f gives f* ≥ min L/W.
 */
final class LowerBounds {
  /**
   * f(x) ≥ value − Σ errors_j·|x_j − anchor_j| at the feasible points that it covers.
   *
   * @param errors the uncertainty of the minorant's gradient
   * @param neglected ‖r‖₂ of the dual residual that counted as 0
   */
  private record Proof(Bound bound, double[] anchor, double[] errors, double neglected) {
    double at(double[] x) {
      double loss = 0;
      for (int j = 0; j < errors.length; j++) {
        loss += errors[j] * Math.abs(x[j] - anchor[j]);
      }
      return bound.value() - loss;
    }

    Bound bound(double value, Bound.@Nullable Region region) {
      return new Bound(
          value, region, bound.multipliers(), bound.domainMultipliers(), bound.coneDuals());
    }
  }

  /**
   * A proof with a dual residual r: its value falls by ‖r‖ for each unit of distance.
   *
   * @param residual ‖r‖ for distances in the column scales
   * @param nearlyDependent whether the columns of its free variables are
   */
  private record Local(
      Proof proof,
      double residual,
      double euclideanResidual,
      double size,
      BooleanSupplier nearlyDependent) {
    /** The size is at least the point's length, so that a ball around another anchor holds it. */
    double sizeAt(double length) {
      return Math.max(size, length);
    }
  }

  private static final double SIX_DIGITS = 1e-6;

  private final Program program;
  private final DataProfile data;
  private final FeasibleRadius feasible;
  private final Proof floor;
  private Proof global;
  private @Nullable Local local;
  private double @Nullable [] l1;
  private double floorBesideL1;
  private double level = Double.NaN;
  private double levelRadius = Double.POSITIVE_INFINITY;

  LowerBounds(Program program, DataProfile data, FeasibleRadius feasible) {
    this.program = program;
    this.data = data;
    this.feasible = feasible;
    double[][] duals =
        program.constraints().stream()
            .map(each -> new double[each instanceof ConeConstraint c ? c.matrix().rows() : 0])
            .toArray(double[][]::new);
    double[] zeros = new double[program.dimension()];
    Bound least =
        new Bound(program.objective().floor(), null, program.zeroMultipliers(), zeros, duals);
    floor = new Proof(least, new double[0], new double[0], 0);
    global = floor;
  }

  /**
   * Takes what a minorant with W &gt; 0 proves, and says whether a bound improved. The two values
   * choose among true bounds, so any are safe.
   *
   * @param ceiling f* ≥ min(ceiling, min of f where f ≤ ceiling), and that set may be bounded
   * @param target the bound that would end the run
   */
  boolean offer(DomainMinimum minimum, double ceiling, double target) {
    double weight = minimum.minorant.objectiveWeight();
    double[] anchor = minimum.minorant.anchor();
    DualResidual residual = minimum.residual;
    double proved = minimum.onDomain() / weight;
    double radiusMultiplier = 0;
    if (!residual.isZero()) {
      if (residual.within(feasible.radius()) / weight > proved) {
        proved = residual.within(feasible.radius()) / weight;
        radiusMultiplier = feasible.multiplier(residual);
      }
      residual = withinL1Ball(residual, ceiling);
      double byConstraint = residual.within(feasible.radius());
      double otherwise =
          DomainMinimum.larger(
              residual.within(levelRadius(ceiling)), residual.on(program.domain()));
      double confined = Math.min(ceiling, DomainMinimum.larger(otherwise, byConstraint) / weight);
      if (confined > proved) {
        proved = confined;
        radiusMultiplier = byConstraint > otherwise ? feasible.multiplier(residual) : 0;
      }
    }
    boolean improved = proved > value(anchor) && proved < Double.POSITIVE_INFINITY;
    if (improved) {
      global = proof(minimum, proved, radiusMultiplier);
    }
    double top = Math.min(ceiling, residual.value() / weight);
    if (!residual.isZero() && Double.isFinite(top) && minimum.size > 0) {
      double norm = data.dualLength(residual.gradient()) / weight;
      if (local == null || !((top - target) / norm / minimum.size <= radiusAt(anchor, target))) {
        local =
            new Local(
                proof(minimum, top, 0),
                norm,
                Vectors.norm(residual.gradient()) / weight,
                minimum.size,
                () -> data.dependence().inTerms(minimum.free, minimum.minorant.lagrangian()));
        improved |= global.bound.value() == floor.bound.value();
      }
    }
    return improved;
  }

  private Proof proof(DomainMinimum minimum, double value, double radiusMultiplier) {
    Minorant minorant = minimum.minorant;
    double weight = minorant.objectiveWeight();
    double[][] multipliers = over(minimum.rowMultipliers, weight);
    if (radiusMultiplier > 0) {
      multipliers[feasible.constraint()][0] += radiusMultiplier / weight;
    }
    double[] errors = minimum.neglected.clone();
    Vectors.addScaled(Rounding.EVALUATION, minorant.cancelled(), errors);
    double[] ofDomain = over(minimum.boundMultipliers, weight);
    return new Proof(
        new Bound(value, null, multipliers, ofDomain, over(minorant.coneDuals(), weight)),
        minorant.anchor(),
        over(errors, weight),
        Vectors.norm(minimum.neglected) / weight);
  }

  static double[][] over(double[][] values, double weight) {
    return Arrays.stream(values).map(each -> over(each, weight)).toArray(double[][]::new);
  }

  private static double[] over(double[] values, double weight) {
    double[] shares = new double[values.length];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = values[i] == 0 ? 0 : values[i] / weight;
    }
    return shares;
  }

  /** Where f ≤ ceiling, its ℓ1 terms are at most the ceiling less the floor of the others. */
  private DualResidual withinL1Ball(DualResidual residual, double ceiling) {
    if (l1 == null) {
      Composite split = Composite.split(program.objective(), program.dimension());
      l1 = split.simple().l1();
      floorBesideL1 = Vectors.maxAbs(l1) > 0 ? split.rest().floor() : Double.NEGATIVE_INFINITY;
    }
    return Double.isFinite(ceiling - floorBesideL1)
        ? residual.withinL1Ball(l1, ceiling - floorBesideL1)
        : residual;
  }

  /** A radius that holds the level set f ≤ ceiling. That of a higher level serves too. */
  private double levelRadius(double ceiling) {
    if (!(ceiling <= level && level - ceiling <= Math.abs(ceiling))) {
      level = ceiling + 0.01 * Math.abs(ceiling);
      levelRadius = program.objective().reach(level);
    }
    return levelRadius;
  }

  /** Takes the bounds of a relaxation with the same rows: its optimum is no higher. */
  void raiseTo(LowerBounds relaxed) {
    Proof other = relaxed.global;
    if (other.bound.value()
        > (other.anchor.length == 0 ? global.bound.value() : value(other.anchor))) {
      global = other;
    }
    Local ball = relaxed.local;
    if (ball != null) {
      // The relaxation's data are about to be freed.
      boolean dependent = relaxed.ballMisleads();
      local =
          new Local(ball.proof, ball.residual, ball.euclideanResidual, ball.size, () -> dependent);
    }
  }

  /** The bound that holds everywhere, less its rounding as seen from x, or −∞. */
  double value(double[] x) {
    return DomainMinimum.larger(floor.bound.value(), global.at(x));
  }

  @Nullable Bound global(double[] x) {
    double value = value(x);
    return Double.isFinite(value)
        ? (value > floor.bound.value() ? global : floor).bound(value, null)
        : null;
  }

  /** The global bound, or else one within the least radius that proves anything. */
  @Nullable Bound widest(double[] x) {
    Bound everywhere = global(x);
    return everywhere != null ? everywhere : within(x, DomainMinimum.NEAR);
  }

  /**
   * The global bound on the ball where its neglected residual costs six digits, or that reaches x.
   * It stays global if it neglected nothing.
   */
  @Nullable Bound withoutNeglect(double[] x) {
    Bound bound = global(x);
    if (bound == null || global.neglected == 0 || !(bound.value() > floor.bound.value())) {
      return bound;
    }
    double radius =
        Math.max(
            SIX_DIGITS * Math.abs(bound.value()) / global.neglected,
            Vectors.distance(x, global.anchor));
    double value = bound.value() - global.neglected * radius;
    return global.bound(value, new Bound.Region(global.anchor, radius));
  }

  /** The largest radius, in sizes, within which the target is proved. */
  double radiusAt(double[] x, double target) {
    return local == null
        ? 0
        : (local.proof.at(x) - target) / local.residual / local.sizeAt(data.length(x));
  }

  /** Along nearly dependent columns, a better point may lie beyond any ball of ordinary size. */
  boolean ballMisleads() {
    return local != null && local.nearlyDependent.getAsBoolean();
  }

  /** The bound within so many sizes, with its region in the user's units. */
  @Nullable Bound within(double[] x, double radius) {
    if (local == null) {
      return null;
    }
    double loss = local.residual * local.sizeAt(data.length(x)) * radius;
    double value = local.proof.at(x) - loss;
    Bound.Region region = new Bound.Region(local.proof.anchor, loss / local.euclideanResidual);
    return Double.isFinite(value) && region.radius() >= 0 ? local.proof.bound(value, region) : null;
  }
}
