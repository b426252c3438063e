package dev.switchback.method.semidefinite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Result;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Planted semidefinite programs, scaled from 1e-6 to 1e6. -Dplanted=1000 runs the whole series. */
class SemidefiniteSeriesTest {
  private static final int PROBLEMS = Integer.getInteger("planted", 100);

  @Test
  void noClaimIsFalseAndNearlyAllAreSolved() {
    List<String> unsolved = new ArrayList<>();
    List<String> warned = new ArrayList<>();
    int from = Integer.getInteger("planted.from", 0);
    for (int seed = from; seed < from + PROBLEMS; seed++) {
      try (Data data = new Data(seed)) {
        PlantedMatrices planted = new PlantedMatrices(data, 6, false);
        Result result = ScaledSeries.solve(planted.program, MethodType.AUTO);
        String name = "seed " + seed;
        double rounding = 1e-10 * planted.scale;
        assertThat(result.status()).as(name).isNotIn(Status.INFEASIBLE, Status.UNBOUNDED);
        if (result.status() == Status.OPTIMAL) {
          assertThat(result.lowerBound()).as(name).isLessThanOrEqualTo(planted.optimum + rounding);
          assertThat(Math.abs(result.objective() - planted.optimum))
              .as(name)
              .isLessThanOrEqualTo(2e-6 * Math.abs(planted.optimum) + rounding);
          if (!result.warnings().isEmpty()) {
            warned.add(seed + " " + result.warnings());
          }
        } else {
          unsolved.add(seed + " " + result.status());
        }
      }
    }
    System.out.printf("%d scaled semidefinite programs, unsolved: %s%n", PROBLEMS, unsolved);
    assertThat(unsolved).hasSizeLessThanOrEqualTo(PROBLEMS / 100);
    assertThat(warned).as("all are well-posed").hasSizeLessThanOrEqualTo(PROBLEMS / 50);
  }

  @Test
  void thePlantedDualMatricesProveTheOptimumAndNoCorruptionProvesMore() {
    for (int seed = 0; seed < PROBLEMS / 2; seed++) {
      try (Data data = new Data(seed)) {
        PlantedMatrices planted = new PlantedMatrices(data, 3, true);
        assertThat(offer(planted, planted.duals, 1).lowerBound(planted.x))
            .as("seed %d", seed)
            .isBetween(
                planted.optimum - 1e-9 * planted.scale, planted.optimum + 1e-12 * planted.scale);
        for (int trial = 0; trial < 12; trial++) {
          List<double[]> duals = planted.duals.stream().map(z -> corrupt(z, data)).toList();
          Verifier misled = offer(planted, duals, trial % 3 == 0 ? 0 : 1);
          Assessment claim = misled.assess(misled.measure(planted.x));
          assertThat(claim.status()).as("seed %d", seed).isNotEqualTo(Status.INFEASIBLE);
          assertThat(misled.lowerBound(planted.x))
              .as("seed %d", seed)
              .isLessThanOrEqualTo(planted.optimum + 1e-10 * planted.scale);
        }
      }
    }
  }

  private static Verifier offer(PlantedMatrices planted, List<double[]> duals, double weight) {
    Verifier verifier = new Verifier(planted.program, Tolerance.DEFAULT);
    List<Multipliers.Dual> rows =
        duals.stream().map(z -> new Multipliers.Dual(z, List.of())).toList();
    verifier.offer(
        verifier.measure(planted.x), new Multipliers(planted.x, weight, List.of(), rows));
    return verifier;
  }

  private static double[] corrupt(double[] dual, Data data) {
    double[] z = dual.clone();
    double size = Vectors.maxAbs(z) * Math.pow(10, -data.random.nextInt(9));
    switch (data.random.nextInt(6)) {
      case 0 -> Vectors.scale(-1, z);
      case 1 -> Vectors.addScaled(size, data.normal(z.length), z);
      case 2 -> z[data.random.nextInt(z.length)] = data.chance(0.5) ? Double.NaN : 1e300;
      case 3 -> z[0] -= size;
      case 4 -> z = Arrays.copyOf(z, z.length + 1);
      default -> {}
    }
    return z;
  }
}
