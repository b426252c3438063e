package dev.switchback.method.interior;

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
    for (Workload.Block block : new Workload(program).blocks()) {
      step += Machine.UNKNOWN * unknowns(block) + algebra(block);
    }
    return Machine.SET_UP + STEPS * step;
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
