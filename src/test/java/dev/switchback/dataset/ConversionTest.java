package dev.switchback.dataset;

import static dev.switchback.dataset.Client.CONVERT;
import static dev.switchback.dataset.Client.lines;
import static dev.switchback.dataset.Client.numbers;
import static dev.switchback.dataset.Client.refusal;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Reply;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ConversionTest {
  /** max 7 + 3b + 5c with 2b + c ≤ 100 and b + 3c ≤ 90: 213 at (42, 16). Names hold spaces. */
  static final String FIXED =
      """
      NAME          BAKERY
      * a comment
      OBJSENSE
          MAX
      ROWS
       N  PROFIT
       L  FLOUR KG
       L  OVEN
      COLUMNS
          RYE LOAF  PROFIT    3.0            FLOUR KG  2.0
          RYE LOAF  OVEN      1.0
          CAKE      PROFIT    5.0            FLOUR KG  1.0
          CAKE      OVEN      3.0
      RHS
                    FLOUR KG  100.0          OVEN      90.0
                    PROFIT    -7
      RANGES
          RNG       OVEN      50
      BOUNDS
       UP BND       CAKE      80
      ENDATA
      """;

  /** min x² + xy + y² − 3x, with free variables: −3 at (2, −1). */
  static final String QUADRATIC =
      "NAME q¶ROWS¶ N f¶COLUMNS¶ x f -3¶ y f 0¶BOUNDS¶ FR b x¶ FR b y¶QUADOBJ¶ x x 2¶ y x 1¶ y y 2¶ENDATA¶";

  private final Api api = Client.shared().api();

  private Reply convert(String type, String sections, String query) {
    String file = "ROWS¶ N cost¶ " + type + " r¶COLUMNS¶ x cost 1 r 2¶" + sections + "¶ENDATA¶";
    return api.post(CONVERT + query, lines(file));
  }

  @Test
  void aMaximisationInTheFixedFormPipesIntoAJob() {
    Reply problem = api.post(CONVERT, FIXED).expect(200);
    assertThat(problem.json().path("description").asString()).contains("negated");
    JsonNode result = api.solve(problem.text());
    assertThat(result.path("objective").doubleValue()).isCloseTo(-213, within(1e-3));
    assertThat(numbers(result.path("x"))).containsExactly(new double[] {42, 16}, within(1e-3));
    assertThat(Client.strings(result.path("variables"))).containsExactly("RYE LOAF", "CAKE");
    byte[] saved = Api.gzip(FIXED.replace("\n", "\r\n").getBytes(UTF_16));
    assertThat(api.post(CONVERT, saved).text()).isEqualTo(problem.text());
  }

  @Test
  void aTriangleAndAWholeMatrixGiveOneQuadratic() {
    String problem = api.post(CONVERT, lines(QUADRATIC)).expect(200).text();
    assertThat(api.solve(problem).path("objective").doubleValue()).isCloseTo(-3, within(1e-5));
    assertThat(api.post(CONVERT, lines(QUADRATIC.replace("QUADOBJ", "QMATRIX¶ x y 1"))).text())
        .isEqualTo(problem);
  }

  @ParameterizedTest
  @CsvSource({
    "L, 3, 7, 10",
    "L, -3, 7, 10",
    "G, 3, 10, 13",
    "G, -3, 10, 13",
    "E, 3, 10, 13",
    "E, -3, 7, 10"
  })
  void ranges(String type, int range, double atLeast, double atMost) {
    JsonNode row =
        convert(type, "RHS¶ b r 10¶RANGES¶ s r " + range, "").json().at("/constraints/0");
    assertThat(row.path("atLeast").doubleValue()).isEqualTo(atLeast);
    assertThat(row.path("atMost").doubleValue()).isEqualTo(atMost);
  }

  @ParameterizedTest
  @CsvSource({
    "PL b x, 0.0, null",
    "UP b x 4, 0.0, 4.0",
    "UP x 4, 0.0, 4.0",
    "UP b x -4, null, -4.0",
    "UP b x 1e30, 0.0, null",
    "LO b x -9¶ UP b x -4, -9.0, -4.0",
    "LO b x -Inf, null, null",
    "FX b x 1.5D1, 15.0, 15.0",
    "FR b x, null, null",
    "MI x¶ UP x 2, null, 2.0"
  })
  void bounds(String bounds, String lower, String upper) {
    JsonNode box = convert("L", "BOUNDS¶ " + bounds, "").expect(200).json().path("domain");
    assertThat(box.at("/lower/0")).hasToString(lower);
    assertThat(box.at("/upper/0")).hasToString(upper);
  }

  @Test
  void oneOfSeveralRightHandSidesIsChosen() {
    String sides = "RHS¶ low r 1¶ high r 2";
    assertThat(refusal(convert("E", sides, ""), 422)).contains("'rhs'");
    assertThat(convert("E", sides, "?rhs=high").json().at("/constraints/0/equals").doubleValue())
        .isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "` M 'MARKER' 'SOSORG'¶ y r 1`, Line 7: a marker declares a special ordered set",
        "BOUNDS¶ SC b x 3, Line 7: the bound type SC",
        "BOUNDS¶ UP b z 3, Line 7: \"z\" is not declared",
        "RHS¶ b r ten, Line 7: \"ten\" is not a finite number",
        "` x r 3`, Line 6: the value of",
        "ENDATA¶QUADOBJ¶ x x 1, Line 7: the section \"QUADOBJ\" follows ENDATA",
        "SOS¶ S1 SOS s, Line 7: the section SOS",
        "QCMATRIX r¶ x x -1, is not convex in",
        "RANGES¶ s r 1¶QCMATRIX r¶ x x 1, has two bounds",
        "QCMATRIX cost, Line 6: QCMATRIX must name",
        "` y r 1¶QMATRIX¶ x y 1`, not symmetric"
      })
  void refuses(String sections, String reason) {
    assertThat(refusal(convert("L", sections, ""), 422)).contains(reason);
  }

  @Test
  void aBlankNameContinuesTheOneAbove() {
    String sides = "RHS¶ low cost 1¶ high cost 2¶     r 5";
    assertThat(convert("E", sides, "?rhs=low").json().at("/constraints/0/equals").doubleValue())
        .isZero();
    assertThat(convert("E", sides, "?rhs=high").json().at("/constraints/0/equals").doubleValue())
        .isEqualTo(5);
    JsonNode problem =
        convert("E", "    y         cost      3¶              r         4 $remark", "")
            .expect(200)
            .json();
    assertThat(problem.at("/constraints/0/A")).hasToString("[[2.0,4.0]]");
  }

  @Test
  void sequenceNumbersAndTextAfterTheEndAreLeftOut() {
    String cards =
        FIXED.lines().map(line -> "%-72sCARD0001\n".formatted(line)).collect(Collectors.joining());
    assertThat(api.post(CONVERT, cards + "Checked by the office").text())
        .isEqualTo(api.post(CONVERT, FIXED).text());
  }
}
