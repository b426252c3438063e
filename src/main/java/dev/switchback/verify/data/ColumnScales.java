package dev.switchback.verify.data;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Gram;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds a scale s_j for each variable, so that the s_j·x_j are comparable whatever their units.
 * Each piece of a function and each row of a matrix constraint has one vote.
 */
final class ColumnScales {
  private ColumnScales() {}

  static double[] of(Program program, PatternMemo memo) {
    Equilibration table = new Equilibration(program.dimension());
    Selection all = Selection.all(program.dimension());
    add(program.objective(), all, table);
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        add(convex.term(), all, table);
      } else if (constraint instanceof LinearConstraint rows) {
        table.addRows(rows.matrix(), rows.over());
      } else if (constraint instanceof ConeConstraint cones) {
        table.addRows(cones.matrix(), cones.over());
      }
    }
    table.dropSingletons();
    double[] sizes = table.sizes(memo);
    double[] scales = new double[program.dimension()];
    Arrays.setAll(scales, j -> sizes[j] > 1e-290 && sizes[j] < 1e290 ? Math.sqrt(sizes[j]) : 1);
    return scales;
  }

  private static void add(Term function, Selection over, Equilibration table) {
    for (Piece piece : Piece.of(function, over)) {
      table.add(piece.shape().accept(new Squares(piece.over(), table)), piece.over());
    }
  }

  /** Gives the squared size of each column of a piece. */
  private record Squares(Selection over, Equilibration table) implements Shape.Visitor<double[]> {
    @Override
    public double[] linear(Shape.Linear shape) {
      return Arrays.stream(shape.coefficients()).map(c -> c * c).toArray();
    }

    @Override
    public double[] quadratic(Shape.Quadratic shape) {
      table.add(linear(new Shape.Linear(shape.coefficients(), 0)), over);
      return RowSample.diagonal(shape.matrix());
    }

    @Override
    public double[] losses(Shape.Losses shape) {
      return columns(shape.rows().matrix());
    }

    @Override
    public double[] softmax(Shape.Softmax shape) {
      double[] own = columns(shape.groups().matrix());
      return IntStream.range(0, over.size()).mapToDouble(j -> own[j % own.length]).toArray();
    }

    @Override
    public double[] distances(Shape.Distances shape) {
      return Vectors.filled(over.size(), 1);
    }

    @Override
    public double[] norm(Shape.EuclideanNorm shape) {
      return columns(shape.matrix());
    }

    @Override
    public double[] powerNorm(Shape.PowerNorm shape) {
      return norm(shape.euclidean());
    }

    @Override
    public double[] spectral(Shape.Spectral shape) {
      return norm(shape.frobenius());
    }

    @Override
    public double[] maximum(Shape.Maximum shape) {
      shape.branches().forEach(branch -> add(branch, over, table));
      return new double[0];
    }

    @Override
    public double[] oracle() {
      return Vectors.filled(over.size(), 1);
    }

    /** A sample stands for all rows, unless it misses a column. */
    private static double[] columns(Matrix matrix) {
      double[] squares = new double[matrix.columns()];
      int stride = RowSample.stride(matrix);
      for (int i = 0; i < matrix.rows(); i += stride) {
        matrix.forEachEntry(i, (j, value) -> squares[j] += value * value);
      }
      return stride == 1 || Arrays.stream(squares).allMatch(square -> square > 0)
          ? squares
          : Gram.diagonal(matrix, Vectors.filled(matrix.rows(), 1));
    }
  }
}
