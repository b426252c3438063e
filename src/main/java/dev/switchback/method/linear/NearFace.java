package dev.switchback.method.linear;

import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Task;
import dev.switchback.method.reduction.FixedColumns;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A vertex of a very wide or very tall linear program, from the columns or rows near its optimal
 * face. If that is optimal in the whole program, it is a vertex of it too.
 */
final class NearFace {
  /** A basis has as many lines as the shorter side. So many times that are kept beside the face. */
  private static final int SPARE = 4;

  private static final int LEAST_RATIO = 4 * SPARE;

  /** A row binds if its slack is below this share of its terms. */
  private static final double BINDING = 1e-6;

  private NearFace() {}

  /** Null if the program is neither, or HiGHS finds no optimum. */
  static @Nullable Vertex find(Task task, Vertex.Start start) {
    Program whole = task.program();
    if (whole.rows() / LEAST_RATIO > whole.dimension()) {
      return amongRows(task, start);
    }
    return whole.dimension() / LEAST_RATIO > whole.rows() && whole.domain() instanceof Box box
        ? amongColumns(task, box, start)
        : null;
  }

  private static @Nullable Vertex amongColumns(Task task, Box box, Vertex.Start start) {
    Program whole = task.program();
    double[] x = start.x();
    double[] z = reducedCosts(whole, start);
    double[] scales = task.verifier().data().scales();
    double rate = Vectors.sumAbs(x) / Vectors.sumAbs(z);
    double[] bounds = new double[x.length];
    double[] distances = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double bound = z[j] > 0 ? box.lower()[j] : box.upper()[j];
      if (Math.abs(x[j] - bound) < rate * Math.abs(z[j])) {
        bounds[j] = bound;
        distances[j] = Math.abs(z[j]) / scales[j];
      }
    }
    double most = reach(distances, SPARE * whole.rows());
    int[] free = IntStream.range(0, x.length).filter(j -> distances[j] <= most).toArray();
    try (FixedColumns part = new FixedColumns(whole, free, bounds)) {
      Vertex.Start own = new Vertex.Start(part.forward(x), part.forward(start.multipliers()));
      Vertex found = Vertex.find(task, part.program(), own, false);
      return found == null
          ? null
          : new Vertex(part.invertPoint(found.x()), part.invert(found.multipliers()), null);
    }
  }

  /** c + Aᵀy. */
  private static double[] reducedCosts(Program program, Vertex.Start start) {
    double[] z = new double[program.dimension()];
    program.objective().evaluate(start.x(), 1, z);
    for (int k = 0; k < start.multipliers().length; k++) {
      double[] y = start.multipliers()[k];
      for (int i = 0; i < y.length; i++) {
        linear(program, k).addRow(i, y[i], z);
      }
    }
    return z;
  }

  private static @Nullable Vertex amongRows(Task task, Vertex.Start start) {
    Program whole = task.program();
    double[][] slacks = new double[whole.constraints().size()][];
    Arrays.setAll(slacks, k -> slacks(linear(whole, k), start.x()));
    double most =
        reach(
            Arrays.stream(slacks).flatMapToDouble(Arrays::stream).toArray(),
            SPARE * whole.dimension());
    int[][] chosen = new int[slacks.length][];
    Arrays.setAll(
        chosen,
        k -> IntStream.range(0, slacks[k].length).filter(i -> slacks[k][i] <= most).toArray());
    int[] kept = IntStream.range(0, chosen.length).filter(k -> chosen[k].length > 0).toArray();
    List<LinearConstraint> rows = new ArrayList<>();
    try {
      Arrays.stream(kept).forEach(k -> rows.add(select(linear(whole, k), chosen[k])));
      double[][] y = new double[kept.length][];
      Arrays.setAll(y, t -> Vectors.pick(start.multipliers()[kept[t]], chosen[kept[t]]));
      Program part = new Program(whole.objective(), List.<Constraint>copyOf(rows), whole.domain());
      Vertex found = Vertex.find(task, part, new Vertex.Start(start.x(), y), false);
      return found == null ? null : padded(found, whole, kept, chosen);
    } finally {
      rows.forEach(each -> each.matrix().close());
    }
  }

  /** As shares of each row's terms; 0 where it binds. */
  private static double[] slacks(LinearConstraint rows, double[] x) {
    double[] values = new double[rows.rows()];
    rows.values(x, values);
    for (int i = 0; i < values.length; i++) {
      double slack = Math.min(values[i] - rows.lower(i), rows.upper(i) - values[i]);
      double share = slack / (slack + rows.magnitude(i, x));
      values[i] = Double.isInfinite(slack) ? slack : slack > 0 && share > BINDING ? share : 0;
    }
    return values;
  }

  private static LinearConstraint select(LinearConstraint rows, int[] chosen) {
    return new LinearConstraint(
        rows.name(),
        rows.matrix().select(chosen),
        rows.over(),
        Vectors.pick(rows.atLeast(), chosen),
        Vectors.pick(rows.atMost(), chosen));
  }

  /** The rows that were left out get multipliers of 0. */
  private static Vertex padded(Vertex found, Program whole, int[] kept, int[][] chosen) {
    Multipliers own = found.multipliers();
    double[][] y = whole.zeroMultipliers();
    for (int t = 0; t < kept.length; t++) {
      double[] values = own.constraints().get(t).rows();
      for (int i = 0; i < values.length; i++) {
        y[kept[t]][chosen[kept[t]][i]] = values[i];
      }
    }
    List<Multipliers.Dual> duals =
        Arrays.stream(y).map(rows -> new Multipliers.Dual(rows, List.of())).toList();
    return new Vertex(
        found.x(),
        new Multipliers(own.anchor(), own.objectiveWeight(), own.objective(), duals),
        null);
  }

  /** The distance that takes in every 0, and so many of the others. */
  private static double reach(double[] distances, int spare) {
    double[] sorted = Arrays.stream(distances).filter(each -> each > 0).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[Math.min(spare, sorted.length - 1)];
  }

  private static LinearConstraint linear(Program program, int k) {
    return (LinearConstraint) program.constraints().get(k);
  }
}
