package dev.switchback.method.activeset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Status;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class ActiveSetTest {
  private static final int N = 24;

  private static Result solve(Map<String, Object> problem) {
    byte[] json = JsonMapper.shared().writeValueAsBytes(problem);
    try (OpenProblem open =
        new ProblemReader(SizeLimits.DEFAULT).read(json, Datasets.NONE).open()) {
      return open.solve(Monitor.NONE).result();
    }
  }

  /**
   * The cost is chosen so that a random point, with random multipliers, meets the KKT conditions.
   */
  @Test
  void itFindsAPlantedOptimum() {
    int taken = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      double[] x = new double[N];
      double[] weights = random.doubles(N, 0.1, 10).toArray();
      double[] c = new double[N];
      for (int j = 0; j < N; j++) {
        int side = random.nextInt(4) == 0 ? 2 * random.nextInt(2) - 1 : 0;
        x[j] = side == 0 ? random.nextDouble(-0.9, 0.9) : side;
        c[j] = -2 * weights[j] * x[j] - side * random.nextDouble(0.1, 2);
      }
      double[][] rows = new double[6][];
      double[] multipliers = {random.nextGaussian(), random.nextGaussian(), 0.5, 1.5, 0, 0};
      double[] upper = new double[rows.length];
      double[] lower = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        rows[i] = random.doubles(N, -1, 1).toArray();
        Vectors.addScaled(-multipliers[i], rows[i], c);
        upper[i] = Vectors.dot(rows[i], x) + (i < 4 ? 0 : 0.3);
        lower[i] = upper[i] - (i < 2 ? 0 : 5);
      }
      Result result =
          solve(
              Map.of(
                  "objective",
                      List.of(
                          Map.of("type", "linear", "c", c),
                          Map.of("type", "squared", "rowWeights", weights)),
                  "constraints",
                      List.of(
                          Map.of("type", "linear", "A", rows, "atLeast", lower, "atMost", upper)),
                  "domain", Map.of("type", "box", "lower", -1, "upper", 1)));
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      boolean exact = result.method().route().contains("active set");
      taken += exact ? 1 : 0;
      assertThat(result.x()).containsExactly(x, within(exact ? 1e-9 : 1e-3));
      assertThat(result.constraints().get(0).multipliers())
          .containsExactly(multipliers, within(exact ? 1e-8 : 1e-2));
    }
    assertThat(taken).isGreaterThanOrEqualTo(15);
  }

  @Test
  void anInfeasibleProgramGoesOnToTheInteriorMethod() {
    Result result =
        solve(
            Map.of(
                "objective", List.of(Map.of("type", "squared")),
                "constraints",
                    List.of(
                        Map.of(
                            "type", "linear", "A", List.of(Vectors.filled(N, 1)), "equals", N + 1)),
                "domain", Map.of("type", "box", "lower", -1, "upper", 1)));
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
  }
}
