package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Slopes that are as small as rounding, but real, must not end in OPTIMAL. */
class SlightSlopesTest {
  private static final int ROWS = 300;

  @ParameterizedTest
  @CsvSource({"log, 5, 1e-4", "log, 5, 1e-6", "log, 300, 1e-2", "log, 300, 1e-9", "sqrt, 40, 1e-3"})
  void aUtilityThatNoRowLimitsIsUnbounded(String utility, int goods, double weight) {
    Random random = new Random(goods);
    double[] weights = random.doubles(goods, 0.5, 2).toArray();
    double[][] use = new double[3][];
    for (int i = 0; i < use.length; i++) {
      use[i] = random.doubles(goods, 0.1, 1).toArray();
      use[i][0] = 0;
    }
    weights[0] = weight;
    ObjectNode data =
        FormulaRequests.JSON.createObjectNode().putPOJO("w", weights).putPOJO("A", use);
    String model = "variable x[%d]\nmaximize w @ %s(x)\nA @ x <= 10".formatted(goods, utility);

    JsonNode result = FormulaRequests.solve(FormulaRequests.request(model, data.toString()));

    assertThat(result.get("status").asString()).isEqualTo("UNBOUNDED");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "log(x) - 1e-9 * x | 19.723265837",
        "sqrt(x) - 1e-6 * x | 250000",
        "minimum(log(x), 30) | 30",
        "-inv_pos(x) + 1 | 1"
      })
  void aUtilityThatLevelsOffIsNot(String utility, double supremum) {
    JsonNode result = FormulaRequests.optimum("variable x\nmaximize " + utility, "{}");
    assertThat(result.get("objective").doubleValue()).isCloseTo(supremum, within(2e-6 * supremum));
  }

  /** The heavy row holds the line at one point, so that the slope is a weighted median. */
  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e9, 1e11, 1e12, 1e13})
  void aHugePenaltyLeavesTheBoundBelowTheOptimum(double penalty) {
    Random random = new Random(2);
    double[] x = random.doubles(ROWS, -2, 2).toArray();
    double[] y = random.doubles(ROWS, -2, 2).toArray();
    double optimum =
        IntStream.range(0, ROWS)
            .mapToDouble(k -> (y[k] - 0.7) / (x[k] - 0.3))
            .map(
                slope ->
                    IntStream.range(0, ROWS)
                        .mapToDouble(i -> Math.abs(y[i] - 0.7 - slope * (x[i] - 0.3)))
                        .average()
                        .orElseThrow())
            .min()
            .orElseThrow();
    String model =
        "variable a\nvariable b\nminimize mean(abs(y - b * x - a)) + %s * abs(0.7 - 0.3 * b - a)"
            .formatted(penalty);
    String data =
        FormulaRequests.JSON.createObjectNode().putPOJO("x", x).putPOJO("y", y).toString();

    for (String method : new String[] {"interior", "level"}) {
      ObjectNode request = FormulaRequests.request(model, data);
      request.putObject("method").put("type", method);
      JsonNode result = FormulaRequests.solve(request);
      assertThat(result.get("lowerBound").doubleValue()).as(method).isLessThanOrEqualTo(optimum);
      if (result.get("status").asString().equals("OPTIMAL")
          && result.get("objective").doubleValue() > optimum * (1 + 1e-5)) {
        assertThat(result.get("warnings").toString()).as(method).contains("wider gap");
      }
    }
  }

  /** With an intercept, an offset in a column leaves the optimum as it is. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sum(log_sum_exp(Z, axis=1)) - sum(Y * Z)",
        "sum(logistic(Z)) - sum(Y * Z)",
        "sum_squares(Z - Y)",
        "sum(abs(Z - Y - X[:, :1]))"
      })
  void aHugeOffsetGivesTheSameOptimumOrNoClaim(String loss) {
    Random random = new Random(7);
    double[][] columns = new double[ROWS][];
    double[][] classes = new double[ROWS][3];
    IntStream.range(0, ROWS)
        .forEach(
            i -> {
              columns[i] = new double[] {random.nextInt(16) / 4.0, random.nextGaussian()};
              classes[i][(int) Math.min(2, random.nextDouble(2.5) + columns[i][0] / 4)] = 1;
            });
    String data =
        FormulaRequests.JSON
            .createObjectNode()
            .putPOJO("X", columns)
            .putPOJO("Y", classes)
            .toString();
    String model =
        "variable B[2, 3]\nvariable c[3]\nlet Z = (X + [%s, 0]) @ B + c\nminimize " + loss;
    double centred =
        FormulaRequests.optimum(model.formatted(0), data).get("objective").doubleValue();

    for (double offset : new double[] {1e6, 1.7e10, 1.7e11, 1.7e12, 1.7e13}) {
      JsonNode result =
          FormulaRequests.solve(FormulaRequests.request(model.formatted(offset), data));
      if (result.get("status").asString().equals("OPTIMAL")) {
        assertThat(result.get("objective").doubleValue())
            .as("offset %s", offset)
            .isCloseTo(centred, within(3e-6 * centred));
      } else {
        assertThat(result.path("warnings").toString()).as("offset %s", offset).contains("Centre");
      }
    }
  }
}
