package dev.switchback.model.term;

import dev.switchback.function.Term;
import dev.switchback.function.spectral.LargestSingularValue;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.function.spectral.SpectralTerm;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Datasets.MatrixSource;

/** A function of the matrix that Ax − b holds row by row. Eigenvalues need it to be symmetric. */
public record SpectralModel(
    SpectralFunction function, MatrixSource matrix, VectorSource offsets, SymmetryCheck symmetry)
    implements ModelTerm {
  @Override
  public void estimate(MemoryEstimate estimate) {
    estimate.addRows(matrix);
  }

  @Override
  public Term build(BuildContext context) {
    Matrix loaded = context.loader().matrix(matrix);
    double[] b = offsets.read();
    if (!(function instanceof LargestSingularValue)) {
      symmetry.require(Symmetric.squareOrder(b.length), loaded, b);
    }
    return new SpectralTerm(function, loaded, b);
  }
}
