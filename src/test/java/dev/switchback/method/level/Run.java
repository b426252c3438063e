package dev.switchback.method.level;

import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;

/** One run of the level method. The status is null if the evaluations ran out first. */
record Run(Status status, Standing standing, int evaluations) {
  static final Tolerance DEFAULT = Tolerance.DEFAULT;
  private static final int EVALUATIONS = 20_000;

  static Run of(Program program) {
    return of(program, DEFAULT);
  }

  static Run of(Program program, Tolerance tolerance) {
    return of(program, tolerance, new double[program.dimension()]);
  }

  static Run of(Program program, Tolerance tolerance, double[] start) {
    double[] inside = start.clone();
    program.domain().project(inside);
    return of(new LevelMethod(program, inside, tolerance, () -> false));
  }

  static Run of(LevelMethod started) {
    try (LevelMethod method = started) {
      int evaluations = 0;
      for (; method.verdict() == null && evaluations < EVALUATIONS; evaluations++) {
        method.step();
      }
      return new Run(method.verdict(), method.standing(), evaluations);
    }
  }

  double objective() {
    return standing.objective();
  }

  double lowerBound() {
    return standing.bound() == null ? Double.NEGATIVE_INFINITY : standing.bound().value();
  }

  /** The largest violation at the answer, computed afresh. */
  double violation(Program program) {
    double largest = 0;
    for (Constraint constraint : program.constraints()) {
      double[] values = new double[constraint.rows()];
      constraint.values(standing.x(), values);
      for (int i = 0; i < values.length; i++) {
        largest = Math.max(largest, constraint.excess(i, values[i]));
      }
    }
    return largest;
  }

  boolean global() {
    return standing.bound() != null && standing.bound().region() == null;
  }
}
