package dev.switchback.formula;

import static dev.switchback.formula.FormulaRequests.example;
import static dev.switchback.formula.FormulaRequests.numbers;
import static dev.switchback.formula.FormulaRequests.optimum;
import static dev.switchback.formula.FormulaRequests.refusal;
import static dev.switchback.formula.FormulaRequests.request;
import static dev.switchback.formula.FormulaRequests.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Eigen;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.problem.ProblemException;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Matrix variables, inequalities and functions, against answers worked out on paper. */
class MatrixFormulasTest {
  /** S has the eigenvalues 1 and 3, R the singular values 5 and 2, and N is not symmetric. */
  private static final String DATA =
      "{'S': [[2, 1], [1, 2]], 'R': [[3, 0, 4], [0, 2, 0]], 'N': [[1, 2], [3, 4]]}";

  private static final String X = "variable X[2, 2] symmetric; ";

  @TestFactory
  Stream<DynamicTest> sharedCases() {
    return CaseFile.tests("semidefinite.json");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          minimize lambda_max(X); X >> S                                    | 3
          maximize lambda_min(X); X << S                                    | 1
          minimize trace(X); S << X << 4 * eye(2)                           | 4
          minimize sum(X); X ⪰ S                                            | 6
          maximize log_det(X); X << S                                       | 1.0986122887
          maximize log_det(X) - sum(S * X)                                  | -3.0986122887
          minimize trace(X); log_det(X) >= 2                                | 5.4365636569
          minimize trace(X) - 0 * log_det(X - S)                            | 4
          minimize tr_inv(X); X << S                                        | 1.3333333333
          minimize matrix_frac([1, 1], X); X << S                           | 0.6666666667
          minimize matrix_frac(R, X); X << S                                | 19.333333333
          minimize lambda_sum_largest(X, 1.5); X >> S                       | 3.5
          variable Y[2, 3]; minimize sigma_max(Y) + sum_squares(X); Y == R  | 5
          variable Y[3, 2]; minimize sigma_max(Y) + sum_squares(X); Y == R.T | 5
          variable Y[2, 3]; minimize norm_nuc(Y) + sum_squares(Y - R) / 2 + sum_squares(X) | 6
          variable t; minimize t; bmat([[X, [1, 1]], [[1, 1], t]]) >> 0; X == S | 0.6666666667
          variable w[2]; minimize sum(w); diag(w) >> S; X == 0              | 6
          variable w[2]; minimize sum(w); N.T @ (diag(w) @ N) >> N.T @ S @ N; X == 0 | 6
          variable w[2]; minimize sum(w); N.T @ diag(w) @ N >> N.T @ S @ N; X == 0 | 6
          variable Y[2, 2] psd >= -0.5; minimize sum(Y) + sum_squares(X); diag(Y) == 1 | 1
          variable psd, symmetric; minimize psd + symmetric; psd >= 1; symmetric >= 2; X == 0 | 3
          variable n integer; minimize n; n * eye(2) >> S / 2; X == 0       | 2
          """)
  void aModelReachesItsClosedForm(String model, double known) {
    assertThat(optimum(X + model, DATA).get("objective").doubleValue())
        .isCloseTo(known, within(3e-6 * Math.abs(known)));
  }

  @ParameterizedTest(name = "{1}: {0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variable t >= -3, <= 3; minimize lambda_max(S + t * diag([1, -1]))         | level     | 3
          variable t >= -3, <= 3; minimize lambda_max(S + t * diag([1, -1]))         | switching | 3
          variable t >= -9, <= 9; minimize sigma_max(S - t * eye(2))                 | level     | 1
          variable t >= -9, <= 9; minimize sigma_max(S - t * eye(2))                 | switching | 1
          variable t >= -9, <= 9; minimize t; t * eye(2) >> S                        | level     | 3
          variable t >= -9, <= 9; minimize t; t * eye(2) >> S                        | switching | 3
          variable w[2] >= 0; maximize log_det(S + diag(w)); sum(w) == 2             | level     | 2.0794415417
          variable w[2] >= 0; maximize log_det(S + diag(w)); sum(w) == 2             | switching | 2.0794415417
          variable t; minimize 2 * t - log_det(t * eye(2) - S)                       | level     | 6.754856152440186
          variable X[2, 2] symmetric; maximize log_det(X) - sum(S * X)               | level     | -3.0986122887
          variable X[2, 2] psd >= -9, <= 9; minimize sum(S * X); trace(X) >= 1       | level     | 1
          """)
  void mirrorDescentRunsTheTerms(String model, String method, double known) {
    ObjectNode request = request(model, DATA);
    ObjectNode settings = request.putObject("method").put("type", method);
    if (method.equals("switching") && model.contains("log_det")) {
      settings.put("objectiveLipschitz", 2);
    }
    double accuracy = method.equals("level") ? 1e-5 : 0.05;
    request.put("epsilon", accuracy);
    JsonNode result = solve(request);

    assertThat(result.get("status").asString()).as("%s", result).isIn("OPTIMAL", "GUARANTEED");
    assertThat(result.at("/method/type").asString()).isEqualTo(method);
    assertThat(result.get("objective").doubleValue()).isCloseTo(known, within(3 * accuracy));
  }

