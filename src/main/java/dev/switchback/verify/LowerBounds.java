package dev.switchback.verify;

import dev.switchback.function.Composite;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Tape;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The best lower bounds that the evidence has proved: one everywhere, and one within a ball. */
final class LowerBounds {
  /**
   * f ≥ value at the feasible points that it covers.
   *
   * @param doubts what each unit of distance from the anchor costs in rounding, by variable
   */
  private record Proof(
      double value,
      double[] anchor,
      double[] doubts,
      double[][] multipliers,
      double[] domainMultipliers,
      double @Nullable [][] coneDuals) {
    /** A bound that was proved around a far anchor has that place's rounding. */
    double at(double[] x) {
      double loss = 0;
      for (int j = 0; j < doubts.length; j++) {
        loss += doubts[j] * Math.abs(x[j] - anchor[j]);
      }
      return value - loss;
    }

    Bound bound(double proved, Bound.@Nullable Region region) {
      return new Bound(proved, region, multipliers, domainMultipliers, coneDuals);
    }
  }

  /**
   * The proof's value falls by the gradient for each unit of scaled or Euclidean distance.
   *
   * @param nearlyDependent whether the columns of its open variables are
   */
  private record Local(
      Proof proof,
      double gradient,
      double euclideanGradient,
      double size,
      BooleanSupplier nearlyDependent) {
    /** The size is at least the point's length, so that a ball around another anchor holds it. */
    double sizeAt(double length) {
      return Math.max(size, length);
    }

    /** The radius, in sizes, within which the target is proved. */
    double radiusAt(double[] x, double length, double target) {
      return (proof.at(x) - target) / gradient / sizeAt(length);
    }
  }

  private final Program program;
  private final DataProfile data;
  private final FeasibleReach feasible;
  private final Proof floor;
  private Proof global;
  private @Nullable Local local;
  private double @Nullable [] l1;
  private double floorBesideL1;
  private double reachLevel = Double.NaN;
  private double reach = Double.POSITIVE_INFINITY;

  LowerBounds(Program program, DataProfile data, FeasibleReach feasible) {
    this.program = program;
    this.data = data;
    this.feasible = feasible;
    double[] none = {};
    floor =
        new Proof(
            program.objective().floor(),
            none,
            none,
            program.zeroMultipliers(),
            new double[program.dimension()],
            program.constraints().stream()
                .map(
                    each ->
                        new double
                            [each instanceof ConeConstraint cones ? cones.matrix().rows() : 0])
                .toArray(double[][]::new));
    global = floor;
  }

  /**
   * Takes what a minorant with W &gt; 0 proves. The two values choose among true bounds, so any are
   * safe.
   *
   * @param ceiling a value above which no bound is needed
   * @param target the bound that would end the run
   */
  void offer(DomainMinimum minimum, double ceiling, double target) {
    double weight = minimum.minorant.objectiveWeight();
    double[] anchor = minimum.minorant.anchor();
    Leftover left = minimum.leftover;
    double proved = minimum.onDomain() / weight;
    double leaning = 0;
    if (!left.flat()) {
      if (left.within(feasible.radius()) / weight > proved) {
        proved = left.within(feasible.radius()) / weight;
        leaning = Vectors.norm(left.gradient());
      }
      // Only the points with f ≤ ceiling matter, and the objective may keep those near.
      left = withinBudget(left, ceiling);
      double byConstraint = left.within(feasible.radius());
      double otherwise =
          DomainMinimum.larger(left.within(reach(ceiling)), left.on(program.domain()));
      double confined = Math.min(ceiling, DomainMinimum.larger(otherwise, byConstraint) / weight);
      if (confined > proved) {
        proved = confined;
        leaning = byConstraint > otherwise ? Vectors.norm(left.gradient()) : 0;
      }
    }
    if (proved > value(anchor) && proved < Double.POSITIVE_INFINITY) {
      global = proof(minimum, proved, leaning);
    }
    double top = Math.min(ceiling, left.value() / weight);
    if (!left.flat() && Double.isFinite(top) && minimum.size > 0) {
      double gradient = data.dualLength(left.gradient()) / weight;
      if (local == null
          || !((top - target) / gradient / minimum.size <= radiusAt(anchor, target))) {
        BitSet open = minimum.open;
        local =
            new Local(
                proof(minimum, top, 0),
                gradient,
                Vectors.norm(left.gradient()) / weight,
                minimum.size,
                () -> data.nearlyDependent(open));
      }
    }
  }

