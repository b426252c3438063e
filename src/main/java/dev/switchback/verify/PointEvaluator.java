package dev.switchback.verify;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Tolerance;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a program afresh on the user's own data, with the magnitudes that its functions sum.
 */
final class PointEvaluator {
  /** A term is plainly above 0 at this share of its own magnitudes. */
  private static final double PLAIN = 1e-4;

  private final Program program;
  private final Tolerance tolerance;
  private final Allowances allowances;
  private final Selection all;

  /** Whether a function is an oracle, whose answers the program's data do not fix. */
  private final boolean changing;

  private @Nullable Measurement last;

  /** A function's value, its pieces' absolute values, and the magnitudes in its subgradient. */
  private record Sizes(double value, double values, double[] subgradients) {}

  PointEvaluator(Program program, Tolerance tolerance, Allowances allowances) {
    this.program = program;
    this.tolerance = tolerance;
    this.allowances = allowances;
    all = Selection.all(program.dimension());
    changing =
        Piece.hasOracle(program.objective(), all)
            || program.constraints().stream()
                .anyMatch(
                    each ->
                        each instanceof ConvexConstraint convex
                            && Piece.hasOracle(convex.term(), all));
  }

  /** The last point is remembered, since an engine's last point is usually its answer. */
  Measurement measure(double[] x) {
    if (last == null || changing || !Arrays.equals(last.x(), x)) {
      last = evaluate(x.clone());
    }
    return last.copy();
  }

  private Measurement evaluate(double[] x) {
    Allowances.At at = allowances.at(x);
    double[][] values = program.zeroMultipliers();
    double violation = 0;
    double ratio = 0;
    double allowedThere = tolerance.violation();
    for (int k = 0; k < values.length; k++) {
      Constraint constraint = program.constraints().get(k);
      constraint.values(x, values[k]);
      for (int i = 0; i < values[k].length; i++) {
        double excess = constraint.excess(i, values[k][i]);
        if (!(excess <= 0)) {
          double allowed = allowed(at, x, new RowId(k, i), values[k][i]);
          allowedThere = excess > violation ? allowed : allowedThere;
          violation = Math.max(violation, excess);
          ratio = Math.max(ratio, excess / allowed);
        }
      }
    }
    // A point outside the domain is no answer, whatever the constraints say.
    ratio = Double.isNaN(ratio) || !inDomain(x) ? Double.POSITIVE_INFINITY : ratio;
    if (!tolerance.scaledGap()) {
      return new Measurement(
          x, program.objective().value(x), values, violation, ratio, allowedThere, 0);
    }
    Sizes objective = sizes(program.objective(), x);
    double magnitude = at.objectiveMagnitude(objective.values(), objective.subgradients());
    // Rounding must not make a far point look better than it is.
    double value =
        objective.value() + at.uncoveredRounding(objective.values(), objective.subgradients());
    return new Measurement(x, value, values, violation, ratio, allowedThere, magnitude);
  }

  /** A box holds exactly. Any other domain holds up to the rounding in a sum over the variables. */
  private boolean inDomain(double[] x) {
    double[] inside = x.clone();
    program.domain().project(inside);
    Vectors.subtract(inside, x, inside);
    double size =
        Vectors.sumAbs(x)
            + (program.domain() instanceof Ball ball ? Vectors.sumAbs(ball.center()) : 0);
    return Vectors.maxAbs(inside)
        <= (program.domain() instanceof Box ? 0 : Rounding.OF_DOMAIN * size);
  }