  @Test
  void aResultHasTheTriangleInXAndTheDualMatrixOfAnInequality() {
    JsonNode result = optimum(X + "minimize sum(S * X); floor: X >> eye(2)", DATA);
    JsonNode floor = result.at("/constraints/0");

    assertThat(result.get("variables").toString()).isEqualTo("[\"X[0,0]\",\"X[0,1]\",\"X[1,1]\"]");
    assertThat(numbers(result.at("/values/X")))
        .containsExactly(new double[] {1, 0, 0, 1}, within(1e-5));
    assertThat(numbers(floor.get("duals")))
        .containsExactly(new double[] {2, 1, 1, 2}, within(1e-5));
    assertThat(numbers(floor.get("multipliers"))).containsExactly(new double[] {-4}, within(1e-5));
    assertThat(numbers(floor.get("values"))).containsExactly(new double[] {0}, within(1e-5));
  }

  @Test
  void aConflictNamesItsInequalitiesAndHowFarEachMustMove() {
    JsonNode result = solve(request(X + "low: X >> S; high: X << 2 * eye(2); X[0, 1] <= 9", DATA));

    assertThat(result.get("status").asString()).isEqualTo("INFEASIBLE");
    assertThat(result.get("conflict").findValuesAsString("name")).containsExactly("low", "high");
    assertThat(result.at("/conflict/1/loosenBy").doubleValue()).isCloseTo(1, within(1e-4));
    double[] z = numbers(result.at("/farkas/0/duals"));
    assertThat(numbers(result.at("/farkas/1/duals"))).containsExactly(z, within(1e-8));
    assertThat(Vectors.dot(z, new double[] {0, 1, 1, 0})).isPositive();
  }

