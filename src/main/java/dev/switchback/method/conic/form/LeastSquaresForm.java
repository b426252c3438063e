package dev.switchback.method.conic.form;

import dev.switchback.function.LossRows;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import java.util.stream.IntStream;

/** A sum of squares in the objective as a quadratic, AᵀWA once, where that leaves no fill. */
final class LeastSquaresForm {
  private LeastSquaresForm() {}

  static boolean suits(Shape.Losses shape) {
    ConicForm form = ConicForm.of(shape.loss());
    Matrix matrix = shape.rows().matrix();
    return shape.reduction().additive()
        && form.isSquare()
        && (isSeparable(matrix)
            || (ConicBuilder.worthDense(matrix) && matrix.rows() >= matrix.columns()));
  }

  /** Whether each row reads one variable at most, as those of a symmetric matrix do. */
  private static boolean isSeparable(Matrix matrix) {
    return matrix instanceof SparseMatrix sparse
        ? IntStream.range(0, sparse.rows())
            .allMatch(i -> sparse.start(i + 1) <= sparse.start(i) + 1)
        : matrix.isIdentity();
  }

  static void add(ConicBuilder builder, Piece piece, Shape.Losses shape) {
    LossRows rows = shape.rows();
    Selection over = piece.over();
    double[] weights = shape.weights().clone();
    Vectors.scale(piece.weight() * ConicForm.of(shape.loss()).square(0), weights);
    double[] factors = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      factors[i] = -2 * weights[i] * rows.sign(i) * rows.offsets()[i];
      builder.addOffset(weights[i] * rows.offsets()[i] * rows.offsets()[i]);
    }
    double[] gradient = new double[over.size()];
    rows.matrix().addTransposed(0, factors.length, factors, gradient);
    Summation.objective(builder).add(1, gradient, over);
    if (rows.matrix() instanceof DenseMatrix dense && !dense.isIdentity()) {
      builder.addQuadratic(gram(builder, dense, weights), over, 2);
    } else {
      for (int i = 0; i < weights.length; i++) {
        double weight = weights[i];
        rows.matrix().forEachEntry(i, (j, a) -> builder.addSquare(over.index(j), weight * a * a));
      }
    }
  }

  private static DenseMatrix gram(ConicBuilder builder, DenseMatrix matrix, double[] weights) {
    int n = matrix.columns();
    builder.allowance.take((long) Double.BYTES * n * n, (long) Double.BYTES * n * n);
    double[] entries = new double[Math.multiplyExact(n, n)];
    DenseKernels.gram(matrix, weights, entries, builder.allowance);
    DenseMatrix gram = DenseMatrix.zeros(n, n);
    builder.onClose(gram::close);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        entries[i * n + j] = entries[j * n + i];
      }
      gram.setRow(i, entries, i * n);
    }
    return gram;
  }
}
