package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The level method after its first evaluation: learns from each, and finds the next point. */
final class Search {

  /** Projections for one point. Each that misses lowers the depth or raises the bound. */
  private static final int PROJECTIONS = 200;

  /** Beyond so many times the data's scale, a falling objective is unbounded. */
  private static final double UNBOUNDED = 1e12;

  /** Beyond so many times the data's scale, the search goes on only from a feasible point. */
  private static final double FAR = 1e4;

  private final Model model;
  private final BooleanSupplier interrupted;
  private final Metric metric;
  private final Scale scale;
  private final Projection projection;
  private final Lagrangian sum;
  private final Certificate certificate;
  private final Merit merit;
  private final Depth depth;
  private final Judge judge;
  private final Patience patience;
  private @Nullable Outcome outcome;
  private double stepLength = Double.NaN;

  /** A search that follows an earlier one keeps its global bound, and nothing else. */
  Search(
      Model model,
      Tolerance tolerance,
      Evaluation first,
      @Nullable Search earlier,
      BooleanSupplier interrupted) {
    this.model = model;
    this.interrupted = interrupted;

    boolean dense = earlier != null || Projection.suitsDense(model);
    metric = MetricFit.of(model, first, dense, interrupted);
    projection =
        dense
            ? new DenseProjection(model, metric, interrupted)
            : new SeparableProjection(model, metric, interrupted);
    model.collinear =
        metric.singular()
            && model.parts.stream()
                .anyMatch(
                    part ->
                        part.evaluated != null && Collinearity.in(part.evaluated, model.dimension));
    sum = new Lagrangian(model);
    certificate = new Certificate(model);
    double slope = metric.slopeLength(first.slope(model.objective()));
    double floor = Double.isFinite(certificate.value()) ? certificate.value() : 0;
    if (earlier != null) {
      certificate.inherit(earlier.certificate);
    }
    scale = new Scale(model, metric, first.x(), Math.abs(first.values()[0] - floor) / slope);
    merit = new Merit(model.trial(first), tolerance.violation());
    depth = new Depth(scale.firstLength, slope, scale.cold);
    judge = new Judge(tolerance, merit, certificate, scale);
    patience = new Patience(model.dimension);
  }

  /** Whether a trial would be the best yet, or the first within the tolerance. */
  boolean wants(Trial trial) {
    return merit.of(trial) < merit.value()
        || (!merit.hasFeasible() && trial.violation() <= model.tolerance);
  }

  boolean isCentre(Trial trial) {
    return trial.is(merit.centre());
  }

  /** Takes the cuts. The trial may become the answer only if its values are exact. */
  void learn(Evaluation evaluation, Trial trial, boolean exact) {
    projection.prune();
    for (Cut cut : evaluation.cuts()) {
      if (cut.part.isObjective() || trial.excesses()[cut.part.index] > 0) {
        projection.add(cut, trial.x());
      }
    }
    priceNewViolations(evaluation, trial);
    double[] before = merit.centre().x();
    double gain = merit.value() - merit.of(trial);
    // Far from the centre, rounding alone can look like a gain.
    if (exact && (gain <= 0 || gain > evaluation.cuts().get(0).error(merit.centre().x()))) {
      merit.offer(trial);
      certificate.carry(before, merit.centre().x());
    }
    if (!Double.isNaN(stepLength)) {
      depth.stepped(gain, stepLength);
    }
    patience.note(
        merit.value(),
        0.05 * Math.max(judge.allowed(), 1e-3 * depth.value()),
        judge.gap(),
        Math.max(0, merit.best().violation() - model.tolerance),
        stepLength);

    if (runsAway(evaluation, trial)) {
      outcome = Outcome.UNBOUNDED;
    }
  }

  /** A first penalty makes the constraint as steep as the objective. */
  private void priceNewViolations(Evaluation evaluation, Trial trial) {
    for (Part part : model.parts) {
      double excess = trial.excesses()[part.index];
      if (excess > 0 && merit.unpriced(part)) {
        double own = part.evaluated == null ? 1 : metric.slopeLength(evaluation.slope(part));
        double penalty = metric.slopeLength(evaluation.slope(model.objective())) / own;
        merit.setPenalty(
            part, penalty > 0 && penalty < 1e300 ? penalty : 4 * judge.allowed() / excess);
      }
    }
  }

  /** Whether the centre is far past the data, and as feasible as numbers of its size can show. */
  private boolean runsAway(Evaluation evaluation, Trial trial) {
    if (!isCentre(trial) || !merit.hasFeasible() || !unbounded(UNBOUNDED)) {
      return false;
    }
    double blur = 1e-9 * scale.norm.primal(trial.x());
    for (Part part : model.parts) {
      double slope = part.evaluated == null ? 1 : scale.norm.dual(evaluation.slope(part));
      if (trial.excesses()[part.index] > blur * slope) {
        return false;
      }
    }
    double rounding = evaluation.cuts().get(0).error(scale.start);
    return Ray.fall(
            model, metric.scales, scale.start, trial.x(), evaluation.slope(model.objective()))
        > rounding;
  }

