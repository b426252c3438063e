package dev.switchback.method.level.state;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.verify.Allowances;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.CutEvaluation;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.Lagrangian;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.cut.WeightedCuts;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.DoubleBinaryOperator;

/** A program as the level method sees it: a box, and parts that must each stay below a limit. */
public final class LevelProblem {
  public final Verifier verifier;
  public final CutOracle oracle;
  public final Program program;
  public final int dimension;
  public final List<Part> parts;
  public final Map<Part, LinearRows> linear = new LinkedHashMap<>();
  public final double[] lower;
  public final double[] upper;

  /** How far each convex constraint is relaxed, within its tolerance, to end a contradiction. */
  private final double[] relaxations;

  private boolean relaxed;
  private double level;
  private double keptArgument = Tuning.KEPT_ARGUMENT;

  public LevelProblem(Verifier verifier, CutOracle oracle) {
    this.verifier = verifier;
    this.oracle = oracle;
    program = verifier.program();
    dimension = program.dimension();
    parts = oracle.parts();
    lower = oracle.box().lower();
    upper = oracle.box().upper();
    relaxations = new double[parts.size()];
    for (Part part : parts) {
      if (part.rows != null) {
        linear.put(part, new LinearRows(oracle, part, part.rows));
      }
    }
  }

  public Part objective() {
    return parts.get(0);
  }

  /** Sets the objective's limit. */
  public void setLevel(double value) {
    level = value;
  }

  /** The objective's weight in a sum, times its limit. */
  public double levelTerm(Lagrangian sum) {
    return sum.objectiveWeight() == 0 ? 0 : sum.objectiveWeight() * level;
  }

  /** What the cut plus its part's exact terms must stay below. */
  public double limit(Cut cut) {
    return cut.part.isObjective() ? level : cut.part.bound + relaxation(cut);
  }

  public WeightedCuts.Share share(Cut cut, double weight) {
    return new WeightedCuts.Share(cut, weight, relaxation(cut));
  }

  private double relaxation(Cut cut) {
    return cut.side == null ? relaxations[cut.part.index] : rowsOf(cut).relaxation(cut.side.row());
  }

  private LinearRows rowsOf(Cut cut) {
    return Objects.requireNonNull(linear.get(cut.part));
  }

  /** Asks the next point to keep a share of each logarithm's argument at the centre. */
  public void keepArguments(double[] centre) {
    oracle
        .arguments()
        .forEach(part -> Objects.requireNonNull(linear.get(part)).tighten(centre, keptArgument));
  }

  /**
   * Keeps less of the arguments, as the constraints may need them smaller. False once that is
   * futile.
   */
  public boolean loosenArguments() {
    keptArgument *= Tuning.KEPT_ARGUMENT;
    return !oracle.arguments().isEmpty() && keptArgument > Rounding.CANCELLED;
  }

  /** Moves a point towards the centre, if an inexact projection has not kept the arguments. */
  public void moveInside(double[] centre, double[] point) {
    keptArgument = Tuning.KEPT_ARGUMENT;
    for (Part part : oracle.arguments()) {
      double share = Objects.requireNonNull(linear.get(part)).shareInside(centre, point);
      if (share < 1) {
        Arrays.setAll(point, j -> centre[j] + share * (point[j] - centre[j]));
        program.domain().project(point);
      }
    }
  }

  /** The sum's cuts as evidence. A tightened row counts only as far as it truly holds. */
  public WeightedCuts evidence(Lagrangian sum) {
    List<WeightedCuts.Share> shares =
        sum.cuts().shares().stream()
            .map(
                share ->
                    share.relaxation() < 0
                        ? new WeightedCuts.Share(share.cut(), share.weight())
                        : share)
            .toList();
    return new WeightedCuts(sum.centre(), shares);
  }

  /** Whether any constraint has been relaxed. */
  public boolean relaxed() {
    return relaxed;
  }

  /**
   * Relaxes the constraints in a contradiction, if violations that they are allowed can end it.
   * Equalities that were typed to ten digits need this.
   *
   * @param margin the least value of the weighted sum of constraints
   */
  public boolean relax(WeightedCuts sum, double margin, Trial centre) {
    Allowances.At at = verifier.allowances().at(centre.x());
    BitSet involved = new BitSet();
    double total = 0;
    double used = 0;
    for (WeightedCuts.Share share : sum.shares()) {
      Cut cut = share.cut();
      if (cut.part.constraint != Part.NONE) {
        involved.set(cut.part.index);
        total +=
            share.weight()
                * (cut.side == null
                    ? centre.allowed()[cut.part.index]
                    : rowsOf(cut).allowed(at, cut.side));
        used += share.weight() * share.relaxation();
      }
    }
    if (!(margin < Tuning.TOLERANCE_SHARE * total - used)) {
      return false;
    }
    double needed = margin / total;
    DoubleBinaryOperator raised =
        (old, allowed) -> Math.min(Tuning.TOLERANCE_SHARE * allowed, 2 * (old + needed * allowed));
    for (int p : involved.stream().toArray()) {
      LinearRows rows = linear.get(parts.get(p));
      if (rows == null) {
        relaxations[p] = raised.applyAsDouble(relaxations[p], centre.allowed()[p]);
      } else {
        rows.relax(centre.x(), at, raised);
      }
    }
    relaxed = true;
    return true;
  }

