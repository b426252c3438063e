package dev.switchback.method.semidefinite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import dev.switchback.problem.ProblemException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Each kind of semidefinite program takes its own route to an optimum that is known on paper. */
class MatrixRoutesTest {
  private static final JsonMapper JSON = JsonMapper.shared();

  /**
   * The nearest correlation matrix to one of twos is all ones. A complete graph's cut bound is
   * n²/4. The precision matrix is I/2. The uniform design on a circle has det = 1/4. P is I/2. The
   * ones matrix has the eigenvalue n, which no w of mean 0 lowers.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variable X[40, 40] psd; minimize sum_squares(X - 2); diag(X) == 1 | splitting | 1600
          variable X[40, 40] psd; maximize sum((40 * eye(40) - 1) * X) / 4; diag(X) == 1 | interior point | 400
          variable P[30, 30] symmetric; maximize log_det(P) - trace(P) - sum(abs(P)) | splitting | -50.7944154
          let a = arange(400) * 3.141592653589793 / 200; let V = vstack(sin(a), cos(a)).T; variable w[400] >= 0; maximize log_det(V.T @ diag(w) @ V); sum(w) == 1 | interior point | -1.38629436
          variable P[8, 8] symmetric; let A = -eye(8); minimize trace(P); A.T @ P + P @ A << -eye(8) | interior point | 4
          variable w >= -1, <= 1; minimize lambda_max(1 + w * diag(arange(250) - 124.5)) | level | 250
          """)
  void eachFamilyTakesItsRoute(String model, String last, double known) {
    JsonNode result = CaseFile.solve(JSON.valueToTree(Map.of("model", model)));
    JsonNode route = result.at("/method/route");

    assertThat(result.get("status").asString()).isEqualTo("OPTIMAL");
    assertThat(route.get(route.size() - 1).asString()).isEqualTo(last);
    assertThat(result.get("objective").doubleValue())
        .isCloseTo(known, within(3e-6 * Math.abs(known)));
  }

  private static JsonNode terms(String json) {
    return CaseFile.solve(JSON.readTree(json.replace('\'', '"')));
  }

  /** λ_max([2 1; 1 2] − t·I) + σ_max([3t 4t]) − log det(t·I) = 3 + 4t − 2·log t, least at ½. */
  @Test
  void theTermsInJson() {
    JsonNode result =
        terms(
            """
            {'variables': 1, 'objective': [
              {'type': 'lambdaMax', 'A': [[-1], [0], [0], [-1]], 'b': [-2, -1, -1, -2]},
              {'type': 'sigmaMax', 'A': [[3], [4]], 'columns': 2},
              {'type': 'negativeLogDet', 'A': [[1], [0], [0], [1]]}]}
            """);

    assertThat(result.get("objective").doubleValue()).isCloseTo(5 + 2 * Math.log(2), within(1e-5));
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'A': [[1], [0], [1]]                      | not square
          'A': [[1], [2], [3], [1]]                 | entry [0, 1] has a variable with the factor 2 where [1, 0] has 3
          'A': [[1], [0], [0], [1]], 'b': [0, 1, 0, 0] | entry [0, 1] has the constant -1 where [1, 0] has 0
          'size': 4, 'A': [[1], [0], [0], [1], [1], [0], [1], [1]] | in cone 1
          """)
  void aConeThatIsNoSymmetricMatrixIsRefused(String fields, String part) {
    String cone = "{'type': 'cone', 'cone': 'semidefinite', " + fields + "}";

    assertThatThrownBy(() -> terms("{'variables': 1, 'constraints': [" + cone + "]}"))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining("/constraints/0")
        .hasMessageContaining(part);
  }
}
