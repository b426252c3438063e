package dev.switchback.method.sifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.InteriorRoute;
import dev.switchback.method.level.Data;
import dev.switchback.method.reduction.Faulty;
import dev.switchback.method.reduction.Runs;
import dev.switchback.method.reduction.WorkingSetRun;
import dev.switchback.method.reduction.WorkingSets;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sifting against the conic method on all the variables. */
class SiftingTest {
  private static final int N = 600;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void aWorkingSetProvesTheWholeProgramsOptimum(int seed) {
    try (Data data = new Data(seed)) {
      Program program = program(data, seed % 5, seed < 5);
      Verifier verifier = new Verifier(program, Tolerance.DEFAULT);
      assertThat(sift(verifier)).isEqualTo(Status.OPTIMAL);
      double whole = Runs.solved(program).best().objective();
      assertThat(verifier.best().objective()).isCloseTo(whole, within(3e-6 * Math.abs(whole)));
    }
  }

  @Test
  void itGivesWayWhenEveryVariableIsNeeded() {
    try (Data data = new Data(0)) {
      double[][] ones = {Vectors.filled(N, 1)};
      Program program =
          new Program(
              new LinearTerm(data.normal(N), 0),
              List.of(data.linear(ones, new double[] {N - 1}, new double[] {Data.INF})),
              new Box(new double[N], ones[0]));
      assertThat(sift(new Verifier(program, Tolerance.DEFAULT))).isEqualTo(Status.NUMERICAL_ERROR);
    }
  }

  @ParameterizedTest
  @EnumSource(Faulty.Fault.class)
  void aFaultyReductionGetsNoFalseClaimOut(Faulty.Fault fault) {
    for (int kind : new int[] {1, 2, 3}) {
      try (Data data = new Data(kind)) {
        Program program = program(data, kind, kind == 2);
        Task task = Runs.task(program);
        WorkingSets sets = Faulty.sets(new Sifting(task), fault, data);
        Runs.assertTrue(
            Runs.finish(task, new WorkingSetRun(task, sets, InteriorRoute::openSubproblem)),
            Runs.solved(program).best().objective(),
            "kind " + kind);
      }
    }
  }

  private static Status sift(Verifier verifier) {
    double[] start = new double[N];
    verifier.program().domain().project(start);
    Task task = new Task(verifier, start, () -> false, (heap, offHeap) -> true);
    try (EngineRun run =
        Sifting.route(InteriorRoute::openSubproblem)
            .candidate(task.program())
            .opener()
            .open(task, Data.INF)) {
      while (run.verdict() == null) {
        run.step();
      }
      return run.verdict();
    }
  }

  /** A risk of each kind against a return, over weights that add up to 1. */
  private static Program program(Data data, int kind, boolean simplex) {
    double[][] a = data.normal(20, N);
    double[] b = data.normal(20);
    Term quadratic = new QuadraticTerm(data.matrix(Data.gram(a)), new double[N], 0);
    Term risk =
        switch (kind) {
          case 0 -> quadratic;
          case 1 -> NormTerm.of(data.matrix(a), b, 2);
          case 2 -> data.rows(a, b, new KinkedLoss(-0.2, 1), Reduction.cvar(0.7));
          default -> data.rows(a, b, new HuberLoss(0.5), Reduction.MEAN);
        };
    List<Constraint> constraints = new ArrayList<>();
    if (kind == 4) {
      constraints.add(new ConvexConstraint("variance", quadratic, 0.5));
    }
    if (!simplex) {
      constraints.add(
          data.linear(new double[][] {Vectors.filled(N, 1)}, new double[] {1}, new double[] {1}));
    }
    return new Program(
        Data.sum(risk, new LinearTerm(data.normal(N), 0)),
        constraints,
        simplex ? new Simplex(N, 1) : new Box(new double[N], Vectors.filled(N, 0.1)));
  }
}
