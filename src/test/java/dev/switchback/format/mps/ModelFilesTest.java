package dev.switchback.format.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Solves;
import dev.switchback.method.Status;
import dev.switchback.problem.ProblemException;
import dev.switchback.solve.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.node.ObjectNode;

/** Each optimum is worked out on paper. A maximum comes back negated, and ¶ ends a line. */
class ModelFilesTest {
  private static ObjectNode convert(String file) {
    return Solves.convert(file.replace('¶', '\n'));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          constants, repeats and glued terms | 8.5  | min¶obj: 2x+x -y+ 4¶st¶x>=2.5¶c: y<=3¶end
          a range and unnamed rows           | -7   | MAXIMIZE¶ x + y¶SUBJECT TO¶ -2 <= x - y <= 1¶ y =< 3¶END
          bounds of every form               | -9   | Minimize¶ a + b - c + d + e¶Bounds¶ a free¶ -inf <= c <= 4¶ 2 >= b >= -3¶ d = 1.5¶ -1.5 <= e¶Subject To¶ a >= -2¶End
          PuLP's lists                       | -15  | Maximize¶OBJ: 3 n + 6 z¶Subject To¶_C1: 2 n + z <= 7.5¶Generals¶n¶Binaries¶z¶End
          Pyomo's fixed binary               | 5    | min¶o:¶+5 z¶s.t.¶c_u_a_:¶+1 z¶<= 3¶bounds¶ 1 <= z <= 1¶binary¶ z¶end
          Gurobi's brackets and constant     | 3    | Minimize¶ x[a-b,0] + 2 Constant¶Subject To¶ r[0]: x[a-b,0] >= 1¶Lazy Constraints¶Bounds¶ Constant = 1¶End
          keywords as variables              | 3    | Minimize¶ gen + end¶ + bin¶Subject To¶ gen + end >= 1.5¶ st: bin >= 0.5¶Generals¶ gen¶ end bin¶End
          HiGHS's empty sections             | 1    | min¶ obj: +1 x¶st¶ r: +1 x >= +1¶bounds¶bin¶gen¶semi¶end
          a concave row                      | -10  | Minimize¶ -3 x - 4 y¶Subject To¶ q: - [ x ^ 2 + y * y ] >= -4¶End
          a concave maximum                  | -4   | Maximize¶ 4 x + [ - 2 x^2 ]/2¶Subject To¶End
          a cone with a constant             | 5    | Minimize¶ t¶Subject To¶ [ x ^2 - t ^2 ] <= -16¶ x >= 3¶End
          a rotated cone                     | 3    | Minimize¶ s¶Subject To¶ [ x ^2 - 3 s * t ] <= 0¶Bounds¶ x = 6¶ t = 4¶End
          a marked column is binary          | -1   | ROWS¶ N c¶COLUMNS¶ M 'MARKER' 'INTORG'¶ x c -1¶ M 'MARKER' 'INTEND'¶ENDATA
          unless BOUNDS names it             | -2   | ROWS¶ N c¶ L r¶COLUMNS¶ M 'MARKER' 'INTORG'¶ x c -1 r 2¶ M 'MARKER' 'INTEND'¶RHS¶ R r 5¶BOUNDS¶ LO b x 0¶ENDATA
          BV, LI and UI                      | -4   | ROWS¶ N c¶ L r¶COLUMNS¶ x c -1 r 2¶ y c 1¶ z c -1¶RHS¶ R r 1¶BOUNDS¶ BV b x¶ LI b y -1.5¶ UI b z 3.5¶ENDATA
          QCMATRIX is not halved             | -2   | ROWS¶ N c¶ L r¶COLUMNS¶ x c -1¶ y c -1¶RHS¶ R r 3¶QCMATRIX r¶ x x 1¶ x y 0.5¶ y x 0.5¶ y y 1¶ENDATA
          QSECTION is                        | -2   | ROWS¶ N c¶ L r¶COLUMNS¶ x c -1¶RHS¶ R r 2¶QSECTION r¶ x x 1¶ENDATA
          INT in CBF                         | 2    | VER¶3¶OBJSENSE¶MIN¶VAR¶1 1¶F 1¶INT¶1¶0¶CON¶1 1¶L+ 1¶OBJACOORD¶1¶0 1¶ACOORD¶1¶0 0 2¶BCOORD¶1¶0 -3
          """)
  void solves(String name, double optimum, String file) {
    Result result = Solves.solve(convert(file));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(1e-5));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          without End                | min¶x¶st¶x >= 1
          Line 4: the section SOS    | min¶x¶SOS¶ s1: S1:: x:1 y:2¶End
          Line 4: the section Semi   | min¶x¶Semi-continuous¶ x¶End
          Line 4: an indicator       | min¶x¶st¶ c: z = 1 -> x >= 2¶End
          Line 4: a constant         | min¶x¶st¶ site-1 + x >= 2¶End
          follows the right side     | min¶x¶st¶ x >= 2 y¶End
          followed by / 2            | min¶[ x ^ 2 ]¶End
          outside brackets           | min¶x ^ 2¶End
          neither a number           | min¶1,5 x¶End
          Line 2: found "y"          | min¶x y¶End
          negative upper bound       | min¶x¶Bounds¶x <= -1¶End
          follows End                | min¶x¶End¶Bounds¶x >= 1
          several objectives         | Minimize multi-objectives¶a: Priority=1¶x¶End
          lp_solve                   | max: 3x;¶c1: x <= 1;
          a variable or a section    | min¶bin + x¶Generals¶bin¶x¶End
          an equation                | min¶x¶st¶[ x ^ 2 ] = 1¶End
          not convex in "t"          | min¶t¶st¶[ x ^ 2 - t ^ 2 ] <= 0¶Bounds¶t free¶End
          """)
  void refuses(String reason, String file) {
    assertThatThrownBy(() -> convert(file))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void rowsOfOneNameAreAllKept() {
    assertThat(convert("min¶x¶st¶c: x >= 1¶c: x >= 2¶x >= 3¶R3: x >= 4¶end").path("constraints"))
        .hasSize(4);
  }
}
