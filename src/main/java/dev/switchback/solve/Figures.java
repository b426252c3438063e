package dev.switchback.solve;

import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import org.jspecify.annotations.Nullable;

/**
 * A program's values at a point. Any of them may have overflowed.
 *
 * @param values by constraint and row
 * @param violation the largest excess of any row, and at least 0
 */
record Figures(double objective, double[][] values, double violation) {

  static Figures at(Program program, double[] x) {
    double[][] values = program.zeroMultipliers();
    double violation = 0;
    for (int k = 0; k < values.length; k++) {
      Constraint constraint = program.constraints().get(k);
      constraint.values(x, values[k]);
      for (int i = 0; i < values[k].length; i++) {
        violation = Math.max(violation, constraint.excess(i, values[k][i]));
      }
    }
    return new Figures(program.objective().value(x), values, violation);
  }

  /** The value, or null in place of NaN or an infinity. */
  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