  /** Σ |weight|·allowance over the rows: the most that violations within tolerance are worth. */
  double allowedTotal(double[] x, double[][] weights) {
    Allowances.At at = allowances.at(x);
    double total = 0;
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < weights[k].length; i++) {
        if (weights[k][i] != 0) {
          Constraint constraint = program.constraints().get(k);
          double bound = weights[k][i] > 0 ? constraint.upper(i) : constraint.lower(i);
          total += Math.abs(weights[k][i]) * allowed(at, x, new RowId(k, i), bound);
        }
      }
    }
    return total;
  }

  /** Σ |weight·bound| over the rows. */
  double weightedBounds(double[][] weights) {
    double total = 0;
    for (RowId row : RowId.withWeight(weights, -1)) {
      Constraint constraint = program.constraints().get(row.constraint());
      double weight = weights[row.constraint()][row.row()];
      double bound = weight > 0 ? constraint.upper(row.row()) : constraint.lower(row.row());
      total += Double.isFinite(bound) ? Math.abs(weight * bound) : 0;
    }
    return total;
  }

  /** For each row, whether its slack is 0 within tolerance. */
  boolean[][] binding(Measurement point) {
    Allowances.At at = allowances.at(point.x());
    boolean[][] binding = new boolean[point.values().length][];
    for (int k = 0; k < binding.length; k++) {
      double[] values = point.values()[k];
      binding[k] = new boolean[values.length];
      for (int i = 0; i < values.length; i++) {
        double excess = program.constraints().get(k).excess(i, values[i]);
        binding[k][i] =
            excess == 0
                || (excess > 0 && point.feasible())
                || (Double.isFinite(excess)
                    && Math.abs(excess)
                        <= at.binding(size(at, point.x(), new RowId(k, i), values[i])));
      }
    }
    return binding;
  }

  private double allowed(Allowances.At at, double[] x, RowId row, double value) {
    return tolerance.scaledViolation()
        ? at.allowed(size(at, x, row, value))
        : tolerance.violation();
  }

  private Allowances.Size size(Allowances.At at, double[] x, RowId row, double value) {
    Constraint constraint = program.constraints().get(row.constraint());
    if (constraint instanceof ConvexConstraint convex) {
      Sizes sizes = sizes(convex.term(), x);
      return at.convexSize(convex.atMost(), sizes.values(), sizes.subgradients());
    }
    return constraint instanceof LinearConstraint rows
        ? at.linearSize(rows, row.row(), value)
        : at.coneSize((ConeConstraint) constraint, row.row());
  }

  /**
   * Whether a linear row holds only by its rounding, while its excess, if one variable x_j had to
   * remove it, would cost |∂f/∂x_j|·min(|x_j|, excess/|a_j|) &gt; gap.
   */
  boolean roundingHidesViolation(Measurement point, double gap) {
    if (!(point.violation() > tolerance.violation()) || changing) {
      return false;
    }
    double[] x = point.x();
    double[] slopes = sizes(program.objective(), x).subgradients();
    boolean[] hides = new boolean[1];
    for (int k = 0; k < point.values().length; k++) {
      if (program.constraints().get(k) instanceof LinearConstraint rows) {
        for (int i = 0; i < rows.rows(); i++) {
          double excess = rows.excess(i, point.values()[k][i]);
          if (excess > tolerance.violation()) {
            rows.matrix()
                .forEachEntry(
                    i,
                    (column, a) -> {
                      int j = rows.over().index(column);
                      hides[0] |=
                          a != 0
                              && slopes[j] * Math.min(Math.abs(x[j]), excess / Math.abs(a)) > gap;
                    });
          }
        }
      }
    }
    return hides[0];
  }

  /**
   * Whether a sum of terms that cannot cancel has one that is plainly above 0. A huge penalty
   * beside it must not pass that off as rounding.
   */
  boolean hasPositiveTerm(double[] x) {
    List<Piece> pieces = Piece.of(program.objective(), all);
    Allowances.At at = allowances.at(x);
    return !changing
        && pieces.size() > 1
        && program.objective().floor() >= 0
        && pieces.stream()
            .map(piece -> sizes(List.of(piece), x))
            .anyMatch(
                own ->
                    own.value() > PLAIN * at.objectiveMagnitude(own.values(), own.subgradients()));
  }

  private Sizes sizes(Term function, double[] x) {
    return sizes(Piece.of(function, all), x);
  }

  private static Sizes sizes(List<Piece> pieces, double[] x) {
    double value = 0;
    double values = 0;
    double[] subgradients = new double[x.length];
    for (Piece piece : pieces) {
      double[] local = new double[piece.over().size()];
      double own =
          piece.weight() * piece.term().evaluate(piece.over().gather(x), piece.weight(), local);
      Arrays.setAll(local, j -> Math.abs(local[j]));
      piece.term().addMagnitudes(local);
      for (int j = 0; j < local.length; j++) {
        subgradients[piece.over().index(j)] += local[j];
      }
      value += own;
      values += Math.abs(own);
    }
    return new Sizes(value, values, subgradients);
  }
}
