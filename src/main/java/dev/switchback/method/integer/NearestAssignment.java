package dev.switchback.method.integer;

import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.engine.Task;
import dev.switchback.method.linear.HighsMemory;
import dev.switchback.method.linear.RowList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A first guess at the integers: those that let the whole terms' variables stay nearest, in the
 * 1-norm, to the relaxation's optimum. A master without cuts would guess blindly.
 */
final class NearestAssignment {
  private static final int MOST_NODES = 50;

  private NearestAssignment() {}

  /** Null if a short search finds none. */
  static double @Nullable [] to(double[] relaxed, OuterForm form, Task task) {
    int[] columns =
        form.epigraphs.stream()
            .map(epigraph -> epigraph.piece().over())
            .flatMapToInt(over -> IntStream.range(0, over.size()).map(over::index))
            .distinct()
            .toArray();
    LinearProgram own = form.linear;
    int n = own.columns();
    int all = n + 2 * columns.length;
    RowList rows = new RowList();
    rows.copyAll(own);
    for (int k = 0; k < columns.length; k++) {
      int row = rows.add(relaxed[columns[k]], relaxed[columns[k]]);
      rows.set(row, columns[k], 1);
      rows.set(row, n + 2 * k, 1);
      rows.set(row, n + 2 * k + 1, -1);
    }
    double[] cost = Vectors.filled(all, 1);
    double[] upper = Arrays.copyOf(own.upper(), all);
    Arrays.fill(cost, 0, n, 0);
    Arrays.fill(upper, n, all, Double.POSITIVE_INFINITY);
    LinearProgram nearest =
        rows.in(own.withCost(cost, 0).withBounds(Arrays.copyOf(own.lower(), all), upper));
    try (Highs highs = Highs.open(task.interrupted())) {
      new HighsMemory(task.memory(), highs).admit(nearest);
      Master.forGuesses(highs)
          .option("large_matrix_value", Double.POSITIVE_INFINITY)
          .option("mip_max_nodes", MOST_NODES)
          .load(nearest);
      highs.run();
      return highs.figure("mip_gap") < Double.POSITIVE_INFINITY
          ? Arrays.copyOf(highs.solution().x(), n)
          : null;
    }
  }
}
