package dev.switchback.method.newton.step;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Remainder;
import dev.switchback.method.reduction.Subsolver;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a dense model with the program's other terms, constraints and domain, by another
 * engine. The smooth terms' rows are not in that problem, so it is small.
 */
public final class ConicSubproblem implements Remainder {
  /** The share of the gap allowed that a subproblem may use. */
  private static final double GAP_SHARE = 0.05;

  private final Task task;
  private final Subsolver solver;
  private final List<Term> others;
  private double smoothValue;
  private @Nullable Solution last;

  /**
   * The multipliers of a subproblem.
   *
   * @param gradient the model's, which these multipliers and the domain cancel
   */
  public record Solution(
      double[] anchor,
      double[] gradient,
      List<PieceDual> others,
      List<Multipliers.Dual> constraints) {}

  public ConicSubproblem(Task task, Subsolver solver, List<Piece> others) {
    this.task = task;
    this.solver = solver;
    this.others =
        others.stream()
            .<Term>map(piece -> new PlacedTerm(piece.term(), piece.weight(), piece.over()))
            .toList();
  }

  @Override
  public double value(double[] x) {
    return others.stream().mapToDouble(term -> term.value(x)).sum();
  }

  public boolean isFeasible(double[] x) {
    return task.program().constraints().isEmpty() || task.verifier().measure(x).feasible();
  }

  /** Sets the model's value at its centre, by which a subproblem's relative gap is judged. */
  public void centre(double value) {
    smoothValue = value;
  }

  /** The multipliers of the last step, or null if the engine proved none. */
  public @Nullable Solution last() {
    return last;
  }

  /** The estimated seconds of a subproblem with so many variables in its model. */
  public static double seconds(Program program, int variables) {
    return 12
        * (Machine.factor(variables) + Machine.SET_UP / 3 + 5 * Machine.UNKNOWN * program.rows());
  }

  public double seconds(int variables) {
    return seconds(task.program(), variables);
  }

  /** The given model, with its steps found by the engine. */
  public StepModel around(DenseModel dense) {
    return new StepModel() {
      @Override
      public Step minimise(double[] x, double[] gradient) {
        return solve(dense, x, gradient);
      }

      @Override
      public void update(double[] step, double[] change) {
        dense.update(step, change);
      }
    };
  }

  private Step solve(DenseModel dense, double[] x, double[] gradient) {
    Selection over = Selection.of(x.length, dense.variables());
    double[] centre = Vectors.pick(x, dense.variables());
    double[] product = ModelPoint.product(dense.matrix(), centre);
    double square = Vectors.dot(centre, product) / 2;
    Vectors.scale(-1, product);
    last = null;
    try (DenseMatrix matrix = symmetric(dense.matrix())) {
      Term quadratic = new PlacedTerm(new QuadraticTerm(matrix, product, square), 1, over);
      Term linear = new LinearTerm(gradient, smoothValue - Vectors.dot(gradient, x));
      Term objective =
          new SumTerm(Stream.concat(Stream.of(quadratic, linear), others.stream()).toList());
      Program own = task.program();
      Subsolver.Answer answer =
          solver.solve(
              new Program(objective, own.constraints(), own.domain()),
              solver.tolerance(GAP_SHARE),
              x);
      if (answer == null) {
        return new Step(x, new double[x.length], Double.NaN, false);
      }
      double[] point = answer.point();
      Multipliers found = answer.multipliers();
      double[] tangent = found.objective().get(0).rows();
      double[] moved =
          tangent.length > 0 ? tangent.clone() : Vectors.pick(found.anchor(), dense.variables());
      Vectors.addScaled(-1, centre, moved);
      double[] cancelled = gradient.clone();
      Vectors.addScaled(1, ModelPoint.product(dense.matrix(), moved), over.open(cancelled));
      over.scatter(cancelled);
      last =
          new Solution(
              found.anchor(),
              cancelled,
              found.objective().subList(2, found.objective().size()),
              found.constraints());
      double[] direction = new double[x.length];
      Vectors.subtract(point, x, direction);
      return new Step(
          point, direction, Math.max(0, objective.value(x) - objective.value(point)), true);
    }
  }

  /** Updates leave the two triangles a rounding apart. */
  private static DenseMatrix symmetric(double[][] rows) {
    for (int a = 0; a < rows.length; a++) {
      for (int b = 0; b < a; b++) {
        rows[a][b] = rows[b][a];
      }
    }
    return DenseMatrix.of(rows);
  }
}
