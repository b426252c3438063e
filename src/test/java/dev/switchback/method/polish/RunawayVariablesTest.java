package dev.switchback.method.polish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.method.Program;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.MethodType;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Logistic fits on an intercept, a number and the indicators of two of three categories. */
class RunawayVariablesTest {
  private static final int ROWS = 300;

  private static List<String> warnings(int pureCategory, double slope, double ridge) {
    try (Data data = new Data(5)) {
      double[][] a = new double[ROWS][];
      double[] labels = new double[ROWS];
      for (int i = 0; i < ROWS; i++) {
        double number = data.random.nextGaussian() * (i % 50 == 7 ? 30 : 1);
        a[i] = new double[] {1, number, i % 3 == 1 ? 1 : 0, i % 3 == 2 ? 1 : 0};
        labels[i] =
            i % 3 != pureCategory && data.chance(1 / (1 + Math.exp(-slope * number))) ? 1 : -1;
      }
      Term fit = new RowTerm(LossRows.logistic(data.matrix(a), labels), Reduction.SUM, null);
      Term objective = ridge > 0 ? Data.sum(fit, Data.penalty(4, new SquaredLoss(), ridge)) : fit;
      return ScaledSeries.solve(new Program(objective, List.of(), Box.free(4)), MethodType.AUTO)
          .warnings()
          .stream()
          .filter(warning -> warning.contains("not attained"))
          .toList();
    }
  }

  @Test
  void aCategoryOfOneClassIsNamedAlone() {
    assertThat(warnings(2, 1, 0)).singleElement().asString().contains(": x[3].");
  }

  @Test
  void aBaselineOfOneClassTakesTheInterceptAndEveryIndicator() {
    assertThat(warnings(0, 1, 0))
        .singleElement()
        .asString()
        .contains("x[0]", "x[2]", "x[3]")
        .doesNotContain("x[1]");
  }

  @Test
  void completeSeparationNamesTheNumber() {
    assertThat(warnings(-1, 1e9, 0)).singleElement().asString().contains("x[1]");
  }

  @Test
  void farRowsAloneOrUnderARidgeAreNoReasonToWarn() {
    assertThat(warnings(-1, 1, 0)).isEmpty();
    assertThat(warnings(2, 1, 1e-6)).isEmpty();
  }
}
