package dev.switchback.method.splitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.cone.TriangleCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.level.Data;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class SplittingTest {
  /**
   * By Moreau, p is the projection of v if p is in the cone, p − v in its dual, and ⟨p, p − v⟩ = 0.
   */
  @Test
  void projectionsMeetMoreausConditions() {
    try (Data data = new Data(1)) {
      for (Cone cone :
          List.of(
              Cone.NON_NEGATIVE,
              Cone.secondOrder(4),
              Cone.rotated(4),
              Cone.EXPONENTIAL,
              Cone.power(0.3),
              new TriangleCone(3))) {
        for (int trial = 0; trial < 400; trial++) {
          double[] v = data.normal(cone.size());
          v[data.random.nextInt(v.length)] *= data.chance(0.1) ? 0 : data.decades(1);
          double[] p = v.clone();
          Projection.onto(cone).apply(p, 0);
          double[] dual = new double[v.length];
          Vectors.subtract(p, v, dual);
          double error = 1e-7 * (1 + Vectors.norm(v));

          assertThat(cone.violation(p, 0)).as("%s", cone).isLessThan(error);
          assertThat(Vectors.dot(p, dual))
              .as("%s", cone)
              .isCloseTo(0, within(error * Vectors.norm(v)));
          for (int k = 0; k < 20; k++) {
            double[] other = data.normal(v.length);
            Projection.onto(cone).apply(other, 0);
            assertThat(Vectors.dot(other, dual)).as("%s", cone).isGreaterThan(-error);
          }
        }
      }
    }
  }

  /** The route table keeps it for large matrices, but it runs on every cone. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          minimize x[0] + 2 * x[1]; x >= 0; sum(x) == 3                   | OPTIMAL    | 3
          minimize sum_squares(x - [1, 2]); sum(x) <= 1                   | OPTIMAL    | 2
          minimize sum(x); norm2(x) <= 1                                  | OPTIMAL    | -1.41421356
          minimize quad_over_lin(3, x[0]) + x[0] + abs(x[1])              | OPTIMAL    | 6
          minimize sum(exp(x)) - 2 * sum(x)                               | OPTIMAL    | 1.22741128
          minimize sum(abs(x) ^ 3) - 3 * sum(x)                           | OPTIMAL    | -4
          minimize sum(x); diag(x) >> [[2, 1], [1, 2]]                    | OPTIMAL    | 6
          minimize 3 * sum(x) - log_det(diag(x))                          | OPTIMAL    | 4.19722458
          minimize sum(x); log_det(diag(x)) >= 0                          | OPTIMAL    | 2
          minimize sum(x); diag(x) >> [[2, 1], [1, 2]]; sum(x) <= 5       | INFEASIBLE | 0
          minimize -sum(x); diag(x) >> [[2, 1], [1, 2]]                   | UNBOUNDED  | 0
          """)
  void itProvesEachKindOfProgram(String model, Status status, double known) {
    byte[] request =
        JsonMapper.shared().writeValueAsBytes(Map.of("model", "variable x[2]; " + model));
    try (OpenProblem open =
        new ProblemReader(SizeLimits.DEFAULT).read(request, Datasets.NONE).open()) {
      Program program = open.problem().program();
      Verifier verifier = new Verifier(program, Tolerance.DEFAULT);
      double[] start = new double[program.dimension()];
      program.domain().project(start);
      Task task = new Task(verifier, start, () -> false, (heap, offHeap) -> true);
      try (EngineRun run = SplittingRoute.open(task, 3000)) {
        while (run.verdict() == null) {
          run.step();
        }
        Measurement answer = verifier.measure(run.standing().x());

        assertThat(verifier.conclude(answer, run.verdict()).status()).isEqualTo(status);
        if (status == Status.OPTIMAL) {
          assertThat(answer.objective()).isCloseTo(known, within(3e-6 * Math.abs(known)));
        }
      }
    }
  }
}
