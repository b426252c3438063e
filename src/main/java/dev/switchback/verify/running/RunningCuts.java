package dev.switchback.verify.running;

import dev.switchback.function.SimplePart;
import dev.switchback.geometry.Mirror;
import dev.switchback.geometry.ModelMinimum;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Tape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sum of a run's exact cuts, weighted by their steps, and its minima. The minima leave out the
 * sum's {@link RunningSum#values}, and are lowered by what rounding may have added.
 */
public final class RunningCuts {
  /** Any weight on V gives a valid bound, so the search for the best one may be short. */
  private static final int SEARCH_TRIALS = 12;

  private final List<Constraint> constraints;
  private final RunningOracle oracle;
  private final double[] start;
  private final double startLength;
  private final ModelMinimum minimum;
  private final Mirror fromStart;
  private final SimplePart simpleSum;
  private final double[] toStart;

  /** The cuts in three runs. At each doubling of the count, the middle one joins the early one. */
  private final RunningSum early;

  private final RunningSum middle;
  private final RunningSum latest;
  private final RunningSum chosen;
  private @Nullable SimplePart simple;

  /** What rounding may have added to the last penalised minimum. */
  private double rounding;

  RunningCuts(Program program, Premises premises, RunningOracle oracle) {
    this.oracle = oracle;
    constraints = program.constraints();
    start = premises.start();
    startLength = Vectors.norm(start);
    minimum = new ModelMinimum(program.domain(), start);
    fromStart = premises.reference().mirror(start);
    simpleSum = SimplePart.zero(start.length);
    toStart = new double[start.length];
    int rows = program.rows();
    early = new RunningSum(start.length, rows);
    middle = new RunningSum(start.length, rows);
    latest = new RunningSum(start.length, rows);
    chosen = new RunningSum(start.length, rows);
  }

  /**
   * Adds a cut that was made at x. A weight that is not above 0 would prove nothing, and is
   * refused.
   */
  public void add(RunningCut cut, double stepSize, double[] x) {
    if (!(stepSize > 0)) {
      return;
    }
    if (latest.count > 0 && latest.count >= early.count + middle.count) {
      early.add(middle);
      middle.clear();
      middle.add(latest);
      latest.clear();
    }
    double rise = cut.rise;
    if (Double.isNaN(rise)) {
      Vectors.subtract(start, x, toStart);
      rise = Vectors.dot(cut.gradient, toStart);
    }
    latest.add(cut, stepSize, rise);
  }

  public long count() {
    return early.count + middle.count + latest.count;
  }

  public void clear() {
    early.clear();
    middle.clear();
    latest.clear();
  }

  /** Chooses the cuts that the minima are of: the last 1, 2 or all 3 runs. */
  RunningSum choose(int runs) {
    chosen.clear();
    chosen.add(latest);
    if (runs > 1) {
      chosen.add(middle);
    }
    if (runs > 2) {
      chosen.add(early);
    }
    // An excess has the rounding of the value that its bound was taken from.
    for (int k = 0, row = 0; k < constraints.size(); k++) {
      Constraint constraint = constraints.get(k);
      for (int i = 0; i < constraint.rows(); i++, row++) {
        double weight = chosen.rows[row];
        double bound = weight > 0 ? constraint.upper(i) : constraint.lower(i);
        chosen.offsetSize += weight == 0 ? 0 : Math.abs(weight * bound);
      }
    }
    boolean any = oracle.sumSimpleParts(chosen.weight.value(), chosen.rows, simpleSum);
    simple = any ? simpleSum : null;
    return chosen;
  }

  /** A copy of the chosen cuts' ℓ1 and ridge terms. */
  SimplePart simpleParts() {
    return new SimplePart(simpleSum.l1().clone(), simpleSum.ridge().clone());
  }

  /** A lower bound over the whole domain, which may be −∞. */
  double onDomain() {
    double least = minimum.of(chosen.gradient, simple);
    return finite(chosen.offset.value() + least - rounding(minimum.distance(), Math.abs(least)));
  }

  /** A lower bound over the points with V(y,x⁰) ≤ divergence: the best of a few single steps. */
  double within(double divergence) {
    double best = Double.NEGATIVE_INFINITY;
    double tooShort = 0;
    double tooLong = Double.POSITIVE_INFINITY;
    double h = 1;
    for (int trial = 0; trial < SEARCH_TRIALS; trial++) {
      double least = penalised(divergence, h);
      best = Math.max(best, finite(least - rounding));
      // The best step ends on the region's edge.
      double ratio = divergence / fromStart.divergence();
      if (Math.abs(ratio - 1) < 1e-3) {
        break;
      }
      tooShort = ratio > 1 ? h : tooShort;
      tooLong = ratio > 1 ? tooLong : h;
      h *= ratio > 0 ? Math.min(1e4, Math.sqrt(ratio)) : 1e-4;
      h = tooShort < h && h < tooLong ? h : Math.sqrt(tooShort * tooLong);
    }
    return best;
  }

  /** The minimum that the theorem's proof bounds, with rounding up to a limit in its favour. */
  double asInTheProof(double thetaSquared, double mostRounding) {
    return penalised(thetaSquared, 1) + Math.min(rounding, mostRounding);
  }

  /** The minimum after adding (V(y,x⁰) − divergence)/h, which is −(step cost + divergence)/h. */
  private double penalised(double divergence, double h) {
    double cost = fromStart.propose(h, chosen.gradient, simple);
    double atStart = simple == null ? 0 : simple.value(start);
    double size = atStart + (fromStart.costMagnitude(h, chosen.gradient, simple) + divergence) / h;
    rounding = rounding(Vectors.distance(fromStart.proposal(), start), size);
    return finite(chosen.offset.value() + atStart - (cost + divergence) / h);
  }

  private double rounding(double distance, double size) {
    double terms = chosen.offsetSize + size + chosen.gradientSize * (startLength + distance);
    return Math.ulp(1.0) * (32 + Math.sqrt((double) chosen.count + start.length)) * terms;
  }

  private static double finite(double bound) {
    return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
  }

  void transfer(Tape tape) {
    early.transfer(tape);
    middle.transfer(tape);
    latest.transfer(tape);
  }
}
