package dev.switchback.function.spectral;

import dev.switchback.function.Growth;
import dev.switchback.function.Magnitudes;
import dev.switchback.function.Norm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import java.util.Arrays;
import java.util.List;

/** f(R), where Ax − b holds R's entries row by row. */
public final class SpectralTerm implements Term {
  private final SpectralFunction function;
  private final Matrix matrix;
  private final double[] offsets;
  private final Magnitudes magnitudes;
  private final double[] entries;
  private final double[] subgradient;

  /** The last evaluation, which the method and the verifier both ask for. */
  private double[] point = {};

  private double value;
  private double[] gradient = {};
  private double lastFactor;

  public SpectralTerm(SpectralFunction function, Matrix matrix, double[] offsets) {
    this.function = function;
    this.matrix = matrix;
    this.offsets = offsets;
    // A sample of a sparse matrix's rows may miss a column's few entries.
    magnitudes = new Magnitudes(matrix, matrix instanceof SparseMatrix);
    entries = new double[offsets.length];
    subgradient = new double[offsets.length];
  }

  @Override
  public double value(double[] x) {
    if (!Arrays.equals(x, point)) {
      DenseKernels.multiply(matrix, x, entries);
      Vectors.addScaled(-1, offsets, entries);
      value = function.evaluate(entries, subgradient);
      point = x.clone();
      gradient = new double[0];
    }
    return value;
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    value(x);
    if (gradient.length == 0) {
      gradient = new double[x.length];
      DenseKernels.addTransposed(matrix, subgradient, gradient);
    }
    Vectors.addScaled(factor, gradient, slope);
    lastFactor = Math.abs(factor);
    return value;
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    double[] own = new double[sizes.length];
    magnitudes.add(subgradient, own);
    Vectors.addScaled(lastFactor, own, sizes);
  }

  /** A homogeneous f changes by at most ‖ΔR‖_F, so it grows no faster than ‖Ax − b‖₂. */
  @Override
  public Growth growth(Norm norm) {
    return function.homogeneous() ? NormTerm.of(matrix, offsets, 2).growth(norm) : Growth.UNKNOWN;
  }

  @Override
  public double floor() {
    return function.floor();
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(new Piece(weight, over, this, new Shape.Spectral(function, matrix, offsets)));
  }
}
