package dev.switchback.verify.data;

import dev.switchback.geometry.Box;
import dev.switchback.geometry.Separable;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;

/**
 * A box that holds every feasible point, by bound propagation: a row Σ a_k·x_k ≤ b gives a_j·x_j ≤
 * b − Σ_{k≠j} min(a_k·x_k). It follows a chain of rows in either order.
 */
final class PropagatedBounds {
  private static final int SWEEPS = 4;

  private final Box box;
  private double least;
  private double magnitude;
  private int unbounded;

  private PropagatedBounds(Box domain) {
    box = new Box(domain.lower().clone(), domain.upper().clone());
  }

  static Box of(Program program) {
    PropagatedBounds bounds = new PropagatedBounds(Separable.bounds(program.domain()));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (Constraint constraint : program.constraints()) {
        for (int k = 0; k < constraint.rows(); k++) {
          if (constraint instanceof LinearConstraint rows) {
            int i = sweep % 2 == 0 ? k : rows.rows() - 1 - k;
            bounds.tighten(rows, i, 1, rows.upper(i));
            bounds.tighten(rows, i, -1, -rows.lower(i));
          }
        }
      }
    }
    return bounds.box;
  }

  /** Uses sign·row ≤ b. Only infinite bounds are replaced, so that rounding cannot build up. */
  private void tighten(LinearConstraint rows, int i, int sign, double b) {
    least = 0;
    magnitude = Math.abs(b);
    unbounded = 0;
    rows.matrix()
        .forEachEntry(
            i,
            (k, a) -> {
              double term = leastTerm(rows.over().index(k), sign * a);
              unbounded += Double.isFinite(term) ? 0 : 1;
              least += Double.isFinite(term) ? term : 0;
              magnitude += Double.isFinite(term) ? Math.abs(term) : 0;
            });
    rows.matrix()
        .forEachEntry(
            i,
            (k, a) -> {
              int j = rows.over().index(k);
              double own = leastTerm(j, sign * a);
              double[] side = sign * a > 0 ? box.upper() : box.lower();
              if (a != 0
                  && unbounded == (Double.isFinite(own) ? 0 : 1)
                  && Double.isInfinite(side[j])) {
                double others = least - (Double.isFinite(own) ? own : 0);
                side[j] = (b - others + Rounding.CANCELLED * magnitude) / (sign * a);
              }
            });
  }

  private double leastTerm(int j, double a) {
    return a == 0 ? 0 : a * (a > 0 ? box.lower()[j] : box.upper()[j]);
  }
}
