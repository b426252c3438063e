package dev.switchback.method.interior;

import dev.switchback.function.spectral.NegativeLogDeterminant;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Workload;

/** The time of an interior-point run on one core, from sizes alone. */
final class InteriorCost {
  /** Factorisations in a typical run, with the set-up counted as three. */
  static final int STEPS = 20;

  /** Products with the data in each step. */
  static final int PRODUCTS = 10;

  private InteriorCost() {}

  /** The fill of a sparse factor shows only in the set-up, so it is taken to be small. */
  static double seconds(Program program) {
    double step = 2 * Machine.UNKNOWN * program.dimension();
    Workload workload = new Workload(program);
    for (Workload.Block block : workload.blocks()) {
      step += Machine.UNKNOWN * unknowns(block) + algebra(block);
    }
    double rows = workload.blocks().stream().mapToDouble(block -> block.matrix().rows()).sum();
    for (Workload.Spectrum spectrum : workload.spectra()) {
      step += spectrum.count() * matrix(spectrum, rows - spectrum.data().rows());
    }
    return Machine.SET_UP + STEPS * step;
  }

  /** A semidefinite block's products and eigenvalues, and its Schur complement. */
  private static double matrix(Workload.Spectrum spectrum, double otherRows) {
    double n = spectrum.order();
    double triangle = n * (n + 1) / 2;
    Matrix data = spectrum.data();
    double entries = (double) data.entries() / spectrum.count() / 2;
    double side = Math.min(data.columns(), 2 * entries);
    if (spectrum.function() instanceof NegativeLogDeterminant) {
      side += triangle / 4;
    } else if (spectrum.function() == null && entries <= triangle && side >= triangle) {
      side = Math.min(triangle, otherRows);
      entries = side;
    }
    side = side > 2 * triangle ? triangle : side;
    double formed = Machine.FLOP * side * (3 * n * n * n + side * triangle);
    return 100 * (Machine.FLOP * n * n * n + Machine.BLAS_CALL)
        + Machine.FLOP * side * side * side / 3
        + PRODUCTS * Machine.SPARSE_ENTRY * side * side
        + Math.min(formed, Machine.SPARSE_ENTRY * entries * entries);
  }

  private static double unknowns(Workload.Block block) {
    double rows = block.matrix().rows();
    return switch (block.role()) {
      case QUADRATIC -> 0;
      case NORM, CONSTRAINT -> 1.5 * rows;
      case KINKED -> 4 * rows;
      case CURVED -> 12 * rows;
      case POINTS -> rows * (2 + 3.0 * block.matrix().columns());
    };
  }

  private static double algebra(Workload.Block block) {
    Matrix matrix = block.matrix();
    double entries = (double) matrix.entries();
    double side = Math.min(matrix.rows(), matrix.columns());
    boolean gram = block.role() != Workload.Role.QUADRATIC;
    if (block.dense()) {
      return Machine.FLOP * ((gram ? entries * side : 0) + side * side * side / 3)
          + PRODUCTS * Machine.DENSE_ENTRY * entries
          + 5 * Machine.SPARSE_ENTRY * side * side;
    }
    // Eliminating the longer side joins the entries of each of its lines in pairs.
    double length = entries / Math.max(1, Math.max(matrix.rows(), matrix.columns()));
    return Machine.SPARSE_ENTRY * entries * (PRODUCTS + (gram ? length / 2 : 0));
  }
}
