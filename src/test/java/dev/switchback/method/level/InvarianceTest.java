package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Loss;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A constrained fit has the same answer in other units, and far from the origin. */
class InvarianceTest {
  private static final int SEEDS = Integer.getInteger("planted", 400) / 25;

  /** The problem in the variables y_j = (x_j + shift_j)/unit_j, with its functions rescaled. */
  private static Run solve(
      int seed, double decades, double constraints, double objective, double shift) {
    try (Data data = new Data(seed)) {
      int n = 2 + data.random.nextInt(10);
      double[] units = new double[n];
      Arrays.setAll(units, j -> data.decades(decades));
      double[] shifts = data.normal(n);
      Vectors.scale(shift, shifts);
      Loss[] losses = {
        KinkedLoss.ABSOLUTE, KinkedLoss.quantile(0.9), new HuberLoss(1), new SquaredLoss()
      };
      Reduction[] reductions = {Reduction.MEAN, Reduction.MAX, Reduction.cvar(0.8)};
      double[][][] a = {data.normal(60, n), data.normal(20, n), data.normal(n, n)};
      double[][] b = {Data.times(a[0], data.normal(n)), new double[20], Vectors.filled(n, 0.3)};
      Vectors.addScaled(1, data.normal(60), b[0]);
      for (int k = 0; k < a.length; k++) {
        Vectors.addScaled(1, Data.times(a[k], shifts), b[k]);
        double factor = k == 2 ? constraints : 1;
        Vectors.scale(factor, b[k]);
        Arrays.stream(a[k]).forEach(row -> Arrays.setAll(row, j -> row[j] * units[j] * factor));
      }
      Term loss = data.rows(a[0], b[0], losses[seed % 4], reductions[seed % 3]);
      Term spread = data.rows(a[1], b[1], KinkedLoss.ABSOLUTE, Reduction.MEAN);
      List<Constraint> rules =
          List.of(
              new ConvexConstraint(
                  "spread", new PlacedTerm(spread, constraints, Selection.all(n)), constraints),
              data.linear(a[2], Vectors.filled(n, -Data.INF), b[2]));
      Program program =
          new Program(new PlacedTerm(loss, objective, Selection.all(n)), rules, Box.free(n));
      return Run.of(program, new Tolerance(1e-9 * objective, 1e-6, 1e-6 * constraints));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "6, 1, 1, 0",
    "0, 1e6, 1, 0",
    "0, 1e-6, 1, 0",
    "0, 1, 1e6, 0",
    "0, 1, 1e-6, 0",
    "0, 1, 1, 1e6",
    "6, 1e5, 1e-5, 1e5"
  })
  void theAnswerStays(double decades, double constraints, double objective, double shift) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Run plain = solve(seed, 0, 1, 1, 0);
      Run changed = solve(seed, decades, constraints, objective, shift);
      assertThat(List.of(plain, changed))
          .as("seed %d", seed)
          .extracting(Run::status)
          .containsOnly(Status.OPTIMAL);
      assertThat(changed.objective() / objective)
          .as("seed %d", seed)
          .isCloseTo(plain.objective(), within(3e-6 * plain.objective()));
    }
  }
}
