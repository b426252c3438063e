package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.level.projection.Metric;
import dev.switchback.method.level.projection.MetricFit;
import dev.switchback.method.level.projection.Projection;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Trial;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.CutEvaluation;
import dev.switchback.verify.cut.Lagrangian;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.cut.WeightedCuts;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The level method after its first evaluation: learns from each, and finds the next point. */
final class Search {
  private final LevelProblem problem;
  private final BooleanSupplier interrupted;
  private final boolean dense;
  private final Metric metric;
  private final SearchScale scale;
  private final Projection projection;
  private final Lagrangian sum;
  private final Merit merit;
  private final LevelControl control;
  private final Termination termination;
  private final StallDetector stalls;
  private Termination.@Nullable Ending ending;
  private double stepLength = Double.NaN;

  /** The last centre with exact values, and the trust radius there. */
  private Trial anchored;

  private double anchoredRadius;

  /** How an evaluation's values compare with the program's own. */
  enum Values {
    EXACT,
    /** At most the true ones, and likely to be close. */
    PLAUSIBLE,
    /** At most the true ones, which serves only for their cuts. */
    BELOW
  }

  /**
   * A search that follows an earlier one uses a full metric. The verifier keeps the bound.
   *
   * @throws java.util.concurrent.CancellationException if it is interrupted between its passes over
   *     the data
   */
  Search(LevelProblem problem, CutEvaluation first, boolean restart, BooleanSupplier interrupted) {
    this.problem = problem;
    this.interrupted = interrupted;
    dense = restart || Projection.suitsDense(problem);
    Shards.check(interrupted);
    metric = MetricFit.of(problem, first, dense, interrupted);
    Shards.check(interrupted);
    projection = Projection.of(problem, metric, dense, interrupted);
    sum = new Lagrangian(problem.oracle);
    double subgradient = metric.dualLength(first.subgradient(problem.objective()));
    double floor = problem.program.objective().floor();
    double range = Math.abs(first.values()[0] - (Double.isFinite(floor) ? floor : 0));
    scale = new SearchScale(problem, metric, first.x(), range / subgradient);
    Shards.check(interrupted);
    merit = new Merit(problem.trial(first));
    Shards.check(interrupted);
    control = new LevelControl(scale.firstLength, subgradient, scale.cold);
    termination = new Termination(problem, merit, scale);
    stalls = new StallDetector(problem.dimension);
    anchored = merit.centre();
  }

  /** Whether a trial would be the best yet, or the first within the tolerance. */
  boolean wants(Trial trial) {
    return merit.of(trial) < merit.value() || (!merit.hasFeasible() && trial.feasible());
  }

  /**
   * Whether a trial whose values are estimates may become the centre. Their errors grow with the
   * way from the last confirmed point, and must stay small beside the depth.
   */
  boolean trusts(Trial trial) {

    return control.depth() >= Tuning.PROVISIONAL_DEPTH * (merit.of(anchored) - merit.of(trial))
        && metric.distance(trial.x(), anchored.x()) <= anchoredRadius;
  }

  /** Whether the point on offer must be evaluated on all rows. */
  boolean confirming() {
    return termination.awaitsConfirmation();
  }

  double depth() {
    return control.depth();
  }

  void beginAt(double depth) {
    control.beginAt(depth);
  }

  Trial centre() {
    return merit.centre();
  }

  /** Takes the cuts. The trial may become the answer only if its values are exact. */
  void learn(CutEvaluation evaluation, Trial trial, Values values) {
    projection.prune();
    for (Cut cut : evaluation.cuts()) {
      if (cut.part.isObjective() || trial.excesses()[cut.part.index] > 0) {
        projection.add(cut, trial.x());
      }
    }
    priceNewViolations(evaluation, trial);
    double gain = merit.value() - merit.of(trial);

    if (values == Values.EXACT && merit.provisional()) {
      merit.withdraw();
      termination.confirmed();
      stalls.correct(Math.min(merit.value(), merit.of(trial)));
    }
    // Far from the centre, rounding alone can look like a gain.
    double rise = merit.of(trial) - merit.value();
    if (rise >= 0 || -rise > evaluation.cuts().get(0).error(merit.centre().x())) {
      if (values == Values.EXACT) {
        merit.offer(trial);
      } else if (values == Values.PLAUSIBLE) {
        merit.offerProvisionally(trial);
      }
    }
    if (!Double.isNaN(stepLength)) {
      control.stepped(gain, stepLength);
    }
    if (!merit.provisional()) {
      anchored = merit.centre();
      anchoredRadius = control.radius();
    }
    stalls.note(
        merit.value(),
        Tuning.NOTICEABLE
            * Math.max(termination.allowed(), Tuning.NOTICEABLE_DEPTH * control.depth()),
        termination.gap(),
        Math.max(0, merit.best().point().violationRatio() - 1),
        stepLength);
    if (values == Values.EXACT
        && trial.is(merit.centre())
        && merit.hasFeasible()
        && beyond(Tuning.DIVERGED)
        && problem.verifier.offerDivergence(problem.oracle, scale.start, evaluation)) {
      ending = termination.conclusive();
    }
  }

