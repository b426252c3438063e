package dev.switchback.verify;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.Piece;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.verify.cut.ArgumentRows;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;

/** Turns a tolerance into the gap and the violations that are allowed at one point. */
public final class Allowances {
  /** A row may be violated by this share of its own size. */
  private static final double ROW_SHARE = 1e-6;

  /**
   * The share of the magnitudes that cancel within a convex row's terms that counts as its size.
   */
  private static final double CANCELLED_SHARE = 1e-3;

  /** The share of the largest variable that counts as the size of a row whose bound is 0. */
  private static final double LARGEST_SHARE = 1e-7;

  /** An oracle hides its magnitudes. Its gap may be this share of its first value, or of 1. */
  private static final double ORACLE_GAP = 1e-9;

  /** Rounding may widen a gap so many times without a warning. */
  static final double SETTLED = 10;

  private final Tolerance tolerance;
  private final DataProfile data;
  private final boolean oracle;
  private final boolean steepAtEdge;
  private double oracleGap;
  private double largestMagnitude;

  /** The length of the first point beside the origin, for data that have no length of their own. */
  private double firstLength;

  Allowances(Program program, Tolerance tolerance, DataProfile data) {
    this.tolerance = tolerance;
    this.data = data;
    oracle = Piece.hasOracle(program.objective(), Selection.all(program.dimension()));
    steepAtEdge =
        !ArgumentRows.of(program.objective(), Selection.all(program.dimension())).isEmpty();
  }

  /** The allowances at x. */
  public At at(double[] x) {
    return new At(x);
  }

  /** The gap that ends a run, given the {@link At#objectiveMagnitude}. */
  public double gap(double objective, double magnitude) {
    return Math.max(tolerance.gapAllowed(objective), gapFloor(magnitude));
  }

  double gapFloor(double magnitude) {
    return tolerance.absoluteGap()
        + (tolerance.scaledGap() ? Math.max(Rounding.GAP * magnitude, oracleGap) : 0);
  }

  /**
   * The gap to settle for once progress has stopped: the rounding of a linear solve, if the
   * objective is 0 to as many digits or loses only one digit by it. An objective such as exp(−x)
   * vanishes with all its magnitudes, so it is compared with the largest that were seen, up to 1.
   */
  double zeroGap(double objective, double magnitude) {
    double zero = tolerance.scaledGap() ? Rounding.ZERO_OPTIMUM * magnitude : 0;
    double vanished = Math.max(zero, Rounding.ZERO_OPTIMUM * Math.min(1, largestMagnitude));
    return Math.abs(objective) <= vanished
        ? vanished
        : Math.min(zero, SETTLED * tolerance.gapAllowed(objective));
  }

  /** A row's size, and the magnitudes that it sums. */
  record Size(double size, double summed) {}

  /** The allowances at one point. */
  public final class At {
    private final double[] x;
    private double length = Double.NaN;
    private double shrink;
    private double nearest;

    private At(double[] x) {
      this.x = x;
    }

    /** Most points violate nothing, so the data are read only when a row asks. */
    private void prepare() {
      if (Double.isNaN(length)) {
        length = data.length(x);
        shrink = data.nearness(length);
        nearest = data.extent().nearest();
      }
    }

    /**
     * The magnitudes that the objective sums. A variable at 0 counts with the problem's least
     * length.
     *
     * @param values the sum of its pieces' absolute values
     * @param subgradients the magnitudes summed into each entry of its subgradient
     */
    public double objectiveMagnitude(double values, double[] subgradients) {
      if (!tolerance.scaledGap()) {
        return 0;
      }
      double magnitude = summed(subgradients) + shrink * values;
      firstLength = firstLength == 0 ? length : firstLength;
      // Near the edge of a logarithm's domain a subgradient is huge, and holds over no such length.
      if (!steepAtEdge) {
        // A variable that is exactly 0 adds no rounding, however steep its penalty.
        double[] slopes = subgradients.clone();
        Arrays.setAll(slopes, j -> x[j] == 0 && values != 0 ? 0 : slopes[j]);
        magnitude += (data.extent().farthest() > 0 ? nearest : firstLength) * data.largest(slopes);
      }
      if (!Double.isFinite(magnitude)) {
        return 0;
      }
      largestMagnitude = Math.max(largestMagnitude, magnitude);
      oracleGap = oracle && oracleGap == 0 ? ORACLE_GAP * Math.min(1, magnitude) : oracleGap;
      return magnitude;
    }

