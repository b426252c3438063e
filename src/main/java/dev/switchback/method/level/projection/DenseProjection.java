package dev.switchback.method.level.projection;

import dev.switchback.geometry.Ball;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.Lagrangian;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.data.Rounding;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Projects in a full metric by an active-set method. Linear rows, bounds and tangents of the exact
 * terms cost no evaluation, and join the bundle as they become violated.
 */
final class DenseProjection implements Projection {

  private static final int NO_BOUND = -1;

  /** A half-space of the bundle. A bound of the box has no cut. */
  private static final class Facet extends Halfspace {
    final @Nullable Cut cut;

    /** The cut plus a tangent of the exact terms, or the cut itself. */
    final @Nullable Cut plane;

    /** Twice the variable, plus 1 for its upper bound. */
    final int bound;

    final double length;
    int idle;

    Facet(double[] white, @Nullable Cut cut, @Nullable Cut plane, int bound) {
      super(white);
      this.cut = cut;
      this.plane = plane;
      this.bound = bound;
      double norm = Vectors.norm(white);
      length = norm > Double.MIN_NORMAL ? norm : 1;
      Vectors.scale(1 / length, white);
    }
  }

  private final LevelProblem problem;
  private final BooleanSupplier interrupted;
  private final LeastDistance<Facet> solver;
  private final List<Facet> facets = new ArrayList<>();
  private final List<Cut> standing;
  private final BitSet heldBounds = new BitSet();
  private final double[] move;
  private final Metric metric;

  DenseProjection(LevelProblem problem, Metric metric, BooleanSupplier interrupted) {
    this.problem = problem;
    this.metric = metric;
    this.interrupted = interrupted;
    solver = new LeastDistance<>(problem.dimension, interrupted);
    standing = problem.oracle.standingCuts();
    move = new double[problem.dimension];
  }

  @Override
  public void add(Cut cut, double[] x) {
    Cut plane = cut.withTangent(x);
    facets.add(new Facet(metric.whiten(plane.gradient), cut, plane, NO_BOUND));
  }

  @Override
  public double project(
      double[] centre, double depth, double radius, double[] point, Lagrangian sum) {
    facets.forEach(facet -> place(facet, centre));
    solver.restart();
    int pivots = 20 * (problem.dimension + facets.size()) + 200;
    int rounds = 0;
    Facet contradiction = null;
    while (contradiction == null && pivots-- > 0 && !interrupted.getAsBoolean()) {
      Facet worst = solver.mostViolated(facets);
      if (worst != null) {
        contradiction = solver.enter(worst) ? null : worst;
        continue;
      }
      int known = facets.size();
      locate(centre, point);
      pullRows(point);
      if (facets.size() == known && rounds++ < Tuning.TANGENT_ROUNDS) {
        pullTangents(centre, depth, point);
      }
      if (facets.size() == known) {
        break;
      }
      facets.subList(known, facets.size()).forEach(facet -> place(facet, centre));
      pivots += 2 * (facets.size() - known);
    }
    locate(centre, point);

    sum.reset(centre);
    solver.active().forEach(facet -> weigh(facet, sum));
    if (contradiction != null) {
      weigh(contradiction, sum);
    }
    sum.addExactTerms();
    return contradiction == null ? Vectors.norm(solver.point()) : Double.POSITIVE_INFINITY;
  }

  private void weigh(Facet facet, Lagrangian sum) {
    facet.idle = 0;
    if (facet.cut != null && facet.weight > 0) {
      sum.add(problem.share(facet.cut, facet.weight / facet.length));
    }
  }

  /** Sets the facet's excess at the centre. */
  private void place(Facet facet, double[] centre) {
    double excess;
    double noise;
    if (facet.plane == null) {
      int j = facet.bound / 2;
      excess = facet.bound % 2 == 1 ? centre[j] - problem.upper[j] : problem.lower[j] - centre[j];
      noise = Rounding.ULP * Math.abs(centre[j]);
    } else {
      excess = facet.plane.atCentre(centre) - problem.limit(facet.plane);
      noise = facet.plane.error(centre);
      // A row is met as given. An evaluated cut is lowered, since it may come from far away.
      excess -= facet.plane.side == null ? noise : 0;
      excess +=
          facet.plane.side != null && problem.needsMargin(facet.plane, noise) ? 0.9 * noise : 0;
    }
    facet.excess = excess / facet.length;
    facet.noise = noise / facet.length;
    facet.passed = false;
  }

  private void locate(double[] centre, double[] point) {
    metric.toMove(solver.point(), move);
    for (int j = 0; j < point.length; j++) {
      point[j] = centre[j] + move[j];
    }
    // An active bound holds to the last digit.
    for (Facet facet : solver.active()) {
      if (facet.bound != NO_BOUND) {
        point[facet.bound / 2] =
            (facet.bound % 2 == 1 ? problem.upper : problem.lower)[facet.bound / 2];
      }
    }
  }

  private void pullRows(double[] point) {
    int most = Tuning.rowsAtOnce(problem.dimension);
    problem.pull(point, most).forEach(cut -> add(cut, point));
    for (int j = 0; j < point.length && most > 0; j++) {
      int bound = 2 * j + (point[j] > problem.upper[j] ? 1 : 0);
      if ((point[j] > problem.upper[j] || point[j] < problem.lower[j]) && !heldBounds.get(bound)) {
        double[] normal = new double[point.length];
        normal[j] = bound % 2 == 1 ? 1 : -1;
        facets.add(new Facet(metric.whiten(normal), null, null, bound));
        heldBounds.set(bound);
        most--;
      }
    }
  }

  /** For each part with exact terms, the tangent at the point with the part's highest cut there. */
  private void pullTangents(double[] centre, double depth, double[] point) {
    for (Part part : problem.parts) {
      if (part.exact == null) {
        continue;
      }
      List<Cut> cuts = new ArrayList<>(standing);
      facets.stream().filter(facet -> facet.cut != null).forEach(facet -> cuts.add(facet.cut));
      Cut highest = null;
      double height = Double.NEGATIVE_INFINITY;
      for (Cut cut : cuts) {
        double value =
            cut.part == part ? cut.atCentre(centre) + Vectors.dot(cut.gradient, move) : height;
        if (value > height) {
          height = value;
          highest = cut;
        }
      }
      double exact = part.exactValue(point);
      double allowed =
          part.isObjective() ? Tuning.TANGENT_ACCURACY * depth : 8 * Rounding.ULP * exact;
      if (highest != null && height + exact - problem.limit(highest) > allowed) {
        double[] touch = point.clone();
        if (part.evaluated == null && problem.program.domain() instanceof Ball ball) {
          ball.project(touch);
        }
        add(highest, touch);
      }
    }
  }

  @Override
  public void prune() {
    facets.forEach(facet -> facet.idle += facet.active ? 0 : 1);
    int surplus = facets.size() - solver.active().size() - Tuning.spareCuts(problem.dimension);
    if (surplus > 0) {
      facets.sort(Comparator.comparingInt(facet -> facet.active ? -1 : facet.idle));
      List<Facet> dropped = facets.subList(facets.size() - surplus, facets.size());
      for (Facet facet : dropped) {
        if (facet.cut == null) {
          heldBounds.clear(facet.bound);
        } else {
          problem.release(facet.cut);
        }
      }
      dropped.clear();
    }
  }
}
