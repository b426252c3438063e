package dev.switchback.format.cbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Api;
import dev.switchback.Reply;
import dev.switchback.Shared;
import dev.switchback.TestService;
import dev.switchback.method.Program;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CbfTest {
  private static final String CONVERT = "/api/v1/problems/convert";

  private final Api api = TestService.shared().api();

  private Reply convert(String sections) {
    return api.post(CONVERT, ("# a remark;VER;3;" + sections).replace(';', '\n'));
  }

  private static OpenProblem open(Reply converted) {
    return new ProblemReader(SizeLimits.DEFAULT)
        .read(converted.expect(200).bytes(), Datasets.NONE)
        .open();
  }

  @Test
  void variablesTakeBoundsAndConesAreGrouped() {
    Reply problem =
        convert("OBJSENSE;MIN;VAR;10 6;L+ 1;Q 3;L- 1;L= 1;Q 3;F 1;INT;0;CHANGE;OBJSENSE;MAX");

    try (OpenProblem opened = open(problem)) {
      Program program = opened.problem().program();
      double[] x = {-1, 5, 3, 4, 1, 1, 1, 0, 3, -7};
      program.domain().project(x);
      double[] violations = new double[2];
      program.constraints().get(0).values(x, violations);

      assertThat(x).containsExactly(0, 5, 3, 4, 0, 0, 1, 0, 3, -7);
      assertThat(program.constraints()).hasSize(1);
      assertThat(violations).containsExactly(0, 2);
      assertThat(problem.json().path("description").asString()).contains("before CHANGE");
    }
  }

  /** Each optimum is worked out on paper. A maximum comes back negated. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max 2x + 5, x ≤ 3          | -11 | MAX;VAR;1 1;L+ 1;CON;1 1;L- 1;OBJACOORD;1;0 2;OBJBCOORD;5;ACOORD;1;0 0 1;BCOORD;1;0 -3
          min t ≥ ‖(3, 4)‖           | 5   | MIN;LEAST(3 1;Q 3) 2;1 3;2 4
          min t, 2·t·2 ≥ 6²          | 9   | MIN;LEAST(3 1;QR 3) 2;1 2;2 6
          min t ≥ 2·exp(2/2)         | 5.436563657 | MIN;LEAST(3 1;EXP 3) 2;1 2;2 2
          min t ≥ 1·exp(−3/1 − 1)    | 0.018315639 | MIN;LEAST(3 1;EXP* 3) 2;1 3;2 -1
          min t, t^¼·16^¾ ≥ 24       | 81  | MIN;POWCONES;1 2;2;1;3;LEAST(3 1;@0:POW 3) 2;1 16;2 24
          min t, (4t)^¼·16^¾ ≥ 24    | 20.25 | MIN;POW*CONES;1 2;2;1;3;LEAST(3 1;@0:POW* 3) 2;1 12;2 24
          min t, (t·2·4)^⅓ ≥ ‖(3, 4)‖ | 15.625 | MIN;POWCONES;1 3;3;1;1;1;LEAST(5 1;@0:POW 5) 4;1 2;2 4;3 3;4 4
          min t, [t 3; 3 2] ⪰ 0      | 4.5 | MIN;VAR;1 1;F 1;PSDCON;1;2;OBJACOORD;1;0 1;HCOORD;1;0 0 0 0 1;DCOORD;2;0 1 0 3;0 1 1 2
          min t, 2t ≥ (6/√2)²        | 9   | MIN;LEAST(6 1;SVECPSD 6) 3;1 6;3 2;5 1
          min ⟨[2 1; 1 2], X⟩ + 5x, tr X + x = 3 | 3 | MIN;PSDVAR;1;2;VAR;1 1;L+ 1;CON;1 1;L= 1;OBJFCOORD;3;0 0 0 2;0 1 0 1;0 1 1 2;OBJACOORD;1;0 5;FCOORD;2;0 0 0 0 1;0 0 1 1 1;ACOORD;1;0 0 1;BCOORD;1;0 -3
          min tr X, 2·X₁₀ = 4        | 4   | MIN;PSDVAR;1;2;CON;1 1;L= 1;OBJFCOORD;2;0 0 0 1;0 1 1 1;FCOORD;1;0 0 1 0 1;BCOORD;1;0 -4
          min t ≥ ‖(3, −4)‖₁         | 7   | MIN;LEAST(3 1;ONENORM 3) 2;1 3;2 -4
          min t ≥ ‖(3, −4)‖∞         | 4   | MIN;LEAST(3 1;INFNORM 3) 2;1 3;2 -4
          min t, (t·2·4)^⅓ ≥ ±4      | 8   | MIN;LEAST(4 1;GMEANABS 4) 3;1 2;2 4;3 -4
          """)
  void theConvertedProblemHasTheFilesOptimum(String name, double optimum, String sections) {
    // LEAST(cone) minimises the cone's first entry. The constants of the other entries follow.
    Reply problem =
        convert(
            "OBJSENSE;"
                + sections.replaceAll(
                    "LEAST\\((.*)\\) ",
                    "VAR;1 1;F 1;CON;$1;OBJACOORD;1;0 1;ACOORD;1;0 0 1;BCOORD;"));
    JsonNode result = api.solve(problem.expect(200).text());

    assertThat(result.get("status").asString()).isEqualTo("OPTIMAL");
    assertThat(result.get("objective").doubleValue()).isCloseTo(optimum, withinPercentage(1e-3));
    assertThat(problem.json().path("description").asString("").contains("negat"))
        .isEqualTo(sections.startsWith("MAX"));
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          422 | the index is 1           | VAR;1 1;F 1;INT;1;1
          422 | the size 0               | PSDVAR;1;0
          413 | past what any problem    | VAR;1 1;F 1;PSDCON;1;40000
          422 | or its mirror            | VAR;1 1;F 1;PSDCON;1;2;HCOORD;2;0 0 1 0 1;0 0 0 1 1
          422 | the matrix has 2 rows    | PSDVAR;1;2;OBJFCOORD;1;0 2 0 1
          422 | a triangle has           | VAR;4 1;SVECPSD 4
          422 | Line 8: "Z" is no cone   | VAR;1 1;Z 1
          422 | "Q*" is no cone          | VAR;3 1;Q* 3
          422 | exactly 3                | VAR;4 1;EXP 4
          422 | entry 0 of POWCONES      | VAR;3 1;@0:POW 3
          422 | each above 0             | POWCONES;1 2;2;1;0
          422 | declares 2 entries       | VAR;2 1;F 1
          422 | Count from 0             | VAR;1 1;F 1;OBJACOORD;1;1 1
          422 | entry 0 twice            | VAR;1 1;F 1;OBJACOORD;2;0 1;0 1
          422 | row 0, variable 0 twice  | VAR;1 1;F 1;CON;1 1;L= 1;ACOORD;2;0 0 1;0 0 1
          422 | ends inside OBJACOORD    | VAR;2 1;F 2;OBJACOORD;2;0 1
          422 | Check the count          | VAR;2 1;F 2;OBJACOORD;1;0 1;1 1
          422 | not a finite number      | VAR;1 1;F 1;OBJBCOORD;NaN
          422 | a second time            | VAR;1 1;F 1;VAR;1 1;F 1
          422 | no variables             | OBJBCOORD;1
          413 | past what any problem    | VAR;9000000000 1;F 9000000000
          413 | memory                   | VAR;1000000000 1;F 1000000000
          """)
  void faultsAreNamed(int status, String words, String sections) {
    Reply refusal = convert("OBJSENSE;MIN;" + sections).expect(status);

    assertThat(refusal.json().path("detail").asString()).contains(words);
  }

  @Test
  @Tag("slow")
  void everyFileOfCblibBecomesACompactProblem() throws IOException {
    try (Stream<Path> files = Files.list(Shared.path("sets/cblib"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".gz")).toList()) {
        try (OpenProblem opened = open(api.post(CONVERT, Files.readAllBytes(file)))) {
          assertThat(opened.problem().program().constraints()).as("%s", file).hasSizeBetween(2, 6);
        }
      }
    }
  }
}
