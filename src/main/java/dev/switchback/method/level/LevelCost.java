package dev.switchback.method.level;

import dev.switchback.Internal;
import dev.switchback.function.Composite;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Workload;
import dev.switchback.method.level.state.Tuning;
import java.util.Arrays;
import java.util.List;

/**
 * The time of a run of the level method on one core, from sizes alone.
 *
 * @param steps the evaluations that it should need
 */
@Internal
public record LevelCost(double steps, double seconds, long bytes) {
  /** Seconds for one entry in an evaluation's two products, and for one row's loss. */
  private static final double DENSE_ENTRY = 0.6e-9;

  private static final double SPARSE_ENTRY = 2.5e-9;
  private static final double KINKED_ROW = 5e-9;
  private static final double CURVED_ROW = 20e-9;

  /** Linear rows need one product and no loss. */
  private static final double CONSTRAINT_SHARE = 0.35;

  /** Seconds for one multiplication in the projection. */
  private static final double PROJECTION = 0.25e-9;

  /** A screen keeps about so many rows for each variable, after some full evaluations. */
  private static final double SCREENED_ROWS = 8;

  private static final double FULL_EVALUATIONS = 8;

  /** The sweeps of dual coordinate ascent, which needs no projection. */
  private static final double ASCENT_SWEEPS = 300;

  /** About three evaluations a variable, and a pivot for each linear row that binds. */
  public static LevelCost of(Program program) {
    double n = program.dimension();
    boolean ascent = ridgedKinks(program);
    double steps = ascent ? ASCENT_SWEEPS : 20 + 3 * n;
    double pivots = ascent ? 0 : 5 * steps + 10 * Math.min(program.rows(), 3 * n);
    double seconds = PROJECTION * pivots * 6 * n * n;
    long rows = 0;
    long denseEntries = 0;
    for (Workload.Block block : new Workload(program).blocks()) {
      Matrix matrix = block.matrix();
      boolean kinked = block.role() == Workload.Role.KINKED;
      double evaluation =
          (block.dense() ? DENSE_ENTRY : SPARSE_ENTRY) * matrix.entries()
              + (block.role() == Workload.Role.CURVED ? CURVED_ROW : KINKED_ROW) * matrix.rows();

      evaluation *= block.role() == Workload.Role.CONSTRAINT ? CONSTRAINT_SHARE : 1;
      double kept =
          kinked && !ascent ? Math.min(1, SCREENED_ROWS * n / Math.max(1, matrix.rows())) : 1;

      seconds += evaluation * Math.min(steps, FULL_EVALUATIONS + kept * steps);
      rows += matrix.rows();
      denseEntries += block.dense() ? matrix.entries() : 0;
    }
    return new LevelCost(
        steps, seconds, LevelMethod.memoryBytes(program.dimension(), rows, denseEntries));
  }

  /** Whether the program looks like those that {@link DualAscentPhase} leads. */
  private static boolean ridgedKinks(Program program) {
    int n = program.dimension();
    if (n <= Tuning.ASCENT_VARIABLES
        || !program.constraints().isEmpty()
        || !(program.domain() instanceof Box box)
        || Arrays.stream(box.lower()).anyMatch(Double::isFinite)
        || Arrays.stream(box.upper()).anyMatch(Double::isFinite)) {
      return false;
    }
    Composite split = Composite.split(program.objective(), n);
    List<Piece> rest = Piece.of(split.rest(), n);
    return Vectors.maxAbs(split.simple().l1()) == 0
        && Arrays.stream(split.simple().ridge()).filter(ridge -> ridge == 0).count() <= 1
        && rest.size() == 1
        && rest.get(0).shape() instanceof Shape.Losses losses
        && losses.loss() instanceof KinkedLoss
        && losses.reduction().additive();
  }
}
