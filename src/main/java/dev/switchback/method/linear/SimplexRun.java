package dev.switchback.method.linear;

import dev.switchback.highs.HighsFailure;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import java.util.List;

/**
 * HiGHS's presolve and simplex method, on a program that is linear or piecewise linear. Unless it
 * proves an optimum it gives way, as the interior method finds the smaller conflicts.
 */
public final class SimplexRun extends StageRun {
  public SimplexRun(Task task) {
    super(task);
  }

  @Override
  protected boolean advance() {
    try {
      Vertex vertex = Vertex.find(task, null, false);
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
    return List.of(MatrixForm.NAME, "simplex");
  }
}
