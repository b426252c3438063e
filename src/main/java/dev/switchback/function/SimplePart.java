package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.List;

/** r(x) = Σ l1_j·|x_j| + ridge_j·x_j², which a step can keep exact. All factors are at least 0. */
public record SimplePart(double[] l1, double[] ridge) implements Term {

  public static SimplePart zero(int dimension) {
    return new SimplePart(new double[dimension], new double[dimension]);
  }

  public boolean isZero() {
    return Vectors.maxAbs(l1) == 0 && Vectors.maxAbs(ridge) == 0;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < l1.length; j++) {
      sum += l1[j] * Math.abs(x[j]) + ridge[j] * x[j] * x[j];
    }
    return sum;
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    for (int j = 0; j < l1.length; j++) {
      slope[j] += factor * (l1[j] * Math.signum(x[j]) + 2 * ridge[j] * x[j]);
    }
    return value(x);
  }

  @Override
  public Growth growth(Norm norm) {
    return new Growth(norm.dual(l1), 2 * norm.gainOfDiagonal(ridge));
  }

  @Override
  public double floor() {
    return 0;
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    Matrix identity = SparseMatrix.identity(l1.length);
    double[] zeros = new double[l1.length];
    new RowTerm(new LossRows(identity, zeros, KinkedLoss.ABSOLUTE), Reduction.SUM, l1)
        .addPieces(weight, over, pieces);
    new RowTerm(new LossRows(identity, zeros, new SquaredLoss()), Reduction.SUM, ridge)
        .addPieces(weight, over, pieces);
  }
}
