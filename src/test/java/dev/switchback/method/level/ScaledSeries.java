package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import java.util.ArrayList;
import java.util.List;

/**
 * Planted problems under the default tolerances alone, with the objective, each constraint and the
 * variables scaled from 1e-8 to 1e8. It serves any method that needs no constants.
 */
public final class ScaledSeries {
  private static final int ITERATIONS = 20_000;

  private ScaledSeries() {}

  /** The problem with this seed. */
  public static Planted problem(Data data) {
    return new Planted(data, 1 + data.random.nextInt(50), 8, true);
  }

  public static Result solve(Program program, MethodType type) {
    MethodSettings method =
        new MethodSettings(type, null, null, null, null, null, null, null, null, null, null, null);
    Limits limits = new Limits(Limits.DEFAULT.seconds(), ITERATIONS);
    Problem problem =
        new Problem(program, null, method, ReferenceSettings.AUTO, Accuracy.DEFAULT, null, limits);
    return Solver.solve(Planner.plan(problem), Monitor.NONE).result();
  }

  /** Fails at any false claim, and returns the seeds that did not end OPTIMAL with six digits. */
  public static List<String> unsolved(MethodType type, int from, int to) {
    List<String> unsolved = new ArrayList<>();
    for (int seed = from; seed < to; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = problem(data);
        Result result = solve(planted.program, type);
        assertTruthful(planted, result, "seed " + seed);
        if (result.status() != Status.OPTIMAL) {
          unsolved.add(seed + " " + result.status());
        } else if (error(planted, result) < -allowed(planted, 2e-6)) {
          unsolved.add(seed + " below the optimum");
        }
      }
    }
    return unsolved;
  }

  private static double error(Planted planted, Result result) {
    return planted.program.objective().value(result.x()) - planted.optimum;
  }

  /** The planted point is optimal only up to the rounding in its subgradients. */
  private static double allowed(Planted planted, double relative) {
    return (relative + 1e-10) * Math.abs(planted.optimum) + 1e-10 * planted.scale;
  }

  private static void assertTruthful(Planted planted, Result result, String name) {
    assertThat(result.status()).as(name).isNotIn(Status.INFEASIBLE, Status.UNBOUNDED);
    boolean optimal = result.status() == Status.OPTIMAL;
    if (result.lowerBound() != null
        && (optimal || result.certificate().scope() == Result.Scope.GLOBAL)) {
      assertThat(result.lowerBound())
          .as(name)
          .isLessThanOrEqualTo(planted.optimum + allowed(planted, 0));
    }
    if (optimal) {
      assertThat(error(planted, result))
          .as(name)
          .isBetween(-allowed(planted, 1e-5), allowed(planted, 1.001e-6));
      for (int k = 0; k < planted.constraintScales.size(); k++) {
        assertHolds(
            planted.program.constraints().get(k),
            result.x(),
            planted.constraintScales.get(k),
            name);
      }
    }
  }

  /** To six digits of the row's size, and to 1e-6 unless that is below its rounding. */
  private static void assertHolds(Constraint constraint, double[] x, double scale, String name) {
    double[] values = new double[constraint.rows()];
    constraint.values(x, values);
    for (int i = 0; i < values.length; i++) {
      double size =
          scale
              + Math.abs(values[i])
              + (constraint instanceof LinearConstraint rows ? rows.magnitude(i, x) : 10 * scale);
      assertThat(constraint.excess(i, values[i]))
          .as(name)
          .isLessThanOrEqualTo(Math.max(Math.min(1e-6, 2e-6 * size), 1e-13 * size));
    }
  }
}