  /** A first penalty makes the constraint as steep as the objective. */
  private void priceNewViolations(CutEvaluation evaluation, Trial trial) {
    double steepness = Double.NaN;
    for (Part part : problem.parts) {
      double excess = trial.excesses()[part.index];
      if (excess > 0 && merit.unpriced(part)) {
        if (Double.isNaN(steepness)) {
          steepness = metric.dualLength(evaluation.subgradient(problem.objective()));
        }
        double own = part.evaluated == null ? 1 : metric.dualLength(evaluation.subgradient(part));
        double penalty = steepness / own;
        merit.setPenalty(
            part, penalty > 0 && penalty < 1e300 ? penalty : 4 * termination.allowed() / excess);
      }
    }
  }

  /** Whether there is no bound, and the centre lies beyond so many times the data's extent. */
  private boolean beyond(double times) {
    return termination.lowerBound() == Double.NEGATIVE_INFINITY
        && !problem.program.domain().bounded()
        && scale.beyond(merit.centre().x(), times);
  }

  /** Keeps a cut that no evaluation gave, and takes the bound that some weighted cuts prove. */
  void prove(Cut cut, List<WeightedCuts.Share> shares) {
    double[] centre = merit.centre().x();
    projection.add(cut, centre);
    termination.offer(new WeightedCuts(centre, shares));
    ending = ending != null ? ending : termination.closed();
  }

  double gap() {
    return termination.gap();
  }

  /** Writes the next point over the last one, or ends. */
  void advance(double[] point) {
    if (ending == null && stalls.searchedEnough() && merit.hasFeasible()) {
      ending = termination.withinRadius();
    }
    double[] next = new double[point.length];
    for (int attempt = 0;
        ending == null && !confirming() && !interrupted.getAsBoolean();
        attempt++) {
      ending =
          attempt == Tuning.PROJECTIONS || stalls.exhausted()
              ? termination.stalled()
              : termination.closed();
      if (ending == null && !confirming() && project(next)) {
        if (Arrays.equals(next, point)) {
          // Nothing would be learnt: a penalty magnifies rounding, or the depth is too great.
          merit.soften();
          control.missed(false);
        }
        ending = termination.closed();
        Vectors.copy(next, point);
        break;
      }
    }
    if (confirming()) {
      Vectors.copy(merit.best().x(), point);
      stepLength = Double.NaN;
    }
  }

  /** One projection. True if it gives the next point; if not, it adjusts the next attempt. */
  private boolean project(double[] next) {
    double[] centre = merit.centre().x();
    double top = merit.value();
    double horizon = scale.horizon(centre);
    double depth = control.choose(termination.gap(), termination.allowed());
    boolean feasibilityFirst = !merit.hasFeasible() && beyond(Tuning.FAR);
    problem.setLevel(feasibilityFirst ? Double.POSITIVE_INFINITY : top - depth);
    double radius = control.last() ? horizon : control.radius();
    problem.keepArguments(centre);
    double distance = projection.project(centre, depth, radius, next, sum);
    if (interrupted.getAsBoolean()) {
      return false;
    }
    double before = termination.lowerBound();
    double margin = termination.offer(problem.evidence(sum));
    double after = termination.lowerBound();
    boolean proved = after > before && after >= top - depth / Tuning.FULL_GAIN;
    boolean near = distance < Double.POSITIVE_INFINITY;
    if (sum.objectiveWeight() > 0) {
      near = distance <= radius && metric.plainDistance(next, centre) <= horizon;
    } else if (margin > 0 && contradicted(margin)) {
      return false;
    } else if (!near && problem.loosenArguments()) {
      return false;
    }
    if (near && !proved && Vectors.isFinite(next)) {
      stepLength = distance;
      problem.program.domain().project(next);
      problem.moveInside(centre, next);
      return true;
    }
    missed(proved);
    return false;
  }

  /** Acts on a sum of constraints alone that is positive everywhere. False if nothing changes. */
  private boolean contradicted(double margin) {
    if (problem.relax(sum.cuts(), margin, merit.centre())) {
      return true;
    }
    ending = termination.infeasible();
    return ending != null || confirming();
  }

  /** The level set was empty or too far away. */
  private void missed(boolean proved) {
    double top = merit.value();
    if (sum.objectiveWeight() > 0) {
      merit.follow(problem.prices(sum));
    }
    if (!control.last()) {
      control.missed(proved);
    } else if (merit.value() == top) {
      ending = termination.closed();
      ending = ending != null ? ending : termination.conclusive();
      if (ending == null
          && !confirming()
          && merit.value() == top
          && !merit.stiffen()
          && !control.tighten()) {
        ending = termination.stalled();
      }
    }
  }

  Termination.@Nullable Ending ending() {
    return ending;
  }

  Trial best() {
    return ending == null ? merit.bestConfirmed() : ending.answer();
  }

  /** Whether a new search from the best point, in a full metric, might do better than this one. */
  boolean deservesRestart() {
    return problem.dimension <= Tuning.DENSE_VARIABLES
        && (ending == null
            ? !dense && stalls.slow()
            : ending.advice() != null && !termination.missesByRounding());
  }
}
