package dev.switchback.method.level;

import dev.switchback.Internal;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Workload;

/**
 * The time of a run of the level method on one core, from sizes alone.
 *
 * @param steps the evaluations that it should need
 */
@Internal
public record LevelCost(double steps, double seconds, long bytes) {
  /** Linear rows need one product and no loss. */
  private static final double CONSTRAINT_SHARE = 0.35;

  /** A screen keeps about so many rows for each variable, after some full evaluations. */
  private static final double SCREENED_ROWS = 8;

  private static final double FULL_EVALUATIONS = 8;

  /** The sweeps of dual coordinate ascent, which needs no projection. */
  private static final double ASCENT_SWEEPS = 300;

  /** Evaluations a variable where eigenvalues meet at the optimum, as its kinks are then curved. */
  private static final double SPECTRAL_STEPS = 15;

  /** The interior method gives a matrix more digits, so it keeps what it solves in this time. */
  private static final double LEAST_SPECTRAL_SECONDS = 0.05;

  /** About three evaluations a variable, and a pivot for each linear row that binds. */
  public static LevelCost of(Program program) {
    double n = program.dimension();
    boolean ascent = DualAscentPhase.suits(program);
    Workload workload = new Workload(program);
    double steps =
        ascent ? ASCENT_SWEEPS : 20 + (workload.spectra().isEmpty() ? 3 : SPECTRAL_STEPS) * n;
    double pivots = ascent ? 0 : 5 * steps + 10 * Math.min(program.rows(), 3 * n);
    double seconds = Machine.DENSE_ENTRY * pivots * 5 * n * n;
    long rows = 0;
    long denseEntries = 0;
    for (Workload.Block block : workload.blocks()) {
      Matrix matrix = block.matrix();
      boolean kinked = block.role() == Workload.Role.KINKED;
      // With more rows than variables the dual is flat, and its ascent is priced without BLAS.
      boolean blas = block.dense() && !(ascent && matrix.rows() > n);
      double evaluation =
          2 * (blas ? Machine.DENSE_ENTRY : Machine.SPARSE_ENTRY) * matrix.entries()
              + (block.role() == Workload.Role.CURVED ? Machine.CURVED_ROW : Machine.KINKED_ROW)
                  * matrix.rows();

      evaluation *= block.role() == Workload.Role.CONSTRAINT ? CONSTRAINT_SHARE : 1;
      double kept =
          kinked && !ascent ? Math.min(1, SCREENED_ROWS * n / Math.max(1, matrix.rows())) : 1;

      seconds += evaluation * Math.min(steps, FULL_EVALUATIONS + kept * steps);
      rows += matrix.rows();
      denseEntries += block.dense() ? matrix.entries() : 0;
    }
    for (Workload.Spectrum spectrum : workload.spectra()) {
      SpectralFunction function = spectrum.function();
      seconds += function == null ? 0 : steps * Machine.FLOP * function.flops();
      seconds = Math.max(seconds, LEAST_SPECTRAL_SECONDS);
    }
    return new LevelCost(
        steps, seconds, LevelMethod.memoryBytes(program.dimension(), rows, denseEntries));
  }
}