  /** Cuts for the linear rows that x violates most, at most so many in all. */
  public List<Cut> pull(double[] x, int most) {
    Comparator<LinearRows.Violation> order =
        Comparator.comparingDouble(LinearRows.Violation::distance)
            .thenComparingInt(violation -> -violation.side().row());
    PriorityQueue<LinearRows.Violation> farthest = new PriorityQueue<>(order);
    linear.values().forEach(rows -> rows.offerViolations(x, farthest, most));
    return farthest.stream()
        .sorted(order.reversed())
        .map(violation -> violation.rows().hold(violation.side()))
        .toList();
  }

  /** An inequality whose rounding nears the tolerance is met from just inside. */
  public boolean needsMargin(Cut cut, double noise) {
    LinearConstraint rows = cut.part.rows;
    return noise > verifier.tolerance().violation() / 4
        && rows != null
        && cut.side != null
        && rows.upper(cut.side.row()) - rows.lower(cut.side.row()) > 4 * noise;
  }

  /** To be called for each cut that a projection drops. */
  public void release(Cut cut) {
    if (cut.side != null) {
      rowsOf(cut).release(cut.side);
    }
  }

  /** What a unit of each part's excess in a {@link Trial} is worth in the objective. */
  public double[] prices(Lagrangian sum) {
    double[] prices = new double[parts.size()];
    for (WeightedCuts.Share share : sum.cuts().shares()) {
      Cut cut = share.cut();
      double length = cut.side == null ? 1 : rowsOf(cut).length(cut.side.row());
      prices[cut.part.index] += length * share.weight() / sum.objectiveWeight();
    }
    return prices;
  }

  /** Joins the functions' values at a point with the state of the linear rows. */
  public Trial trial(CutEvaluation evaluation) {
    double[] x = evaluation.x();
    double[] values = evaluation.values();
    Tolerance tolerance = verifier.tolerance();
    Allowances.At at = verifier.allowances().at(x);
    double[] excesses = new double[parts.size()];
    double[] allowed = Vectors.filled(parts.size(), tolerance.violation());
    double violation = 0;
    double ratio = 0;
    for (Part part : parts) {
      int p = part.index;
      LinearRows rows = linear.get(part);
      if (part.constraint != Part.NONE && rows != null) {
        LinearRows.Excess excess = rows.excess(x, at);
        excesses[p] = excess.distance();
        violation = Math.max(violation, excess.violation());
        ratio = Math.max(ratio, excess.ratio());
      } else if (part.constraint != Part.NONE) {
        if (tolerance.scaledViolation()) {
          // The verifier's own evaluation rounds differently, so some room is left.
          allowed[p] =
              Tuning.TOLERANCE_SHARE
                  * at.convex(part.bound, evaluation.valueSizes()[p], evaluation.magnitudes(part));
        }
        excesses[p] = Math.max(0, values[p] - (part.bound + relaxations[p]));
        violation = Math.max(violation, values[p] - part.bound);
        ratio = Math.max(ratio, Measurement.ratio(values[p] - part.bound, allowed[p]));
      }
    }
    double magnitude =
        tolerance.scaledGap()
            ? at.objectiveMagnitude(evaluation.valueSizes()[0], evaluation.magnitudes(objective()))
            : 0;
    Measurement point =
        new Measurement(
            x, values[0], new double[0][], violation, ratio, tolerance.violation(), magnitude);
    return new Trial(point, values, allowed, excesses);
  }

  /** The trial's figures with every row's value, which takes a product with the linear rows. */
  public Measurement measurement(Trial trial) {
    double[][] values = program.zeroMultipliers();
    for (Part part : parts) {
      if (part.constraint != Part.NONE && part.rows != null) {
        part.rows.values(trial.x(), values[part.constraint]);
      } else if (part.constraint != Part.NONE) {
        values[part.constraint][0] = trial.values()[part.index];
      }
    }
    return trial.point().withValues(values);
  }
}