  /** None of these has both an interior and an optimum, so only the true claim is allowed. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          minimize 1 + X[0, 0]; X >> 0; X[0, 1] == 1                    | OPTIMAL    | 1 | not be attained
          minimize X[0, 0]; X >> 0; X[0, 1] == 1                        | OPTIMAL    | 0 | not be attained
          minimize 1 + X[0, 1]; X >> 0; X[0, 0] == 0                    | OPTIMAL    | 1 | no interior
          minimize 1 + trace(X); X >> 0; X[0, 0] == 0                   | OPTIMAL    | 1 | no interior
          minimize 1 + X[0, 1]; X >> 0; X[0, 0] == 0; X[1, 1] <= 1      | OPTIMAL    | 1 | no interior
          minimize 1 + X[0, 0] - X[1, 1]; X >> 0; sum(X) == 0           | OPTIMAL    | 1 | no interior
          variable a, b; minimize 2 + a; [[0, a, 0], [a, b, 0], [0, 0, a + 1]] >> 0; X == 0 | OPTIMAL | 2 | no interior
          X >> 0; X[0, 0] == 0; X[0, 1] == 1                            | INFEASIBLE | 0 | no interior
          minimize X[0, 1]; X >> 0; X[0, 0] == 1                        | UNBOUNDED  | 0 | not be attained
          maximize log_det(X); X[0, 0] == 1                             | UNBOUNDED  | 0 | not be attained
          """)
  void anIllPosedModelGetsNoFalseClaim(String model, String status, double known, String warning) {
    JsonNode result = solve(request(X + model, "{}"));
    String claim = result.get("status").asString();

    assertThat(claim).as("%s", result).isIn(status, "NUMERICAL_ERROR");
    if (claim.equals("OPTIMAL")) {
      assertThat(result.get("objective").doubleValue()).isCloseTo(known, within(1e-5));
    }
    if (!claim.matches("INFEASIBLE|UNBOUNDED")) {
      assertThat(result.get("warnings").toString()).as("%s", result).contains(warning);
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          X >> N                              | entry [0, 1] has the constant -2 where [1, 0] has -3
          minimize lambda_max(X + N)          | entry [0, 1] has the constant 2 where [1, 0] has 3
          maximize lambda_min(X + N)          | entry [0, 1] has the constant 2 where [1, 0] has 3
          minimize trace(X) * log_det(N)      | must be symmetric
          variable Y[2, 2]; Y >> X            | Declare a matrix variable `symmetric`
          variable Y[2, 2]; Y >> 1e10 * X     | a variable with the factor
          minimize tr_inv(N @ X)              | must be symmetric
          X >> R                              | a square matrix
          X >> eye(3)                         | must have one size
          X >> 1                              | write (1) * eye(2)
          X[0] >> 0                           | a square matrix
          abs(X) << S                         | must be affine
          0 <= X << S                         | on its own line
          variable Y[2, 3] psd                | must be a square matrix
          variable Y[2, 2], Z[2, 2] psd       | unclear
          variable Y[2, 2], psd               | Remove the comma
          variable Y[2, 2] >> 0               | Write `psd`
          minimize lambda_sum_largest(X, 3)   | at most 2
          minimize matrix_frac(R.T, X)        | a row for each
          minimize sum(bmat(S))               | list of lists
          """)
  void aFaultSaysWhatToWrite(String model, String part) {
    assertThat(refusal(X + model, DATA).faults().get(0).detail()).contains(part);
  }

  @Test
  void aBlockTooLargeForMemoryIsRefusedWithItsFigures() {
    ProblemException refusal = refusal("variable X[1400, 1400] psd; minimize trace(X)", "{}");

    assertThat(refusal.kind()).isEqualTo(ProblemException.Kind.TOO_LARGE);
    assertThat(refusal.faults().get(0).detail()).containsPattern("\\d MB");
  }

  /** Against Higham's alternating projections, with Dykstra's correction. */
  @Test
  void theNearestCorrelationMatrix() {
    ObjectNode request = example("nearest-correlation");
    double[] y = numbers(request.at("/data/stressed"));
    double[] correction = new double[16];
    for (int sweep = 0; sweep < 300; sweep++) {
      double[] shifted = new double[16];
      Vectors.subtract(y, correction, shifted);
      Eigen eigen = Eigen.of(4, shifted);
      eigen.compose(eigen.values(), y);
      Symmetric.mirror(4, y);
      Vectors.subtract(y, shifted, correction);
      for (int i = 0; i < 4; i++) {
        y[5 * i] = 1;
      }
    }

    assertThat(numbers(optimum(request).at("/values/X"))).containsExactly(y, within(1e-5));
  }

  /** For a quadratic on [−1, 1], a third at each of −1, 0 and 1, where det = 4/27. */
  @Test
  void theOptimalDesign() {
    JsonNode result = optimum(example("optimal-design"));
    double[] thirds = new double[21];
    thirds[0] = thirds[10] = thirds[20] = 1.0 / 3;

    assertThat(numbers(result.at("/values/share"))).containsExactly(thirds, within(1e-3));
    assertThat(result.get("objective").doubleValue()).isCloseTo(Math.log(4.0 / 27), within(3e-6));
    assertThat(result.get("warnings")).isEmpty();
  }

  /** The first three points span a triangle of area 11, whose Steiner ellipse holds the others. */
  @Test
  void theCoveringEllipsoid() {
    JsonNode result = optimum(example("covering-ellipsoid"));

    assertThat(numbers(result.at("/values/center")))
        .containsExactly(new double[] {8.0 / 3, 5.0 / 3}, within(5e-3));
    assertThat(result.at("/values/area").doubleValue())
        .isCloseTo(11 * 4 * Math.PI / Math.sqrt(27), within(1e-4));
    assertThat(result.get("warnings")).isEmpty();
  }
}
