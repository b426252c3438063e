package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The level method after its first evaluation: finds the next point, or a verdict. */
final class Search {
  static final boolean TRACE = Boolean.getBoolean("trace");
  private static final int PROJECTIONS = 200;

  private final Model model;
  private final Tolerance tolerance;
  private final BooleanSupplier interrupted;
  private final double[] start;
  private final Metric metric;
  private final Projection projection;
  private final Lagrangian sum;
  private final Certificate certificate;
  private final Merit merit;
  private final Depth depth;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final double firstLength;
  private double extent = Double.NaN;
  private @Nullable Status verdict;
  private @Nullable Bound bound;
  private List<RowId> conflict = List.of();
  private double stepLength;
  private double objectiveSlope;
  private int steps;
  private int idle;
  private int sinceGain;
  private double markMerit = Double.POSITIVE_INFINITY;
  private double markGap = Double.POSITIVE_INFINITY;
  private double markLength;
  private double markViolation = Double.POSITIVE_INFINITY;

  Search(
      Model model,
      Tolerance tolerance,
      double[] start,
      double[] values,
      List<Cut> cuts,
      BooleanSupplier interrupted) {
    this.model = model;
    this.tolerance = tolerance;
    this.interrupted = interrupted;
    this.start = start;
    metric = MetricFit.of(model, values, true, interrupted);
    var norm = metric.columnNorm();
    model.linear.values().forEach(rows -> rows.measureIn(norm));
    projection = new DenseProjection(model, metric, interrupted);
    sum = new Lagrangian(model);
    certificate = new Certificate(model);
    merit = new Merit(model.trial(start, values), tolerance.violation());
    double slope = slopeLength(cuts.get(0), start);
    double drop =
        Double.isFinite(certificate.value())
            ? values[0] - certificate.value()
            : Math.abs(values[0]);
    double size = metric.distance(start, new double[start.length]);
    double length = drop / slope;
    if (size > 0 && !(length <= size && length > 0)) {
      length = size;
    }
    if (!(length > 0 && length < Double.POSITIVE_INFINITY)) {
      length =
          extent() > 0
              ? Math.min(extent(), Vectors.norm(metric.scales))
              : Vectors.norm(metric.scales);
    }
    firstLength = length;
    double share = size > 0 ? Depth.p("warm", 0.03) : Depth.p("cold", 0.5);
    depth = new Depth(share * length * slope, 10 * share * length);
  }

  private double extent() {
    if (Double.isNaN(extent)) {
      extent = Extent.of(model, metric, start);
    }
    return extent;
  }

  private double slopeLength(Cut cut, double[] x) {
    ExactPart exact = cut.part.exact;
    return metric.slopeLength(exact == null ? cut.slope : cut.withTangent(exact, x).slope);
  }

  void learn(Trial trial, List<Cut> cuts) {
    projection.prune();
    for (Cut cut : cuts) {
      if (cut.part.isObjective()
          || trial.excesses()[cut.part.index] > 0
          || cuts.size() <= Integer.getInteger("allcuts", 1)) {
        projection.add(cut, trial.x());
      }
    }
    for (Part part : model.parts) {
      if (trial.excesses()[part.index] > 0 && merit.unpriced(part.index)) {
        double own =
            cuts.stream()
                .filter(c -> c.part == part)
                .mapToDouble(c -> slopeLength(c, trial.x()))
                .findAny()
                .orElse(1);
        objectiveSlope = slopeLength(cuts.get(0), trial.x());
        double penalty = objectiveSlope / own;
        merit.setPenalty(
            part.index,
            penalty > 0 && penalty < 1e300
                ? penalty
                : 4 * Math.max(allowed(), 1e-100) / trial.excesses()[part.index]);
      }
    }
    double before = merit.value();
    merit.offer(trial);
    if (steps++ > 0) {
      depth.stepped(before - merit.of(trial), stepLength);
    }
    if (TRACE)
      System.out.printf(
          "%4d f %.12g viol %.2e F %.12g lb %.12g v %.2e len %.2e R %.2e rad %.2e%n",
          steps,
          trial.objective(),
          trial.violation(),
          merit.value(),
          certificate.value(),
          depth.value(),
          stepLength,
          depth.radius(),
          certificate.radiusAt(target()) / size());
    watch();
  }

  private void watch() {
    double value = merit.value();
    double gap = value - certificate.value();
    double noticeable = 0.05 * Math.max(allowed(), 1e-3 * depth.value());
    idle++;
    sinceGain++;
    if (markMerit - value > noticeable) {
      markMerit = value;
      markLength = 0;
      idle = 0;
      sinceGain = 0;
    }
    if (gap < 0.99 * markGap && gap > 0) {
      markGap = gap;
      markLength = 0;
      idle = 0;
    }
    if (merit.centre().violation() < 0.99 * markViolation
        && markViolation > tolerance.violation()) {
      markViolation = merit.centre().violation();
      markMerit = value;
      idle = 0;
    }
    if (stepLength > 1.05 * markLength) {
      markLength = stepLength;
      idle = 0;
    }
  }

  private double allowed() {
    double objective = merit.centre().objective();
    return Math.max(tolerance.gapAllowed(objective), Math.max(1e-300, 4 * Math.ulp(objective)));
  }

  private double target() {
    Trial best = merit.best();
    return best.objective() - 0.999 * tolerance.gapAllowed(best.objective());
  }

  private double size() {
    return firstLength
        + metric.distance(merit.centre().x(), start)
        + metric.distance(start, new double[start.length]);
  }