  /** A bound that leans on a constraint's reach falls by ‖gradient‖ for each unit that it grows. */
  private Proof proof(DomainMinimum minimum, double value, double leaning) {
    double weight = minimum.minorant.objectiveWeight();
    double[][] multipliers = over(minimum.rowWeights, weight);
    if (leaning > 0) {
      multipliers[feasible.constraint()][0] += leaning * feasible.rate() / weight;
    }
    double[] doubts = minimum.forgiven.clone();
    Vectors.addScaled(Rounding.EVALUATION, minimum.minorant.cancelled(), doubts);
    return new Proof(
        value,
        minimum.minorant.anchor(),
        over(doubts, weight),
        multipliers,
        over(minimum.boundWeights, weight),
        over(minimum.minorant.coneDuals(), weight));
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
  private Leftover withinBudget(Leftover left, double ceiling) {
    if (l1 == null) {
      Composite split = Composite.split(program.objective(), program.dimension());
      l1 = split.simple().l1();
      floorBesideL1 = Vectors.maxAbs(l1) > 0 ? split.rest().floor() : Double.NEGATIVE_INFINITY;
    }
    return Double.isFinite(ceiling - floorBesideL1)
        ? left.withinBudget(l1, ceiling - floorBesideL1)
        : left;
  }

  /** The reach of a higher level serves too, so it is seldom computed again. */
  private double reach(double level) {
    if (!(level <= reachLevel && reachLevel - level <= Math.abs(level))) {
      reachLevel = level + 0.01 * Math.abs(level);
      reach = program.objective().reach(reachLevel);
    }
    return reach;
  }

  /** Saves the global bound, or restores it for the same program. */
  void transfer(Tape tape) {
    int n = program.dimension();
    double[] anchor = Arrays.copyOf(global.anchor, n);
    double[] doubts = Arrays.copyOf(global.doubts, n);
    double[] ofDomain = global.domainMultipliers.clone();
    double[][] multipliers =
        Arrays.stream(global.multipliers).map(double[]::clone).toArray(double[][]::new);
    double value = tape.number(global.value);
    Stream.concat(Stream.of(anchor, doubts, ofDomain), Arrays.stream(multipliers))
        .forEach(tape::numbers);
    global = new Proof(value, anchor, doubts, multipliers, ofDomain, null);
  }

  /** Takes the bounds of a function that is nowhere larger. */
  void adopt(LowerBounds lower) {
    double[] anchor = lower.global.anchor;
    if (anchor.length == 0
        ? lower.global.value > global.value
        : lower.global.value > value(anchor)) {
      global = lower.global;
    }
    local = lower.local == null ? local : lower.local;
  }

  /** The bound that holds everywhere, as it is trusted at x, or −∞. */
  double value(double[] x) {
    return DomainMinimum.larger(floor.value, global.at(x));
  }

  @Nullable Bound global(double[] x) {
    double value = value(x);
    return Double.isFinite(value)
        ? (value > floor.value ? global : floor).bound(value, null)
        : null;
  }

  /** The global bound, or else one within the least radius that proves anything. */
  @Nullable Bound widest(double[] x) {
    Bound everywhere = global(x);
    return everywhere != null ? everywhere : within(x, DomainMinimum.NEAR);
  }

  /** The largest radius, in sizes, within which the target is proved. */
  double radiusAt(double[] x, double target) {
    return local == null ? 0 : local.radiusAt(x, data.length(x), target);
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
    double loss = local.gradient * local.sizeAt(data.length(x)) * radius;
    double value = local.proof.at(x) - loss;
    Bound.Region region = new Bound.Region(local.proof.anchor, loss / local.euclideanGradient);
    return Double.isFinite(value) && region.radius() >= 0 ? local.proof.bound(value, region) : null;
  }
}
