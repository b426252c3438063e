package dev.switchback.method.level.projection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.level.Data;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The projection's optimality conditions, which prove its answer, on awkward half-spaces. */
class LeastDistanceTest {
  /** All hold at one point, most of them tightly, with copies, near copies and opposites. */
  private static List<Halfspace> awkward(Data data, int n) {
    double[] inside = data.normal(n);
    List<Halfspace> all = new ArrayList<>();
    for (int k = 0; k < 3 * n; k++) {
      double[] normal = data.normal(n);
      if (k > 0 && data.chance(0.5)) {
        Vectors.scale(data.chance(0.5) ? 0 : 1e-6 * data.decades(3), normal);
        Vectors.addScaled(
            data.chance(0.8) ? 1 : -1, all.get(data.random.nextInt(k)).normal, normal);
      }
      Vectors.scale(1 / Vectors.norm(normal), normal);
      Halfspace halfspace = new Halfspace(normal);
      halfspace.excess =
          -Vectors.dot(normal, inside) - (data.chance(0.6) ? 0 : data.random.nextDouble());
      halfspace.noise = 1e-14;
      all.add(halfspace);
    }
    return all;
  }

  private static void assertNearest(LeastDistance<Halfspace> solver, List<Halfspace> all) {
    assertThat(solver.solve(all, 10_000)).isNull();
    double[] left = solver.point().clone();
    double mass = 1;
    for (Halfspace each : all) {
      double excess = Vectors.dot(each.normal, solver.point()) + each.excess;
      assertThat(excess).isBetween(each.weight > 0 ? -1e-6 : -Data.INF, 1e-5);
      assertThat(each.weight).isNotNegative();
      Vectors.addScaled(each.weight, each.normal, left);
      mass += each.weight;
    }
    assertThat(Vectors.norm(left)).isLessThan(1e-6 * mass);
  }

  @Test
  void coldAndWarmAnswersAreNearest() {
    for (int seed = 0; seed < 300; seed++) {
      Data data = new Data(seed);
      int n = 1 + data.random.nextInt(20);
      List<Halfspace> all = awkward(data, n);
      LeastDistance<Halfspace> solver = new LeastDistance<>(n, () -> false);
      assertNearest(solver, all);
      for (Halfspace each : all) {
        each.excess -= data.chance(0.3) ? data.random.nextDouble() : 0;
        each.passed = false;
      }
      solver.restart();
      assertNearest(solver, all);
    }
  }
}
