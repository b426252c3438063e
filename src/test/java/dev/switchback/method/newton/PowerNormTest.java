package dev.switchback.method.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.NormTerm;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Result;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerNormTest {
  private static final int N = 8;

  /** The one row is the norm's gradient at a random point, which is therefore optimal on it. */
  @ParameterizedTest
  @CsvSource({
    "1.2, 1000, INTERIOR, newton",
    "1.5, 1000, INTERIOR, newton",
    "3, 1000, INTERIOR, newton",
    "7.5, 1000, INTERIOR, newton",
    "1.5, 30, INTERIOR, conic form",
    "4, 30, INTERIOR, conic form",
    "1.5, 30, LEVEL, level"
  })
  void aFitUnderARowFindsItsPlantedOptimum(double p, int m, MethodType type, String first) {
    for (int seed = 0; seed < 4; seed++) {
      try (Data data = new Data(seed)) {
        double[][] a = data.normal(m, N);
        double[] x = data.normal(N);
        double[] r = data.normal(m);
        double[] b = Data.times(a, x);
        Vectors.addScaled(-1, r, b);
        double[] row = new double[N];
        double sum = 0;
        for (int i = 0; i < m; i++) {
          sum += Math.pow(Math.abs(r[i]), p);
          Vectors.addScaled(Math.copySign(Math.pow(Math.abs(r[i]), p - 1), r[i]), a[i], row);
        }
        double[] level = {Vectors.dot(row, x)};
        Program program =
            new Program(
                NormTerm.of(data.matrix(a), b, p),
                List.of(data.linear(new double[][] {row}, level, level)),
                new Box(Vectors.filled(N, -Data.INF), Vectors.filled(N, Data.INF)));
        Result result = ScaledSeries.solve(program, type);
        double optimum = Math.pow(sum, 1 / p);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective()).isCloseTo(optimum, within(2e-6 * optimum));
        assertThat(result.lowerBound()).isLessThanOrEqualTo(optimum * (1 + 1e-12));
        assertThat(result.method().route().get(0)).as("seed " + seed).isEqualTo(first);
      }
    }
  }
}
