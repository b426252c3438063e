package dev.switchback.problem.result;

import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import dev.switchback.solve.Refusal;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds how far each row of a conflict must move alone. The certificate gives a least distance,
 * 1/|y|, which a curved row or another choice of y can make too short. So each distance is solved
 * for, by an {@link ElasticProgram}, while a small budget lasts.
 */
public final class Loosening {
  private static final int MOST_SOLVES = 60;

  /** The solves may take as long as the proof did, and at least this long. */
  private static final double LEAST_SECONDS = 5;

  private final long began = System.nanoTime();
  private final double budget;
  private final Monitor monitor;
  private int solves;

  private Loosening(double budget, Monitor watched) {
    this.budget = budget;
    monitor =
        new Monitor() {
          @Override
          public boolean cancelled() {
            return watched.cancelled();
          }

          @Override
          public boolean reserve(long heapBytes, long offHeapBytes) {
            return watched.reserve(heapBytes, offHeapBytes);
          }
        };
  }

  /**
   * The solver's result, with exact distances if it has a proof of infeasibility.
   *
   * @param auxiliary the constraints that the user did not write
   */
  public static Result of(Problem problem, Result solved, IntPredicate auxiliary, Monitor monitor) {
    double budget =
        Math.min(
            Math.max(LEAST_SECONDS, solved.seconds()),
            problem.limits().seconds() - solved.seconds());
    return solved.farkas() == null
        ? solved
        : new Loosening(budget, monitor).exact(problem.program(), solved, auxiliary);
  }

  private Result exact(Program program, Result solved, IntPredicate auxiliary) {
    Map<String, Integer> indices = new HashMap<>();
    for (Constraint constraint : program.constraints()) {
      indices.put(constraint.name(), indices.size());
    }
    if (indices.size() < program.constraints().size()) {
      return solved;
    }
    List<Result.Conflict> conflict = new ArrayList<>(Objects.requireNonNull(solved.conflict()));
    List<RowId> rows =
        conflict.stream()
            .map(row -> new RowId(Objects.requireNonNull(indices.get(row.name())), row.row()))
            .toList();
    ElasticProgram elastic = new ElasticProgram(program, rows, auxiliary);
    for (int k = 0; k < rows.size(); k++) {
      RowId row = rows.get(k);
      double[] y = Objects.requireNonNull(solved.farkas()).get(row.constraint()).multipliers();
      Result.Conflict entry = conflict.get(k);
      if (y != null && !auxiliary.test(row.constraint())) {
        Double by = distance(() -> elastic.movingRow(row, y[row.row()]), entry.loosenBy());
        conflict.set(k, new Result.Conflict(entry.name(), entry.row(), entry.label(), by));
      }
    }
    List<Result.ConflictBound> bounds =
        Objects.requireNonNull(solved.conflictBounds()).stream()
            .map(
                bound -> bound.loosenedBy(distance(() -> moving(elastic, bound), bound.loosenBy())))
            .toList();
    return solved.edited(
        result -> {
          result.conflict = conflict;
          result.conflictBounds = bounds;
          result.seconds += seconds();
        });
  }

  private static Program moving(ElasticProgram elastic, Result.ConflictBound bound) {
    double sign = Math.signum(bound.multiplier());
    Integer variable = bound.variable();
    return variable == null ? elastic.movingTotal(sign) : elastic.movingBound(variable, sign);
  }

  /** The program's optimum; null if no move ends the conflict; or else the certificate's figure. */
  private @Nullable Double distance(Supplier<Program> elastic, @Nullable Double least) {
    if (++solves > MOST_SOLVES || seconds() >= budget || monitor.cancelled()) {
      return least;
    }
    Problem problem =
        new Problem(
            elastic.get(),
            null,
            MethodSettings.DEFAULT,
            ReferenceSettings.AUTO,
            Accuracy.DEFAULT,
            null,
            new Limits(budget - seconds(), Long.MAX_VALUE));
    try {
      Result result = Solver.solve(Planner.plan(problem), monitor).result();
      Double found = result.status() == Status.OPTIMAL ? result.objective() : null;
      return result.status() == Status.INFEASIBLE
          ? null
          : found != null && found > 0 ? found : least;
    } catch (Refusal noEngineTakesIt) {
      return least;
    }
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }
}
