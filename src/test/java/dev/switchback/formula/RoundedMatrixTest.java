package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Covariances of rank 2 in 8 variables, whose rounding leaves eigenvalues below 0. */
class RoundedMatrixTest {
  private static final int SIZE = 8;
  private static final String MODEL = "variable w[8] >= 0; minimize %s; sum(w) == 1";

  private static double[][] covariance(int seed, DoubleUnaryOperator saved) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] a = random.doubles(SIZE, 0.3, 1).toArray();
    double[] b = random.doubles(SIZE, -1, 1).toArray();
    double[][] matrix = new double[SIZE][SIZE];
    for (int i = 0; i < SIZE; i++) {
      for (int j = 0; j < SIZE; j++) {
        matrix[i][j] = saved.applyAsDouble(a[i] * a[j] + b[i] * b[j]);
      }
    }
    return matrix;
  }

  private static String data(double[][] matrix) {
    return "{'S': " + Arrays.deepToString(matrix) + "}";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3 * w @ S @ w",
        "quad_form(w, 2 * S)",
        "-(w @ -S @ w)",
        "sqrt(w @ S @ w)",
        "norm2(sqrtm(S) @ w)"
      })
  void aRoundedMatrixIsClippedWithAWarning(String form) {
    List<DoubleUnaryOperator> ways =
        List.of(
            v -> Math.rint(v * 1e3) / 1e3,
            v -> new BigDecimal(v).round(new MathContext(4)).doubleValue(),
            v -> (float) v);
    for (int seed = 0; seed < ways.size(); seed++) {
      double exact =
          FormulaRequests.optimum(MODEL.formatted(form), data(covariance(seed, v -> v)))
              .get("objective")
              .doubleValue();
      JsonNode result =
          FormulaRequests.optimum(MODEL.formatted(form), data(covariance(seed, ways.get(seed))));
      double objective = result.get("objective").doubleValue();
      assertThat(result.get("warnings").toString()).containsPattern("eigenvalue -\\d");
      assertThat(objective).isCloseTo(exact, within(5e-3));
      assertThat(objective)
          .as("the objective uses the matrix that was solved")
          .isCloseTo(result.get("lowerBound").doubleValue(), within(2e-6 * objective));
    }
  }

  @Test
  void aTableWithItsColumnsInAnotherOrderIsClippedByLabel() {
    JsonNode result =
        FormulaRequests.optimum(
            "variable w[rows(S)]; minimize w @ S @ w + sum_squares(w - [1, -1, -1])",
            "{'S': {'table': {'k': ['a', 'b', 'c'], 'c': [0.667, 0.222, 0.444], 'a': [1.0, 0.333, 0.667], 'b': [0.333, 0.111, 0.222]}, 'index': 'k'}}");
    // The matrix is vvᵀ for v = (1, 1/3, 2/3), and the target is orthogonal to v.
    assertThat(result.get("warnings").toString()).contains("eigenvalue");
    assertThat(result.get("objective").doubleValue()).isBetween(0.0, 1e-3);
  }

  @Test
  void whatRoundingCannotExplainIsRefused() {
    double[][] matrix = covariance(0, v -> Math.rint(v * 1e6) / 1e6);
    matrix[0][1] = matrix[1][0] = Math.rint(matrix[0][1] * 1e6 + 100) / 1e6;
    assertThat(FormulaRequests.refusal(MODEL.formatted("w @ S @ w"), data(matrix)))
        .hasMessageContaining("negative eigenvalues");
    for (String few :
        List.of("[[1, 1.1], [1.1, 1]]", "[[100, 101], [101, 101]]", "[[1, 0], [0, -0.001]]")) {
      assertThat(FormulaRequests.refusal("variable w[2]; minimize w @ " + few + " @ w", "{}"))
          .hasMessageContaining("negative eigenvalues");
    }
  }
}