  void advance(double[] point) {
    if (runsAway()) {
      verdict = Status.UNBOUNDED;
      return;
    }
    if (sinceGain > 100 + 5 * Math.min(model.dimension, 200) && settle(100 * size())) {
      warnings.add("The gap is proved only within the certificate's radius.");
      return;
    }
    if (idle > 200 + 10 * model.dimension) {
      stall();
      return;
    }
    for (int attempt = 0; attempt < PROJECTIONS; attempt++) {
      if (closed() || interrupted.getAsBoolean() || attempt(point) || verdict != null) {
        return;
      }
    }
    stall();
  }

  private boolean runsAway() {
    Trial centre = merit.centre();
    double far = metric.columnNorm().primal(centre.x());
    if (certificate.value() > Double.NEGATIVE_INFINITY
        || model.program.domain().bounded()
        || far <= 1e12 * firstLength
        || far <= 1e12 * extent()) {
      return false;
    }
    for (Part part : model.parts) {
      LinearRows rows = model.linear.get(part);
      if (rows == null
          ? centre.excesses()[part.index] > tolerance.violation()
          : rows.clearlyViolated(centre.x())) {
        return false;
      }
    }
    return true;
  }

  private boolean closed() {
    for (int k = 0; k < 2200; k++) {
      Trial best = merit.best();
      if (tolerance.met(best.objective(), certificate.value(), best.violation())
          && certificate.price(best) <= allowed()) {
        verdict = Status.OPTIMAL;
        return true;
      }
      if (merit.value() - certificate.value() > allowed() || !merit.stiffen()) {
        return false;
      }
    }
    return false;
  }

  private boolean settle(double radius) {
    double proved = certificate.radiusAt(target());
    if (merit.best().violation() <= tolerance.violation() && proved >= radius) {
      bound = certificate.within(Math.min(proved, 1e8 * size()));
      verdict = Status.OPTIMAL;
    }
    return verdict != null;
  }

  private void stall() {
    Trial best = merit.best();
    if (tolerance.met(best.objective(), certificate.value(), best.violation())) {
      verdict = Status.OPTIMAL;
    } else if (settle(100 * size())) {
      warnings.add("The gap is proved only within the certificate's radius.");
    } else {
      verdict = Status.NUMERICAL_ERROR;
      warnings.add("Progress stopped.");
    }
  }

  /** One projection. True if it gave the next point. */
  private boolean attempt(double[] point) {
    double[] centre = merit.centre().x();
    double top = merit.value();
    double horizon = 1e8 * size();
    double chosen = depth.choose(top - certificate.value(), allowed());
    model.objective().limit = top - chosen;
    double radius = depth.last() ? horizon : depth.radius();
    sum.reset(centre);
    double distance = projection.project(centre, chosen, radius, point, sum);
    sum.addExactTerms();
    Minorant minorant = Minorant.of(sum, metric.scales, horizon);
    double before = certificate.value();
    boolean weighed = sum.objectiveWeight() > 0;
    if (weighed) {
      certificate.offer(sum, minorant, metric, top, target());
    } else if (certificate.onFeasible(minorant) > 0) {
      contradiction(certificate.onFeasible(minorant));
      return false;
    }
    if (TRACE)
      System.out.printf(
          "      v %.3e dist %.3e W %.2e k %d min %.12g drift %.2e%n",
          chosen,
          distance,
          sum.objectiveWeight(),
          sum.shares.size(),
          minorant.value() / sum.objectiveWeight(),
          Vectors.norm(minorant.drift()) / sum.objectiveWeight());
    boolean proved = certificate.value() > before && certificate.value() >= top - chosen * 1.001;
    if (!proved && (distance <= radius || (!weighed && distance < Double.POSITIVE_INFINITY))) {
      if (closed()) {
        return false;
      }
      stepLength = distance;
      model.program.domain().project(point);
      return Vectors.isFinite(point);
    }
    if (weighed) {
      merit.follow(sum.prices());
    }
    if (!depth.last()) {
      depth.missed(proved);
    } else if (merit.value() == top
        && !closed()
        && !settle(horizon)
        && merit.value() == top
        && !merit.stiffen()
        && !depth.tighten()) {
      stall();
    }
    return false;
  }

  private void contradiction(double margin) {
    double total = 0;
    double room = 0;
    for (Part part : model.parts) {
      if (part.constraint != Part.NONE) {
        total += sum.weights[part.index];
        room += sum.weights[part.index] * (0.9 * tolerance.violation() - part.slack);
      }
    }
    if (total == 0) {
      stall();
    } else if (margin >= room) {
      verdict = Status.INFEASIBLE;
      conflict =
          sum.shares.stream()
              .map(Lagrangian.Share::cut)
              .filter(cut -> cut.part.constraint != Part.NONE)
              .map(cut -> new RowId(cut.part.constraint, cut.side == null ? 0 : cut.side.row()))
              .distinct()
              .sorted(Comparator.comparingInt(RowId::constraint).thenComparingInt(RowId::row))
              .toList();
    } else {
      for (Part part : model.parts) {
        if (part.constraint != Part.NONE && sum.weights[part.index] > 0) {
          double slack = Math.min(0.9 * tolerance.violation(), 2 * (part.slack + margin / total));
          part.limit += slack - part.slack;
          part.slack = slack;
        }
      }
    }
  }

  @Nullable Status verdict() {
    return verdict;
  }

  Trial best() {
    return verdict == Status.UNBOUNDED ? merit.centre() : merit.best();
  }

  @Nullable Bound bound() {
    if (verdict == Status.INFEASIBLE || verdict == Status.UNBOUNDED) {
      return null;
    }
    if (bound != null) {
      return bound;
    }
    Bound global = certificate.global();
    return global != null ? global : certificate.within(100 * size());
  }

  List<RowId> conflict() {
    return conflict;
  }

  List<String> warnings() {
    return new ArrayList<>(warnings);
  }
}
