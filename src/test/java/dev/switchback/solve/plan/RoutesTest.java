package dev.switchback.solve.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.level.Data;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The choice of an engine, the hand-over, and the ends for want of memory or time. */
class RoutesTest {
  private static Program median(Data data, int rows, int columns, Reduction reduction) {
    Term fit =
        data.rows(data.normal(rows, columns), data.normal(rows), KinkedLoss.ABSOLUTE, reduction);
    return new Program(fit, List.of(), Box.free(columns));
  }

  /** The nearest rising sequence to n, n − 1, …, 1 is its mean, at n·(n² − 1)/12. */
  private static Program isotonic(int n) {
    int[] starts = IntStream.range(0, n).map(i -> 2 * i).toArray();
    int[] columns = IntStream.range(0, 2 * n - 2).map(k -> (k + 1) / 2).toArray();
    double[] values = IntStream.range(0, 2 * n - 2).mapToDouble(k -> 2 * (k % 2) - 1).toArray();
    Constraint rising =
        new LinearConstraint(
            "rising",
            SparseMatrix.ofRows(n, starts, columns, values),
            Selection.all(n),
            new double[n - 1],
            Vectors.filled(n - 1, Data.INF));
    double[] falling = IntStream.range(0, n).mapToDouble(i -> n - i).toArray();
    Term fit =
        new RowTerm(
            new LossRows(SparseMatrix.identity(n), falling, new SquaredLoss()),
            Reduction.SUM,
            null);
    return new Program(fit, List.of(rising), Box.free(n));
  }

  private static Result solve(Program program, Monitor monitor) {
    return Solver.solve(Planner.plan(Problem.of(program)), monitor).result();
  }

  private static Monitor withoutMemory() {
    return new Monitor() {
      @Override
      public boolean reserve(long heapBytes, long offHeapBytes) {
        return false;
      }
    };
  }

  @Test
  void manyRowsGoToTheLevelMethodAndManyVariablesToTheInterior() {
    try (Data data = new Data(1)) {
      assertThat(solve(median(data, 20_000, 5, Reduction.MAX), Monitor.NONE).method().type())
          .isEqualTo("level");
      Result chain = solve(isotonic(1000), Monitor.NONE);
      assertThat(chain.method().type()).isEqualTo("interior");
      assertThat(chain.objective()).isCloseTo(1000 * (1e6 - 1) / 12, withinPercentage(1e-4));
    }
  }

  @Test
  void aFactorThatCannotFitLeavesTheProblemToTheLevelMethod() {
    Result result = solve(isotonic(12), withoutMemory());
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.method().type()).isEqualTo("level");
    assertThat(result.objective()).isCloseTo(143, withinPercentage(1e-3));
  }

  @Test
  void ifNeitherFitsTheResultGivesTheFigures() {
    Result result = solve(isotonic(100_000), withoutMemory());
    assertThat(result.status()).isEqualTo(Status.NUMERICAL_ERROR);
    assertThat(result.warnings())
        .anyMatch(warning -> warning.matches(".*needs at least [1-9]\\d* MB.*"));
  }

  @Test
  void aCancellationAtAnyPollEndsTheRunAtOnceWithoutAFalseClaim() {
    Program program = isotonic(500);
    for (int polls = 0; polls < 400; polls += 1 + polls / 4) {
      int[] left = {polls};
      Result result =
          solve(
              program,
              new Monitor() {
                @Override
                public boolean cancelled() {
                  return left[0]-- <= 0;
                }
              });
      assertThat(left[0]).isGreaterThan(-10);
      if (result.status() == Status.OPTIMAL) {
        assertThat(result.objective()).isCloseTo(500 * (25e4 - 1) / 12, withinPercentage(1e-4));
      } else {
        assertThat(result.limit()).isEqualTo(Result.Limit.CANCELLED);
      }
    }
  }
}