  private boolean unbounded(double times) {
    return certificate.value() == Double.NEGATIVE_INFINITY
        && !model.program.domain().bounded()
        && scale.beyond(merit.centre().x(), times);
  }

  /** Keeps a cut that no evaluation gave, and takes the bound that some weighted cuts prove. */
  void prove(Cut cut, List<Lagrangian.Share> shares) {
    double[] centre = merit.centre().x();
    projection.add(cut, centre);
    sum.reset(centre);
    shares.forEach(share -> sum.add(share.cut(), share.weight()));
    sum.addExactTerms();
    Minorant minorant = Minorant.of(sum, metric.scales, scale.horizon(centre));
    certificate.offer(sum, minorant, scale.norm, merit.value(), judge.target());
    outcome = outcome != null ? outcome : judge.closed();
  }

  double gap() {
    return judge.gap();
  }

  /** Writes the next point over the last one, or reaches an outcome. */
  void advance(double[] point) {
    if (outcome == null && patience.searchedEnough()) {
      outcome = judge.closedNearby();
    }
    double[] next = new double[point.length];
    for (int attempt = 0; outcome == null && !interrupted.getAsBoolean(); attempt++) {
      outcome = attempt == PROJECTIONS || patience.exhausted() ? judge.stalled() : judge.closed();
      if (outcome == null && project(next)) {
        if (Arrays.equals(next, point)) {
          // Nothing would be learnt. Either a penalty magnifies rounding, or the depth is too
          // great.
          merit.soften();
          depth.missed(false);
        }
        outcome = judge.closed();
        Vectors.copy(next, point);
        return;
      }
    }
  }

  /** One projection. True if it gives the next point; if not, it adjusts the next attempt. */
  private boolean project(double[] next) {
    double[] centre = merit.centre().x();
    double top = merit.value();
    double horizon = scale.horizon(centre);
    double chosen = depth.choose(judge.gap(), judge.allowed());
    boolean feasibilityFirst = !merit.hasFeasible() && unbounded(FAR);
    model.objective().limit = feasibilityFirst ? Double.POSITIVE_INFINITY : top - chosen;
    double radius = depth.last() ? horizon : depth.radius();
    double distance = projection.project(centre, chosen, radius, next, sum);
    if (interrupted.getAsBoolean()) {
      return false;
    }
    Minorant minorant = Minorant.of(sum, metric.scales, horizon);
    boolean proved = false;
    boolean near = distance < Double.POSITIVE_INFINITY;
    if (sum.objectiveWeight() > 0) {
      double before = certificate.value();
      certificate.offer(sum, minorant, scale.norm, top, judge.target());
      proved = certificate.value() > before && certificate.value() >= top - 1.001 * chosen;
      near = distance <= radius && metric.plainDistance(next, centre) <= horizon;
    } else if (contradicted(minorant)) {
      return false;
    }
    if (near && !proved && Vectors.isFinite(next)) {
      stepLength = distance;
      model.program.domain().project(next);
      return true;
    }
    missed(proved);
    return false;
  }

  /** Acts on a sum of constraints alone, if its least value is above rounding. */
  private boolean contradicted(Minorant minorant) {
    double margin = certificate.onFeasible(minorant);
    if (!(margin > 0)) {
      return false;
    }
    Contradiction contradiction = new Contradiction(sum, margin, certificate.leansOn(minorant));
    if (contradiction.relax()) {
      return true;
    }
    double blur = 1e-13 * sum.overallMass(metric.scales) * scale.size(merit.centre().x());
    if (margin > blur && !merit.hasFeasible()) {
      List<RowId> conflict = contradiction.conflict();
      if (!conflict.isEmpty() && contradiction.standsAlone(minorant)) {
        outcome = Outcome.infeasible(conflict);
      }
    }
    return outcome != null;
  }

  /** The level set was empty or too far away. */
  private void missed(boolean proved) {
    double top = merit.value();
    if (sum.objectiveWeight() > 0) {
      merit.follow(sum.prices());
    }
    if (!depth.last()) {
      depth.missed(proved);
    } else if (merit.value() == top) {
      outcome = judge.closed();
      outcome = outcome != null ? outcome : judge.closedToHorizon();
      if (outcome == null && merit.value() == top && !merit.stiffen() && !depth.tighten()) {
        outcome = judge.stalled();
      }
    }
  }

  @Nullable Outcome outcome() {
    return outcome;
  }

  Trial best() {
    boolean stalled = outcome != null && outcome.status() == Status.NUMERICAL_ERROR;
    return stalled && judge.missesByRounding() ? merit.centre() : merit.best();
  }

  /** Whether a new search from the best point, in a full metric, might do better than this one. */
  boolean deservesRestart() {
    boolean crawls = projection instanceof SeparableProjection && patience.slow();
    return model.dimension <= Projection.DENSE_VARIABLES
        && (outcome == null
            ? crawls
            : outcome.status() == Status.NUMERICAL_ERROR && !judge.missesByRounding());
  }

  @Nullable Bound bound() {
    return outcome != null ? outcome.bound() : judge.bound();
  }
}
