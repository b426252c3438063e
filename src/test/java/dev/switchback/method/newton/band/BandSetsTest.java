package dev.switchback.method.newton.band;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.InteriorRoute;
import dev.switchback.method.level.LevelEngine;
import dev.switchback.method.newton.SmoothProblem;
import dev.switchback.method.newton.SmoothProblem.Addition;
import dev.switchback.method.newton.SmoothProblem.Design;
import dev.switchback.method.newton.SmoothProblem.Family;
import dev.switchback.method.reduction.WorkingSetRun;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandSetsTest {
  private record Outcome(Status status, double[] x, double objective, double bound) {}

  private static Outcome solve(Program program, Function<Task, EngineRun> engine) {
    Verifier verifier = new Verifier(program, Tolerance.DEFAULT);
    double[] start = new double[program.dimension()];
    program.domain().project(start);
    try (EngineRun run =
        engine.apply(new Task(verifier, start, () -> false, (heap, offHeap) -> true))) {
      while (run.verdict() == null) {
        run.step();
      }
      double[] x = run.standing().x();
      return new Outcome(run.verdict(), x, program.objective().value(x), verifier.lowerBound(x));
    }
  }

  private static Outcome solve(Program program) {
    return solve(
        program,
        task ->
            new WorkingSetRun(
                task,
                new BandSets(task, KinkedProgram.of(program)),
                InteriorRoute::openSubproblem));
  }

  private static SmoothProblem problem(int kind, int m, int n) {
    return new SmoothProblem(
        Family.values()[8 + kind % 4],
        Addition.values()[kind / 4 % 10],
        Design.values()[kind % 7],
        m,
        n,
        kind);
  }

  @Test
  void everyLossPenaltyAndConstraintAgreesWithTheLevelMethod() {
    long before = NativeBufferPool.takenBytes();
    for (int kind = 0; kind < 40; kind++) {
      try (SmoothProblem problem = problem(kind, 2500, 8)) {
        Outcome found = solve(problem.program());
        Outcome twin = solve(problem.program(), new LevelEngine()::open);
        assertThat(List.of(found.status, twin.status))
            .as("kind " + kind)
            .containsOnly(Status.OPTIMAL);
        assertThat(found.objective)
            .as("kind " + kind)
            .isCloseTo(twin.objective, within(2e-6 * twin.objective));
        assertThat(found.bound).as("kind " + kind).isLessThanOrEqualTo((1 + 1e-7) * twin.objective);
      }
    }
    assertThat(NativeBufferPool.takenBytes()).isLessThanOrEqualTo(before);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"30000, 30, 0", "2000, 120, 0", "200, 600, 8"})
  void tallAndWideProgramsSeldomGiveWay(int m, int n, int from) {
    List<Integer> unsolved = new ArrayList<>();
    for (int kind = from; kind < 40; kind++) {
      try (SmoothProblem problem = problem(kind, m, n)) {
        if (solve(problem.program()).status != Status.OPTIMAL) {
          unsolved.add(kind);
        }
      }
    }
    assertThat(unsolved).hasSizeLessThan(3);
  }

  /** The 0.8 quantile of each group of 101 numbers is its 81st. No sample has every group. */
  @Test
  void rareIndicatorsGetTheirOwnQuantiles() {
    int groups = 12;
    int m = 60_000;
    SplittableRandom random = new SplittableRandom(1);
    double[] b = random.doubles(m).map(v -> 1e6 + v).toArray();
    double[] expected = new double[groups];
    try (DenseMatrix a = DenseMatrix.zeros(m, groups)) {
      for (int g = 0, first = 0; g < groups; g++) {
        int size = g == groups - 1 ? m - first : g % 2 == 0 ? 6 : 101;
        for (int i = first; i < first + size; i++) {
          a.set(i, g, 1);
          b[i] -= 1e5 * g;
        }
        expected[g] = Arrays.stream(b, first, first + size).sorted().toArray()[(int) (0.8 * size)];
        first += size;
      }
      Term fit = new RowTerm(new LossRows(a, b, KinkedLoss.quantile(0.8)), Reduction.SUM, null);
      Outcome found = solve(new Program(fit, List.of(), Box.free(groups)));
      assertThat(found.status).isEqualTo(Status.OPTIMAL);
      assertThat(found.objective).isCloseTo(fit.value(expected), within(1e-6 * found.objective));
    }
  }

  @Test
  void theAnswerDoesNotDependOnTheThreads() {
    try (SmoothProblem problem = problem(0, 60_000, 20)) {
      Outcome first = solve(problem.program());
      assertThat(first.status).isEqualTo(Status.OPTIMAL);
      Shards.limitThreads(1);
      assertThat(solve(problem.program()).x).isEqualTo(first.x);
    } finally {
      Shards.limitThreads(0);
    }
  }

  @Test
  void anUnboundedProgramGivesWay() {
    try (SmoothProblem problem = problem(0, 2000, 8)) {
      Term falling =
          new SumTerm(
              List.of(problem.program().objective(), new LinearTerm(Vectors.filled(8, 1e4), 0)));
      assertThat(solve(new Program(falling, List.of(), Box.free(8))).status)
          .isEqualTo(Status.NUMERICAL_ERROR);
    }
  }
}
