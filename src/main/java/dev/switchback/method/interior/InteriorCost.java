package dev.switchback.method.interior;

import dev.switchback.linalg.Matrix;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Workload;

/** The time of an interior-point run on one core, from sizes alone. */
final class InteriorCost {
  /** Factorisations in a typical run, with the set-up counted as three. */
  static final int STEPS = 20;

  /** Seconds for one operation on BLAS, and for one entry in a product with a vector. */
  static final double FLOP = 1 / 25e9;

  private static final double DENSE_ENTRY = 0.3e-9;
  static final double SPARSE_ENTRY = 1.5e-9;

  /** Seconds in each step for one row or column of the KKT matrix. */
  private static final double UNKNOWN = 60e-9;

  /** Products with the data in each step. */
  static final int PRODUCTS = 10;

  private static final double SET_UP = 3e-4;

  private InteriorCost() {}

  /** The fill of a sparse factor shows only in the set-up, so it is taken to be small. */
  static double seconds(Program program) {
    double step = 2 * UNKNOWN * program.dimension();
    for (Workload.Block block : new Workload(program).blocks()) {
      step += UNKNOWN * unknowns(block) + algebra(block);
    }
    return SET_UP + STEPS * step;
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
      return FLOP * ((gram ? entries * side : 0) + side * side * side / 3)
          + PRODUCTS * DENSE_ENTRY * entries
          + 5 * SPARSE_ENTRY * side * side;
    }
    // Eliminating the longer side joins the entries of each of its lines in pairs.
    double length = entries / Math.max(1, Math.max(matrix.rows(), matrix.columns()));
    return SPARSE_ENTRY * entries * (PRODUCTS + (gram ? length / 2 : 0));
  }
}
