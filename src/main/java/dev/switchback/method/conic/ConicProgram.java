package dev.switchback.method.conic;

import dev.switchback.linalg.Vectors;
import java.util.List;

/**
 * Minimise ½·xᵀPx + ⟨c,x⟩ + offset subject to Ax + s = b, with s in the segments' cones. The user's
 * variables come first in x.
 *
 * @param diagonal with {@code couplings} and {@code denseQuadratics}, it adds up to P
 * @param couplings P's sparse entries off the diagonal, each pair once
 * @param entries with {@code denseRows}, they add up to A
 */
public record ConicProgram(
    double[] c,
    double offset,
    double[] diagonal,
    Triplets couplings,
    List<DenseBlock> denseQuadratics,
    double[] b,
    Triplets entries,
    List<DenseBlock> denseRows,
    List<Segment> segments) {

  public int columns() {
    return c.length;
  }

  public int rows() {
    return b.length;
  }

  /** Whether P has any entry. */
  public boolean isQuadratic() {
    return couplings.size() + denseQuadratics.size() + Vectors.sum(diagonal) > 0;
  }

  /** The same constraints, with an objective of 0. */
  public ConicProgram withoutObjective() {
    double[] zeros = new double[c.length];
    return new ConicProgram(
        zeros, 0, zeros, new Triplets(), List.of(), b, entries, denseRows, segments);
  }

  /** The same program, with another array as P's diagonal. */
  public ConicProgram withDiagonal(double[] other) {
    return new ConicProgram(
        c, offset, other, couplings, denseQuadratics, b, entries, denseRows, segments);
  }

  /** Moves each linear inequality inwards by the margin. */
  public void tighten(double margin) {
    for (Segment segment : segments) {
      for (int i = segment.from(); i < segment.to() && segment.inequality(); i++) {
        b[i] -= margin;
      }
    }
  }

  /** out = Px. */
  public void multiplyQuadratic(double[] x, double[] out) {
    for (int j = 0; j < diagonal.length; j++) {
      out[j] = diagonal[j] * x[j];
    }
    couplings.multiply(x, out);
    couplings.multiplyTransposed(x, out);
    for (DenseBlock block : denseQuadratics) {
      block.multiply(1, x, out);
    }
  }

  /** out += Ax. */
  public void addProduct(double[] x, double[] out) {
    entries.multiply(x, out);
    for (DenseBlock block : denseRows) {
      block.multiply(1, x, out);
    }
  }

  /** out += Aᵀz. */
  public void addTransposedProduct(double[] z, double[] out) {
    entries.multiplyTransposed(z, out);
    for (DenseBlock block : denseRows) {
      block.multiplyTransposed(1, z, out);
    }
  }
}