    /** The rounding in the objective that no allowance covers, as the point lies too far out. */
    double uncoveredRounding(double values, double[] subgradients) {
      double all = summed(subgradients) / shrink + values;
      return shrink < 1 ? Rounding.EVALUATION * (1 - shrink) * all : 0;
    }

    /** The violation allowed of a convex row, with arguments as for the objective. */
    public double convex(double bound, double values, double[] subgradients) {
      return tolerance.scaledViolation()
          ? allowed(convexSize(bound, values, subgradients))
          : tolerance.violation();
    }

    Size convexSize(double bound, double values, double[] subgradients) {
      double inner = summed(subgradients);
      double own = Math.abs(bound) + shrink * values;
      double least = leastSize(bound, data.largest(subgradients));
      return new Size(Math.max(own + CANCELLED_SHARE * inner, least), own + inner);
    }

    /** The violation allowed of a linear row, on the side that its value is nearer to. */
    public double linear(LinearConstraint rows, int row, double value) {
      return tolerance.scaledViolation()
          ? allowed(linearSize(rows, row, value))
          : tolerance.violation();
    }

    Size linearSize(LinearConstraint rows, int row, double value) {
      double bound = rows.nearerBound(row, value);
      return size(rows.matrix(), rows.over(), row, Double.isFinite(bound) ? bound : 0);
    }

    /** A cone may be violated by what moving each entry by its own allowance would remove. */
    Size coneSize(ConeConstraint cones, int row) {
      Cone cone = cones.cone();
      double[] entries = new double[cone.size()];
      double[] moves = new double[cone.size()];
      double summed = 0;
      for (int k = 0, i = row * cone.size(); k < entries.length; k++, i++) {
        Size entry = size(cones.matrix(), cones.over(), i, cones.offsets()[i]);
        entries[k] = product(cones, i) - cones.offsets()[i];
        moves[k] = ROW_SHARE * entry.size();
        summed = Math.max(summed, entry.summed());
      }
      double removed = cone.violation(entries, 0) - cone.leastViolation(entries, moves);
      return new Size(removed / ROW_SHARE, summed);
    }

    private double product(ConeConstraint cones, int row) {
      double[] sum = new double[1];
      cones.matrix().forEachEntry(row, (k, entry) -> sum[0] += entry * x[cones.over().index(k)]);
      return sum[0];
    }

    private Size size(Matrix matrix, Selection over, int row, double bound) {
      prepare();
      double[] scales = data.scales();
      double[] found = new double[2];
      matrix.forEachEntry(
          row,
          (k, entry) -> {
            int j = over.index(k);
            found[0] += Math.abs(entry * x[j]);
            if (bound == 0 && Math.abs(entry) > found[1] * scales[j]) {
              found[1] = Math.abs(entry) / scales[j];
            }
          });
      double summed = Math.abs(bound) + shrink * found[0];
      return new Size(Math.max(summed, leastSize(bound, found[1])), summed);
    }

    /** A row whose bound is 0 may sum nothing but noise, so it borrows a size from the problem. */
    private double leastSize(double bound, double largestEntry) {
      return bound == 0 ? largestEntry * Math.max(nearest, LARGEST_SHARE * shrink * length) : 0;
    }

    private double summed(double[] subgradients) {
      prepare();
      double sum = 0;
      for (int j = 0; j < x.length; j++) {
        sum += Math.abs(subgradients[j] * x[j]);
      }
      return shrink * sum;
    }

    /** The violation allowed of a row. */
    double allowed(Size row) {
      if (!tolerance.scaledViolation()) {
        return tolerance.violation();
      }
      double allowed =
          Math.max(
              Math.min(tolerance.violation(), ROW_SHARE * row.size()), Rounding.ROW * row.summed());
      return Double.isFinite(allowed) ? allowed : 0;
    }

    /** The slack up to which a row binds: its allowed violation, or six digits of its size. */
    double binding(Size row) {
      return Math.max(allowed(row), ROW_SHARE * row.size());
    }
  }
}
