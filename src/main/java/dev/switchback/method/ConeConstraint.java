package dev.switchback.method;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;

/**
 * r = A·x[over] − b, cut into consecutive vectors that each lie in the cone. Each vector is one row
 * of the constraint, whose value is its {@link Cone#violation}.
 */
public record ConeConstraint(
    String name, Matrix matrix, Selection over, double[] offsets, Cone cone) implements Constraint {
  @Override
  public int rows() {
    return matrix.rows() / cone.size();
  }

  @Override
  public double lower(int row) {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public double upper(int row) {
    return 0;
  }

  @Override
  public void values(double[] x, double[] out) {
    double[] entries = new double[matrix.rows()];
    matrix.multiply(over.gather(x), entries);
    Vectors.addScaled(-1, offsets, entries);
    for (int i = 0; i < rows(); i++) {
      out[i] = cone.violation(entries, i * cone.size());
    }
  }
}
