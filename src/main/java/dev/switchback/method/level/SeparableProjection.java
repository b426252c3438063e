package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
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
  private static final int NEWTON_STEPS = 40;

  /** An excess counts as 0 below this share of the depth, or of the step for a constraint. */
  private static final double OBJECTIVE_ACCURACY = 0.02;

  private static final double CONSTRAINT_ACCURACY = 1e-7;

  /** A cut of the bundle. */
  static final class Entry {
    final Cut cut;
    double weight;
    double excess;
    int idle;

    /** The squared length of its slope, exact terms included, when last computed. */
    double square;

    Entry(Cut cut) {
      this.cut = cut;
    }
  }

  private final Model model;
  private final double[] scales;
  private final BooleanSupplier interrupted;
  private final List<Entry> entries = new ArrayList<>();
  private final DualNewton newton;
  private final double[] move;
  private double[] lastCentre;

  SeparableProjection(Model model, Metric metric, BooleanSupplier interrupted) {
    this.model = model;
    this.interrupted = interrupted;
    scales = metric.scales;
    newton = new DualNewton(model, scales, interrupted);
    move = new double[model.dimension];
    lastCentre = move;
    model.standingCuts().forEach(cut -> entries.add(new Entry(cut)));
  }

  /** The evaluated cuts kept. As many linear rows again may be active, or more if n is small. */
  static int capacity(int dimension) {
    return Math.max(12, Math.min(150, 4_000_000 / dimension));
  }

  static int rowCapacity(int dimension) {
    return Math.max(12, Math.min(2000, 16_000_000 / dimension));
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
          || step == NEWTON_STEPS
          || interrupted.getAsBoolean()
          || !newton.improve(entries, sum, move)) {
        break;
      }
      newton.locate(entries, centre, sum, move);
    }
    return Math.min(distance, radius);
  }

  /** Whether the weights already show that no point is within the limits. */
  private boolean emptied(Lagrangian sum, double radius) {
    Minorant minorant = Minorant.of(sum, scales, radius);
    return minorant.flat() && minorant.value() > sum.levelTerm();
  }

  private void pullRows(double[] point) {
    long held = entries.stream().filter(entry -> entry.cut.side != null).count();
    int most = (int) Math.min(20 + held, rowCapacity(point.length) - held);
    if (most > 0) {
      model.pull(point, most).forEach(cut -> add(cut, point));
    }
  }

  /** Sets each excess. True if none is positive, and none with a weight is negative. */
  private boolean measure(double[] centre, double[] point, double depth, double distance) {
    double[] exact = model.parts.stream().mapToDouble(part -> part.exactValue(point)).toArray();
    boolean solved = true;
    for (Entry entry : entries) {
      Cut cut = entry.cut;
      Part part = cut.part;
      double noise = cut.error(centre) + 4 * Cut.ROUNDING * exact[part.index];
      entry.excess =
          cut.atCentre(centre) + Vectors.dot(cut.slope, move) + exact[part.index] - part.limit;
      double allowed =
          part.isObjective()
              ? OBJECTIVE_ACCURACY * depth
              : CONSTRAINT_ACCURACY * distance * Math.sqrt(entry.square);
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
      if (evaluated ? ++kept > capacity(move.length) : entry.cut.side != null && entry.idle > 5) {
        surplus.add(entry);
        model.release(entry.cut);
      }
    }
    entries.removeAll(surplus);
    for (Part part : model.parts) {
      aggregate(surplus.stream().filter(e -> e.cut.part == part && e.weight > 0).toList());
    }
  }

  /** Replaces active cuts of one part by their weighted mean, which keeps the last projection. */
  private void aggregate(List<Entry> active) {
    if (active.isEmpty()) {
      return;
    }
    double total = active.stream().mapToDouble(entry -> entry.weight).sum();
    double[] slope = new double[move.length];
    double[] magnitudes = new double[move.length];
    double value = 0;
    for (Entry entry : active) {
      double share = entry.weight / total;
      value += share * (entry.cut.atCentre(lastCentre) - entry.cut.error(lastCentre));
      entry.cut.addTo(share, slope, magnitudes);
    }
    Entry merged =
        new Entry(new Cut(active.get(0).cut.part, slope, magnitudes, lastCentre, value, null));
    merged.weight = total;
    entries.add(merged);
  }
}
