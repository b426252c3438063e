package dev.switchback.method.linear;

import dev.switchback.function.structure.Piece;
import dev.switchback.highs.Highs;
import dev.switchback.highs.HighsFailure;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.engine.Workload;
import java.util.List;

/**
 * HiGHS's presolve and simplex method, on a program that is linear or piecewise linear. Unless it
 * proves an optimum it gives way, as the interior method finds the smaller conflicts.
 */
public final class SimplexRun extends StageRun {
  static final List<String> STEPS = List.of(MatrixForm.NAME, Vertex.SIMPLEX);

  /** With fewer entries, an interior point takes no longer than a call to the helper process. */
  private static final long LEAST_ENTRIES = 1_000;

  /** With more, nothing in the sizes tells which method is faster. */
  private static final long MOST_ENTRIES = 20_000;

  public SimplexRun(Task task) {
    super(task);
  }

  /** Whether it usually beats an interior point and the crossover after it. */
  public static boolean isQuickest(Program program) {
    if (program.integers().length > 0 || Linearity.of(program) != Linearity.LINEAR) {
      return false;
    }
    long entries = new Workload(program).entries();
    return entries >= LEAST_ENTRIES
        && entries <= MOST_ENTRIES
        && !Piece.of(program.objective(), program.dimension()).isEmpty()
        && Highs.available();
  }

  @Override
  protected boolean advance() {
    try {
      Vertex vertex = Vertex.find(task, task.program(), null, false);
      if (vertex != null) {
        offer(vertex.x(), vertex.multipliers());
      }
    } catch (HighsFailure | HighsMemory.Exceeded | Allowance.Exceeded e) {
      // The next route needs no HiGHS, and reports a want of memory itself.
      return false;
    }
    return false;
  }

  @Override
  protected double[] current() {
    return task.start();
  }

  @Override
  public List<String> route() {
    return STEPS;
  }
}
