package dev.switchback.method.level;

import dev.switchback.function.Norm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.ConvexConstraint;
import org.jspecify.annotations.Nullable;

/**
 * The best lower bounds that the multipliers have proved: one everywhere, and one within a ball.
 */
final class Certificate {

  /** f ≥ value − drift·(distance from the centre) at feasible points, scaled or Euclidean. */
  private record Local(
      double value,
      double drift,
      double euclideanDrift,
      double[] centre,
      double[][] multipliers,
      double[] inner) {
    Local loweredBy(double loss) {
      return new Local(value - loss, drift, euclideanDrift, centre, multipliers, inner);
    }

    double radiusAt(double bound) {
      return (value - bound) / drift;
    }
  }

  private final Model model;
  private final double restFloor;
  private double value;
  private double[][] multipliers;
  private double[] prices;
  private double[] inner = new double[0];
  private final double floor;
  private @Nullable Local local;

  /** Feasible points lie within this Euclidean distance of the origin. */
  private double feasibleReach = Double.POSITIVE_INFINITY;

  /** The constraint that keeps them there. */
  private int reaching = Part.NONE;

  private double reachLevel = Double.NaN;
  private double reach = Double.POSITIVE_INFINITY;

  Certificate(Model model) {
    this.model = model;
    floor = model.program.objective().floor();
    value = floor;
    Term rest = model.objective().evaluated;
    restFloor = rest == null ? 0 : rest.floor();
    multipliers = model.program.zeroMultipliers();
    prices = new double[model.parts.size()];
    for (int p = 0; p < multipliers.length; p++) {
      double own = reachOf(p, 0);
      if (own < feasibleReach) {
        feasibleReach = own;
        reaching = p;
      }
    }
  }

  private double reachOf(int constraint, double relaxation) {
    return model.program.constraints().get(constraint) instanceof ConvexConstraint convex
        ? convex.term().reach(convex.atMost() + relaxation)
        : Double.POSITIVE_INFINITY;
  }

  /** The constraint whose reach bounds the minorant's drift, or {@link Part#NONE}. */
  int leansOn(Minorant minorant) {
    return !minorant.flat() && minorant.within(feasibleReach) >= onFeasible(minorant)
        ? reaching
        : Part.NONE;
  }

  /** A bound that leans on a reach falls by ‖drift‖ for each unit by which that reach grows. */
  private double[][] multipliers(Lagrangian sum, Minorant minorant) {
    double[][] all = sum.multipliers();
    int leaned = leansOn(minorant);
    if (leaned != Part.NONE) {
      double step = 1e-6 * Math.abs(model.program.constraints().get(leaned).upper(0));
      double rate = step > 0 ? (reachOf(leaned, step) - feasibleReach) / step : 0;
      all[leaned][0] += Vectors.norm(minorant.drift()) * rate / sum.objectiveWeight();
    }
    return all;
  }

  void inherit(Certificate earlier) {
    value = earlier.value;
    multipliers = earlier.multipliers;
    inner = earlier.inner;
  }

  /**
   * A bound proved around a far centre has that place's rounding, which shows as the centre moves.
   */
  void carry(double[] from, double[] to) {
    value = Math.max(floor, value - Cut.carried(inner, from, to));
    local = local == null ? null : local.loweredBy(Cut.carried(local.inner, from, to));
  }

  /** The bound that holds everywhere, or −∞. */
  double value() {
    return value;
  }

  /** What the trial's violations are worth, at the bound's multipliers. */
  double price(Trial trial) {
    return Vectors.dot(prices, trial.excesses());
  }

  /** The least value of the minorant on the feasible points. */
  double onFeasible(Minorant minorant) {
    double least = minorant.within(feasibleReach);
    Domain domain = model.program.domain();
    if (!minorant.flat() && minorant.signed() && domain.bounded()) {
      double shift = Vectors.dot(minorant.drift(), minorant.centre());
      double rounding = 4 * Cut.ROUNDING * Math.abs(shift);
      least =
          Math.max(least, minorant.value() + domain.minimum(minorant.drift()) - shift - rounding);
    }
    return least;
  }

  /**
   * Takes what a sum with W &gt; 0 proves.
   *
   * @param ceiling a value above which no bound is needed
   * @param target the bound that would end the run
   */
  void offer(Lagrangian sum, Minorant minorant, Norm norm, double ceiling, double target) {
    double weight = sum.objectiveWeight();
    double proved = onFeasible(minorant) / weight;
    Minorant left = minorant;
    Minorant used = minorant;
    if (!minorant.flat()) {
      // Only the points with f ≤ ceiling matter, and the objective may keep those near.
      left = withoutL1(minorant, ceiling);
      double confined = Math.max(left.within(reach(ceiling)), onFeasible(left)) / weight;
      if (Math.min(ceiling, confined) > proved) {
        proved = Math.min(ceiling, confined);
        used = confined > onFeasible(left) / weight ? null : left;
      }
    }
    if (proved > value && proved < Double.POSITIVE_INFINITY) {
      value = proved;
      multipliers = used == null ? sum.multipliers() : multipliers(sum, used);
      prices = sum.prices();
      inner = sum.inner();
    }
    if (!left.flat() && Double.isFinite(left.value() / weight)) {
      double drift = norm.dual(left.drift()) / weight;
      double top = Math.min(ceiling, left.value() / weight);
      if (local == null || !((top - target) / drift <= local.radiusAt(target))) {
        double euclidean = Vectors.norm(left.drift()) / weight;
        local = new Local(top, drift, euclidean, sum.centre, sum.multipliers(), sum.inner());
      }
    }
  }

  /** Where f ≤ ceiling, Σ l1_j·|x_j| ≤ ceiling − floor, which bounds the drift along those x_j. */
  private Minorant withoutL1(Minorant minorant, double ceiling) {
    ExactPart exact = model.objective().exact;
    if (exact == null || !Double.isFinite(restFloor)) {
      return minorant;
    }
    double[] drift = minorant.drift().clone();
    double lowered = minorant.value();
    double steepest = 0;
    for (int j = 0; j < drift.length; j++) {
      if (exact.l1()[j] > 0) {
        steepest = Math.max(steepest, Math.abs(drift[j]) / exact.l1()[j]);
        double shift = drift[j] * minorant.centre()[j];
        lowered -= minorant.signed() ? shift : Math.abs(shift);
        drift[j] = 0;
      }
    }
    lowered -= steepest * Math.max(0, ceiling - restFloor);
    return new Minorant(lowered, drift, minorant.signed(), minorant.centre());
  }

  /** The reach of a higher level serves too, so it is seldom computed again. */
  private double reach(double level) {
    if (!(level <= reachLevel && reachLevel - level <= Math.abs(level))) {
      reachLevel = level + 0.01 * Math.abs(level);
      reach = model.program.objective().reach(reachLevel);
    }
    return reach;
  }

  /** The largest scaled distance within which the target is proved. */
  double radiusAt(double target) {
    return local == null ? 0 : local.radiusAt(target);
  }

  @Nullable Bound global() {
    return Double.isFinite(value) ? new Bound(value, null, multipliers) : null;
  }

  /** The bound within the given scaled distance, with its region in the user's units. */
  @Nullable Bound within(double radius) {
    if (local == null) {
      return null;
    }
    double loss = local.drift * radius;
    Bound.Region region = new Bound.Region(local.centre, loss / local.euclideanDrift);
    return new Bound(local.value - loss, region, local.multipliers);
  }
}
