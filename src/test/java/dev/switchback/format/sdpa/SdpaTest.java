package dev.switchback.format.sdpa;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import dev.switchback.problem.ProblemException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class SdpaTest {
  private static Optional<ObjectNode> convert(String lines) throws IOException {
    byte[] file = lines.replace(';', '\n').getBytes(UTF_8);
    return SdpaConverter.convert(new ByteArrayInputStream(file), null, bytes -> {});
  }

  /** Minimise x + y with [x 2; 2 y] ⪰ 0 and x ≥ 4, which is 5 at (4, 1). */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2;2;2 -1;1 1;0 1 1 2 -2;1 1 1 1 1;2 1 2 2 1;0 2 1 1 4;1 2 1 1 1",
        "\"a title\";* more;2 = mDIM;2 = nBLOCK;(2, -1) = bLOCKsTRUCT;{+1.0,;1D0};;0 1 2 1 -2;1 1 1 1 1;2 1 2 2 1;0 2 1 1 4;1 2 1 1 1 * x"
      })
  void aFileIsSolvedWithItsDualMatrix(String lines) throws IOException {
    JsonNode result = CaseFile.solve(convert(lines).orElseThrow());

    assertThat(result.get("objective").doubleValue()).isCloseTo(5, within(1e-5));
    assertThat(
            result
                .at("/constraints/0/duals")
                .valueStream()
                .mapToDouble(JsonNode::doubleValue)
                .toArray())
        .containsExactly(new double[] {0.25, -0.5, -0.5, 1}, within(1e-3));
  }

  @Test
  void wholeNumbersAreKept() throws IOException {
    ObjectNode problem =
        convert("1;1;2;1;0 1 1 2 1.5;1 1 1 1 1;1 1 2 2 1;*INTEGER;*1").orElseThrow();

    assertThat(CaseFile.solve(problem).get("objective").doubleValue()).isEqualTo(2);
  }

  @Test
  void otherFormatsAreLeftAlone() throws IOException {
    assertThat(convert("* a comment;NAME 3;ROWS")).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ends inside the costs        | 2;1;2;1
          should be 1 number           | 1;1;2 2;1
          at least one row             | 1;1;0;1
          Line 5: the block is 2       | 1;1;2;1;1 2 1 1 1
          the matrix is 2              | 1;1;2;1;2 1 1 1 1
          the row is 0                 | 1;1;2;1;1 1 0 1 1
          off the diagonal             | 1;1;-2;1;1 1 1 2 1
          Line 6: the entry (2, 1) or  | 1;1;2;1;1 1 1 2 1;1 1 2 1 1
          sparse format                | 1;1;2;1;{ {1, 0}, {0, 1} }
          not a finite number          | 1;1;2;1;1 1 1 1 1e999
          not convex                   | 1;1;2;1;1 1 1 1 1;*RANK1;*1
          past what any problem        | 1;1;99999;1
          """)
  void aMistakeIsNamed(String part, String lines) {
    assertThatThrownBy(() -> convert(lines))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining(part);
  }
}
