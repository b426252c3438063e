package dev.switchback.method.reduction;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/**
 * A program on some of its variables, with the others fixed. Its bound is the whole program's once
 * no fixed variable has a reduced cost that points into its interval.
 */
public final class FixedColumns implements Reduction<Program, Multipliers> {
  private final Columns columns;
  private final RestrictedSum objective;
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<Function<Multipliers, Multipliers.Dual>> inverses = new ArrayList<>();
  private final BitSet kept = new BitSet();
  private final Program program;

  /**
   * The domain is a box or a simplex, and each piece is {@link #takes taken}, or else wholly fixed
   * or free.
   *
   * @param free rising, and at least one
   * @param point holds the values of the others
   */
  public FixedColumns(Program whole, int[] free, double[] point) {
    columns = new Columns(free, point);
    objective = new RestrictedSum(whole.objective(), columns);
    for (Constraint constraint : whole.constraints()) {
      int before = constraints.size();
      inverses.add(restrict(constraint));
      kept.set(inverses.size() - 1, constraints.size() > before);
    }
    Domain domain =
        whole.domain() instanceof Box box
            ? new Box(Vectors.pick(box.lower(), free), Vectors.pick(box.upper(), free))
            : new Simplex(
                free.length, ((Simplex) whole.domain()).total() - Vectors.sum(columns.fixed()));
    program = new Program(objective.term(), constraints, domain);
  }

  /** Whether any of the piece's variables may be fixed without the others. */
  public static boolean takes(Piece piece) {
    return RestrictedSum.takes(piece);
  }

  /** Rows without a free variable in their whole constraint are left to the verifier. */
  private Function<Multipliers, Multipliers.Dual> restrict(Constraint constraint) {
    int at = constraints.size();
    if (constraint instanceof ConvexConstraint convex) {
      RestrictedSum sum = new RestrictedSum(convex.term(), columns);
      constraints.add(new ConvexConstraint(convex.name(), sum.term(), convex.atMost()));
      return reduced -> {
        Multipliers.Dual own = reduced.constraints().get(at);
        return new Multipliers.Dual(own.rows(), sum.invert(own.pieces(), own.rows()[0]));
      };
    }
    Matrix matrix =
        constraint instanceof LinearConstraint linear
            ? linear.matrix()
            : ((ConeConstraint) constraint).matrix();
    Selection over =
        constraint instanceof LinearConstraint linear
            ? linear.over()
            : ((ConeConstraint) constraint).over();
    int[] free = columns.freeIn(over);
    if (free.length == 0) {
      return reduced -> new Multipliers.Dual(new double[matrix.rows()], List.of());
    }
    double[] products = columns.fixedProducts(matrix, over);
    Matrix narrowed = columns.narrowed(matrix, free);
    Selection placed = columns.placed(over, free);
    if (constraint instanceof LinearConstraint linear) {
      constraints.add(
          new LinearConstraint(
              linear.name(),
              narrowed,
              placed,
              less(linear.atLeast(), products),
              less(linear.atMost(), products)));
    } else {
      ConeConstraint cones = (ConeConstraint) constraint;
      constraints.add(
          new ConeConstraint(
              cones.name(), narrowed, placed, less(cones.offsets(), products), cones.cone()));
    }
    return reduced -> reduced.constraints().get(at);
  }

  private static double[] less(double[] values, double[] products) {
    double[] difference = new double[values.length];
    Vectors.subtract(values, products, difference);
    return difference;
  }

  @Override
  public String name() {
    return "fixed columns";
  }

  @Override
  public Program program() {
    return program;
  }

  @Override
  public double[] forward(double[] point) {
    double[] start = Vectors.pick(point, columns.free());
    program.domain().project(start);
    return start;
  }

  /** Of the multipliers by constraint, those of the constraints that stay. */
  public double[][] forward(double[][] multipliers) {
    return kept.stream().mapToObj(k -> multipliers[k]).toArray(double[][]::new);
  }

  @Override
  public double[] invertPoint(double[] point) {
    return Columns.spread(point, columns.free(), columns.fixed().clone());
  }

  @Override
  public double[] invertRay(double[] ray) {
    return Columns.spread(ray, columns.free(), new double[columns.fixed().length]);
  }

  @Override
  public Multipliers invert(Multipliers dual) {
    return new Multipliers(
        invertPoint(dual.anchor()),
        dual.objectiveWeight(),
        objective.invert(dual.objective(), dual.objectiveWeight()),
        inverses.stream().map(inverse -> inverse.apply(dual)).toList());
  }

  @Override
  public void close() {
    columns.close();
  }
}
