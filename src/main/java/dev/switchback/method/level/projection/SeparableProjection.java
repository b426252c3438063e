package dev.switchback.method.level.projection;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.Lagrangian;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.cut.WeightedCuts;
import dev.switchback.verify.data.Rounding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Projects in a diagonal metric D, with the box and the ℓ1 and ridge terms kept exact. For weights
 * w the point x(w) = argmin ½‖x − c‖²_D + Lagrangian(x) is known variable by variable. The weights
 * maximise that minimum, whose gradient is the cuts' excesses at x(w), by damped Newton steps.
 */
final class SeparableProjection implements Projection {

  /** A cut of the bundle. */
  static final class Entry {
    final Cut cut;
    double weight;
    double excess;
    int idle;

    /** The squared length of its gradient, exact terms included, when last computed. */
    double square;

    Entry(Cut cut) {
      this.cut = cut;
    }
  }

  private final LevelProblem problem;
  private final double[] scales;
  private final BooleanSupplier interrupted;
  private final List<Entry> entries = new ArrayList<>();
  private final DualNewton newton;
  private final double[] move;
  private double[] lastCentre;

  SeparableProjection(LevelProblem problem, Metric metric, BooleanSupplier interrupted) {
    this.problem = problem;
    this.interrupted = interrupted;
    scales = metric.scales;
    newton = new DualNewton(problem, scales, interrupted);
    move = new double[problem.dimension];
    lastCentre = move;
    problem.oracle.standingCuts().forEach(cut -> entries.add(new Entry(cut)));
  }

  @Override
  public void add(Cut cut, double[] x) {
    entries.add(new Entry(cut));
  }

  @Override
  public double project(
      double[] centre, double depth, double radius, double[] point, Lagrangian sum) {
    lastCentre = centre;
    if (!(newton.locate(entries, centre, sum, move) > 0)) {
      // The old weights are worse than none.
      entries.forEach(entry -> entry.weight = 0);
      newton.locate(entries, centre, sum, move);
    }
    double distance = 0;
    for (int step = 0; ; step++) {
      double squares = 0;
      for (int j = 0; j < point.length; j++) {
        point[j] = centre[j] + move[j];
        squares += move[j] * scales[j] * move[j] * scales[j];
      }
      // By weak duality, the projection is at least this far away.
      double atLeast = Math.sqrt(2 * Math.max(0, newton.dualValue()));
      distance = Math.sqrt(squares);
      if (atLeast > radius || emptied(sum, radius)) {
        return Double.POSITIVE_INFINITY;
      }
      pullRows(point);
      boolean solved = measure(centre, point, depth, distance);
      if (solved
          || step == Tuning.NEWTON_STEPS
          || interrupted.getAsBoolean()
          || !newton.improve(entries, sum, move)) {
        break;
      }
      newton.locate(entries, centre, sum, move);
    }
    return Math.min(distance, radius);
  }

  /** Whether the weights already seem to show that no point is within the limits. */
  private boolean emptied(Lagrangian sum, double radius) {
    double least = sum.value();
    for (int j = 0; j < scales.length; j++) {
      double linear = sum.gradient[j];
      double best = sum.bestMove(j, linear, sum.ridge[j], sum.l1[j]);
      if (Math.abs(best) * scales[j] <= radius) {
        least += sum.change(j, linear, sum.ridge[j], best);
      } else if (Math.abs(linear) - sum.l1[j] <= Rounding.CANCELLED * sum.magnitudes[j]) {
        least += sum.l1[j] == 0 ? 0 : sum.change(j, linear, 0, -sum.centre()[j]);
      } else {
        return false;
      }
    }
    return least > problem.levelTerm(sum);
  }

  private void pullRows(double[] point) {
    long held = entries.stream().filter(entry -> entry.cut.side != null).count();
    int most = (int) Math.min(20 + held, Tuning.newtonRows(point.length) - held);
    if (most > 0) {
      problem.pull(point, most).forEach(cut -> add(cut, point));
    }
  }

  /** Sets each excess. True if none is positive, and none with a weight is negative. */
  private boolean measure(double[] centre, double[] point, double depth, double distance) {
    double[] exact = problem.parts.stream().mapToDouble(part -> part.exactValue(point)).toArray();
    boolean solved = true;
    for (Entry entry : entries) {
      Cut cut = entry.cut;
      Part part = cut.part;
      double noise = cut.error(centre) + 4 * Rounding.ULP * exact[part.index];
      entry.excess =
          cut.atCentre(centre)
              + Vectors.dot(cut.gradient, move)
              + exact[part.index]
              - problem.limit(cut);
      double allowed =
          part.isObjective()
              ? Tuning.OBJECTIVE_ACCURACY * depth
              : Tuning.CONSTRAINT_ACCURACY * distance * Math.sqrt(entry.square);
      solved &= (entry.weight > 0 ? Math.abs(entry.excess) : entry.excess) <= allowed + noise;
    }
    return solved;
  }

  @Override
  public void prune() {
    entries.forEach(entry -> entry.idle = entry.weight > 0 ? 0 : entry.idle + 1);
    entries.sort(
        Comparator.<Entry>comparingInt(entry -> entry.idle)
            .thenComparingDouble(entry -> -entry.weight * Math.sqrt(entry.square)));
    List<Entry> surplus = new ArrayList<>();
    int kept = 0;
    for (Entry entry : entries) {
      boolean evaluated = entry.cut.part.evaluated != null;
      if (evaluated
          ? ++kept > Tuning.newtonCuts(move.length)
          : entry.cut.side != null && entry.idle > Tuning.IDLE_ROW_STEPS) {
        surplus.add(entry);
        problem.release(entry.cut);
      }
    }
    entries.removeAll(surplus);
    for (Part part : problem.parts) {
      aggregate(surplus.stream().filter(e -> e.cut.part == part && e.weight > 0).toList());
    }
  }

  /** Replaces active cuts of one part by their weighted mean, which keeps the last projection. */
  private void aggregate(List<Entry> active) {
    if (active.isEmpty()) {
      return;
    }
    List<WeightedCuts.Share> shares =
        active.stream().map(entry -> new WeightedCuts.Share(entry.cut, entry.weight)).toList();
    Entry merged = new Entry(Cut.mean(shares, lastCentre));
    merged.weight = active.stream().mapToDouble(entry -> entry.weight).sum();
    entries.add(merged);
  }
}
