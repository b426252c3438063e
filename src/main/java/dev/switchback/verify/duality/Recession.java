package dev.switchback.verify.duality;

import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Rows;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Powers;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Semidefinite;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rate f∞(d) = lim f(x + t·d)/t at which a function changes far along a direction. It is +∞
 * where the function grows faster than linearly, leaves its domain, or is an oracle.
 *
 * @param magnitude the sum of the magnitudes that went into the rate
 * @param endless whether it sums a row that falls without limit though its own rate is 0, as −log r
 *     does
 */
public record Recession(double rate, double magnitude, boolean endless) {
  private static final Recession INFINITE = new Recession(Double.POSITIVE_INFINITY, 0);

  private Recession(double rate, double magnitude) {
    this(rate, magnitude, false);
  }

  /**
   * The rate of a function.
   *
   * @param tolerance a row counts as constant if it changes by less than this share of the
   *     magnitudes summed into its change
   */
  public static Recession of(Term function, double[] direction, double tolerance) {
    return sum(Piece.of(function, direction.length), direction, tolerance);
  }

  /** Whether every point that meets the constraint still does however far it moves this way. */
  public static boolean allows(Constraint constraint, double[] direction, double tolerance) {
    if (constraint instanceof ConvexConstraint convex) {
      Recession change = of(convex.term(), direction, tolerance);
      return change.rate <= tolerance * change.magnitude;
    }
    if (constraint instanceof LinearConstraint linear) {
      double[] changes = changes(linear.matrix(), linear.over(), direction, tolerance);
      return IntStream.range(0, changes.length)
          .allMatch(
              i ->
                  changes[i] == 0
                      || (changes[i] > 0 && Double.isInfinite(linear.upper(i)))
                      || (changes[i] < 0 && Double.isInfinite(linear.lower(i))));
    }
    ConeConstraint cones = (ConeConstraint) constraint;
    double[] changes = changes(cones.matrix(), cones.over(), direction, tolerance);
    int size = cones.cone().size();
    return IntStream.range(0, cones.rows())
        .mapToObj(i -> Arrays.copyOfRange(changes, i * size, (i + 1) * size))
        .allMatch(
            r ->
                cones.cone() instanceof SemidefiniteCone cone
                    ? Semidefinite.holds(cone.order(), r, tolerance)
                    : cones.cone().violation(r, 0) <= tolerance * Vectors.maxAbs(r));
  }

