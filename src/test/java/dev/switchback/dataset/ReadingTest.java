package dev.switchback.dataset;

import static dev.switchback.dataset.Client.cells;
import static dev.switchback.dataset.Client.lines;
import static dev.switchback.dataset.Client.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Reply;
import dev.switchback.format.Table;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Small text files, each with its right reading or the reason why it has none. */
class ReadingTest {
  private final Client client = Client.shared();

  @ParameterizedTest
  @CsvFileSource(
      resources = "readings.txt",
      delimiterString = "→",
      quoteCharacter = '`',
      commentCharacter = '~')
  void reads(String file, String query, String expected, String warning) {
    Reply reply = client.post(lines(file), query);
    assertThat(cells(reply)).isEqualTo(expected);
    List<String> warnings = Client.strings(reply.json().path("warnings"));
    if (warning == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).anyMatch(given -> given.contains(warning));
    }
  }

  @ParameterizedTest
  @CsvFileSource(
      resources = "refusals.txt",
      delimiterString = "→",
      quoteCharacter = '`',
      commentCharacter = '~')
  void refuses(String file, String query, int status, String place, String remedy) {
    assertThat(refusal(client.post(lines(file), query), status)).contains(place, remedy);
  }

  /**
   * The sample that finds the layout, the spool's first block and the first chunk all end sooner.
   */
  @Test
  void theLastLineOfALongFileCounts() {
    String rows = "a;b\n" + "1.250;7\n".repeat(150_000);
    Reply settled = client.post(lines(rows + "2,5;n/a\n"), null);
    assertThat(cells(settled)).startsWith("a, b: 1250, 7;");
    assertThat(settled.json().at("/warnings/0").asString()).contains("row 150001", "line 150002");
    assertThat(refusal(client.post(lines(rows + "2,5\n"), null), 422)).contains("ignore=150002");
  }

  @Test
  void idsThatADoubleCannotHoldAreNamed() {
    Table table =
        Cells.of(lines("id,big¶100000000000000001,1e20¶100000000000000002,2e20¶")).table();
    assertThat(table.warnings()).singleElement().asString().contains("\"id\"", "rounded", "'text'");
  }

  @ParameterizedTest
  @CsvSource({"12O, 0", "45x, 0", "1-2, 0", "35+, 0", "A5, 0", "1.2.3, 0", "99+, 1", "<0, 1"})
  void oneSlipLeavesALongColumnNumericAndAnOpenBandDoesNot(String cell, int textColumns) {
    String rows =
        IntStream.range(0, 300)
            .mapToObj(i -> (i == 150 ? cell : "" + i % 99) + ",1¶")
            .collect(Collectors.joining());
    Table table = Cells.of(lines("a,b¶" + rows)).table();
    assertThat(table.levels()).hasSize(textColumns);
    assertThat(table.gaps()).hasSize(1 - textColumns);
  }
}
