package dev.switchback.method.interior.kkt;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.ConicProgram;

/** A vector of the KKT system: one part for the columns, and one for the rows. */
public record KktVector(double[] x, double[] z) {
  public static KktVector zeros(ConicProgram program) {
    return new KktVector(new double[program.columns()], new double[program.rows()]);
  }

  public Sides norms() {
    return new Sides(Math.sqrt(Vectors.dot(x, x)), Math.sqrt(Vectors.dot(z, z)));
  }

  /** The inner product with each part in its own unit. */
  double dot(KktVector other, Sides unit) {
    return Vectors.dot(x, other.x) / (unit.columns() * unit.columns())
        + Vectors.dot(z, other.z) / (unit.rows() * unit.rows());
  }

  public void add(double factor, KktVector other) {
    Vectors.addScaled(factor, other.x, x);
    Vectors.addScaled(factor, other.z, z);
  }

  /** Becomes factor·other. */
  public void set(double factor, KktVector other) {
    Vectors.copy(other.x, x);
    Vectors.copy(other.z, z);
    if (factor != 1) {
      Vectors.scale(factor, x);
      Vectors.scale(factor, z);
    }
  }
}
