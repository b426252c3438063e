package dev.switchback.method.newton.band;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SplitObjective;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A program's augmented Lagrangian, as a function of its variables and then its thresholds. */
final class RoundedProgram implements AutoCloseable {
  private static final int NEWTON_PROBES = 3;
  private static final int MOST_PROBES = 40;

  /** A line search ends once the derivative has fallen to this share. */
  private static final double FLAT = 0.1;

  final double[] x;
  final List<BandRows> blocks = new ArrayList<>();
  final SmoothLine smooth;
  final RoundedPenalty penalty;
  private final boolean penalised;
  private final double[] linear;

  /**
   * @param linear a constant part of the gradient
   */
  RoundedProgram(SplitObjective split, double[] start, double[] linear) {
    x = start.clone();
    this.linear = linear;
    Penalty own = Objects.requireNonNull(split.penalty());
    smooth = new SmoothLine(split.smooth(), x);
    penalty = new RoundedPenalty(own, x);
    penalised = !own.isZero();
  }

  private List<RoundedPart> parts() {
    List<RoundedPart> parts = new ArrayList<>(blocks);
    parts.add(smooth);
    if (penalised) {
      parts.add(penalty);
    }
    return parts;
  }

  /** The point, with the penalty's zeros and bounds exact. */
  double[] answer() {
    double[] point = x.clone();
    if (penalised) {
      Vectors.copy(penalty.nearest(), point);
    }
    return point;
  }

  double[] gradient() {
    double[] gradient = linear.clone();
    for (RoundedPart part : parts()) {
      part.addGradient(gradient);
    }
    return gradient;
  }

  /**
   * Of the Hessian of the data and the smooth terms. A variable that they lack borrows the mean.
   */
  double[] dataDiagonal() {
    double[] diagonal = new double[x.length];
    smooth.addDiagonal(diagonal);
    for (BandRows rows : blocks) {
      if (rows.source.isData()) {
        rows.addDiagonal(diagonal);
      }
    }
    double mean = Math.max(Double.MIN_NORMAL, Vectors.sum(diagonal) / x.length);
    for (int j = 0; j < x.length; j++) {
      diagonal[j] = diagonal[j] > 0 ? diagonal[j] : mean;
    }
    return diagonal;
  }

  double[] diagonal() {
    double[] diagonal = dataDiagonal();
    for (BandRows rows : blocks) {
      if (!rows.source.isData()) {
        rows.addDiagonal(diagonal);
      }
    }
    penalty.addDiagonal(diagonal);
    return diagonal;
  }

  /** Starts a stage for all but the data, whose new stiffness is already set. */
  void recentreBesideData() {
    smooth.recentre();
    double[] diagonal = dataDiagonal();
    for (BandRows rows : blocks) {
      if (!rows.source.isData()) {
        rows.recentre();
        Bands.stiffenBeside(rows, diagonal);
      }
    }
    if (penalised) {
      penalty.recentre(diagonal);
    }
  }

  double dualMove() {
    double sum = 0;
    for (RoundedPart part : parts()) {
      sum += part.dualMove();
    }
    return sum;
  }

  double stepSeconds() {
    double sum = 5 * Machine.CALL + Machine.VARIABLE * x.length;
    for (RoundedPart part : parts()) {
      sum += part.stepSeconds();
    }
    return sum;
  }

  /**
   * Moves to the minimum along the direction, by Newton's method within a bracket.
   *
   * @param slope the derivative at the start, below 0
   * @return the length of the move, or NaN if there seems to be no minimum
   */
  double search(double[] direction, double slope) {
    List<RoundedPart> parts = parts();
    for (RoundedPart part : parts) {
      part.aim(direction);
    }
    double below = 0;
    double above = Double.POSITIVE_INFINITY;
    double length = 1;
    for (int k = 0; k < MOST_PROBES; k++) {
      double[] derivatives = {slope, 0};
      for (RoundedPart part : parts) {
        part.probe(length, derivatives);
      }
      if (Math.abs(derivatives[0]) <= -FLAT * slope) {
        above = length;
        break;
      }
      below = derivatives[0] < 0 ? length : below;
      above = derivatives[0] < 0 ? above : length;
      double next = length - derivatives[0] / derivatives[1];
      if (k >= NEWTON_PROBES && Double.isInfinite(above)) {
        // Past a narrow kink the curvature is far too high, and Newton's steps only creep.
        next = Math.max(next, 4 * below);
      }
      double chord =
          below > 0 ? (below + above) / 2 : above * Math.min(0.5, slope / (slope - derivatives[0]));
      length = next > below && next < above ? next : Double.isFinite(above) ? chord : 4 * below;
    }
    if (!Double.isFinite(above + length)) {
      return Double.NaN;
    }
    for (RoundedPart part : parts) {
      part.move(length);
    }
    Vectors.addScaled(length, direction, x);
    return length;
  }

  void replace(int block, BandRows rows) {
    blocks.set(block, rows).close();
  }

  @Override
  public void close() {
    blocks.forEach(BandRows::close);
  }
}
