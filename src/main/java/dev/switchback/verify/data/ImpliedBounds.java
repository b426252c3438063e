package dev.switchback.verify.data;

import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import org.jspecify.annotations.Nullable;

/** The tightest bound on each side of each variable that a linear row with one entry gives. */
public final class ImpliedBounds {
  /** coefficient·x_j is held by the row, so x_j is held by the value. */
  public record Limit(double value, RowId row, double coefficient) {}

  private final @Nullable Limit[] lower;
  private final @Nullable Limit[] upper;

  ImpliedBounds(Program program) {
    lower = new Limit[program.dimension()];
    upper = new Limit[program.dimension()];
    for (int k = 0; k < program.constraints().size(); k++) {
      if (program.constraints().get(k) instanceof LinearConstraint rows) {
        for (int i = 0; i < rows.rows(); i++) {
          add(rows, new RowId(k, i));
        }
      }
    }
  }

  /** The limit that stops the variable from rising, or from falling; null if there is none. */
  public @Nullable Limit of(int variable, boolean rising) {
    return (rising ? upper : lower)[variable];
  }

  private void add(LinearConstraint rows, RowId id) {
    int[] found = new int[2];
    double[] entry = new double[1];
    rows.matrix()
        .forEachEntry(
            id.row(),
            (j, value) -> {
              if (value != 0) {
                found[0]++;
                found[1] = j;
                entry[0] = value;
              }
            });
    if (found[0] == 1) {
      int j = rows.over().index(found[1]);
      double first = rows.lower(id.row()) / entry[0];
      double second = rows.upper(id.row()) / entry[0];
      tighten(lower, j, new Limit(entry[0] > 0 ? first : second, id, entry[0]), -1);
      tighten(upper, j, new Limit(entry[0] > 0 ? second : first, id, entry[0]), 1);
    }
  }

  private static void tighten(@Nullable Limit[] side, int j, Limit limit, int sign) {
    Limit known = side[j];
    if (Double.isFinite(limit.value())
        && (known == null || sign * limit.value() < sign * known.value())) {
      side[j] = limit;
    }
  }
}