  /** Whether a direction changes a semidefinite matrix by one that is singular to eight digits. */
  public static boolean grazesMatrix(Program program, double[] direction) {
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof ConeConstraint cones
          && cones.cone() instanceof SemidefiniteCone cone) {
        double[] changes = changes(cones.matrix(), cones.over(), direction, 0);
        for (int at = 0; at < changes.length; at += cone.size()) {
          double[] change = Arrays.copyOfRange(changes, at, at + cone.size());
          if (!Semidefinite.holds(cone.order(), change, -Math.sqrt(Math.ulp(1.0)))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static Recession sum(List<Piece> pieces, double[] direction, double tolerance) {
    double rate = 0;
    double magnitude = 0;
    boolean endless = false;
    for (Piece piece : pieces) {
      Recession part = piece.shape().accept(new Rates(piece.over(), direction, tolerance));
      rate += piece.weight() * part.rate;
      magnitude += piece.weight() * part.magnitude;
      endless |= part.endless && piece.weight() > 0;
    }
    return new Recession(rate, magnitude, endless);
  }

  /** A·d[over], with 0 for the rows that count as constant. */
  private static double[] changes(
      Matrix matrix, Selection over, double[] direction, double tolerance) {
    double[] d = over.gather(direction);
    double[] changes = new double[matrix.rows()];
    matrix.multiply(d, changes);
    double[] size = new double[1];
    for (int i = 0; i < changes.length; i++) {
      size[0] = 0;
      matrix.forEachEntry(i, (j, value) -> size[0] += Math.abs(value * d[j]));
      changes[i] = Math.abs(changes[i]) <= tolerance * size[0] ? 0 : changes[i];
    }
    return changes;
  }

  /** Far out, log-sum-exp is a maximum. The rows' rates are reduced as affine rows of their own. */
  private static Recession reduce(double[] rates, Reduction reduction, double[] weights) {
    Arrays.setAll(rates, i -> weights[i] == 0 ? 0 : rates[i]);
    if (!Vectors.isFinite(rates)) {
      return INFINITE;
    }
    Rows rows =
        new LossRows(
            SparseMatrix.identity(rates.length), new double[rates.length], KinkedLoss.AFFINE);
    Reduction far = reduction.kind() == Reduction.Kind.LOG_SUM_EXP ? Reduction.MAX : reduction;
    double[] shares = new double[rates.length];
    double rate = new RowTerm(rows, far, weights).evaluate(rates, 1, shares);
    Arrays.setAll(shares, i -> shares[i] * rates[i]);
    return new Recession(rate, Vectors.sumAbs(shares));
  }

  private record Rates(Selection over, double[] direction, double tolerance)
      implements Shape.Visitor<Recession> {
    @Override
    public Recession linear(Shape.Linear shape) {
      double[] parts = over.gather(direction).clone();
      Arrays.setAll(parts, j -> parts[j] * shape.coefficients()[j]);
      return new Recession(Vectors.sum(parts), Vectors.sumAbs(parts));
    }

    @Override
    public Recession quadratic(Shape.Quadratic shape) {
      return Vectors.maxAbs(changes(shape.matrix(), over, direction, tolerance)) == 0
          ? linear(new Shape.Linear(shape.coefficients(), 0))
          : INFINITE;
    }

    @Override
    public Recession losses(Shape.Losses shape) {
      double[] rates = changes(shape.rows().matrix(), over, direction, tolerance);
      boolean bottomless =
          shape.reduction().additive() && shape.loss().floor() == Double.NEGATIVE_INFINITY;
      boolean endless = false;
      for (int i = 0; i < rates.length; i++) {
        double change = shape.rows().sign(i) * rates[i];
        double slope =
            change > 0 ? shape.loss().greatestSubgradient() : shape.loss().leastSubgradient();
        rates[i] = change == 0 ? 0 : slope * change;
        endless |= bottomless && change != 0 && slope == 0 && shape.weights()[i] > 0;
      }
      Recession total = reduce(rates, shape.reduction(), shape.weights());
      return new Recession(total.rate, total.magnitude, endless);
    }

    @Override
    public Recession softmax(Shape.Softmax shape) {
      ScoreGroups groups = shape.groups();
      double[][] changes = new double[groups.classes()][];
      Arrays.setAll(
          changes, k -> changes(groups.matrix(), groups.variables(over, k), direction, tolerance));
      double[] rates = new double[groups.count()];
      Arrays.setAll(rates, g -> groups.weights()[g] * groups.max(g, changes));
      return new Recession(Vectors.sum(rates), Vectors.sumAbs(rates));
    }

    @Override
    public Recession distances(Shape.Distances shape) {
      double[] rates = Vectors.filled(shape.weights().length, Vectors.norm(over.gather(direction)));
      return reduce(rates, shape.reduction(), shape.weights());
    }

    @Override
    public Recession norm(Shape.EuclideanNorm shape) {
      double rate = Vectors.norm(changes(shape.matrix(), over, direction, tolerance));
      return new Recession(rate, rate);
    }

    @Override
    public Recession powerNorm(Shape.PowerNorm shape) {
      double rate = Powers.norm(changes(shape.matrix(), over, direction, tolerance), shape.order());
      return new Recession(rate, rate);
    }

    /** −log det(R + t·D) falls for ever, as a logarithm does, for any D ⪰ 0 but 0. */
    @Override
    public Recession spectral(Shape.Spectral shape) {
      double[] change = changes(shape.matrix(), over, direction, tolerance);
      if (shape.function().homogeneous()) {
        return new Recession(shape.function().evaluate(change, null), Vectors.norm(change));
      }
      return Semidefinite.holds(Symmetric.squareOrder(change.length), change, tolerance)
          ? new Recession(0, 0, Vectors.maxAbs(change) > 0)
          : INFINITE;
    }

    @Override
    public Recession maximum(Shape.Maximum shape) {
      return shape.branches().stream()
          .map(branch -> sum(Piece.of(branch, over), direction, tolerance))
          .max(Comparator.comparingDouble(Recession::rate))
          .map(steepest -> new Recession(steepest.rate, steepest.magnitude))
          .orElseThrow();
    }

    @Override
    public Recession oracle() {
      return INFINITE;
    }
  }
}
