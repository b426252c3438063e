package dev.switchback.dataset;

import static dev.switchback.dataset.Client.lines;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.switchback.format.ReadLimits;
import dev.switchback.problem.ProblemException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Tables inside ZIP archives, and binary files that are no tables. */
class ArchivesTest {
  private static final byte[] TABLE = lines("a,b¶1,2¶3,5¶");

  private static ProblemException refusal(byte[] file, ReadLimits limits) {
    return catchThrowableOfType(ProblemException.class, () -> Cells.of(file, limits));
  }

  private static String reason(byte[] file) {
    return refusal(file, Cells.LIMITS).faults().get(0).detail();
  }

  @Test
  void notesAndLitterAreNoTables() {
    Cells cells =
        Cells.of(
            Workbook.zip(
                Map.of(
                    "x/",
                    new byte[0],
                    "x/t.csv",
                    TABLE,
                    "__MACOSX/x/._t.csv",
                    new byte[9],
                    "x/README.txt",
                    TABLE)));
    assertThat(cells.column("b")).containsExactly(2.0, 5.0);
    assertThat(cells.table().warnings()).singleElement().asString().contains("x/t.csv");
  }

  @Test
  void severalTablesOrArchivesAreRefused() {
    assertThat(reason(Workbook.zip(Map.of("a.csv", TABLE, "b.csv", TABLE))))
        .contains("a.csv", "b.csv", "Unpack");
    assertThat(reason(Workbook.zip(Map.of("a.zip", Workbook.zip(Map.of("a.csv", TABLE))))))
        .contains("Send the table itself");
  }

  @Test
  void nothingIsUnpackedPastTheLimitOrTheDeclaredSize() {
    ReadLimits small = new ReadLimits(1000, 10, 10, 10_000, 10, bytes -> {}, 100_000);
    byte[] zip = Workbook.zip(Map.of("t.csv", lines("a¶" + "¶".repeat(200_000) + "1¶")));
    assertThat(refusal(zip, small).kind()).isEqualTo(ProblemException.Kind.TOO_LARGE);
    int directory = new String(zip, ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, 10);
    assertThat(reason(zip)).contains("damaged");
  }

  /** Binary records of any width, behind any amount of text. */
  @Test
  void noBinaryFileIsText() {
    Random random = new Random(22);
    for (int trial = 0; trial < 200; trial++) {
      ByteBuffer file = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
      file.put(lines("a,b¶" + "1,2¶".repeat(random.nextInt(3) * 1500)));
      for (int k = 10 + random.nextInt(1000); k > 0; k--) {
        switch (trial % 3) {
          case 0 -> file.putInt(random.nextInt(100));
          case 1 -> file.putDouble(random.nextInt(100));
          default -> file.put("label".getBytes(UTF_8)).put(new byte[4]);
        }
      }
      byte[] bytes = Arrays.copyOf(file.array(), file.position());
      assertThat(reason(bytes)).as("trial %s", trial).contains("binary");
    }
  }

  @Test
  void aStrayControlCharacterOrPaddingLeavesText() {
    for (String file : List.of("k,b¶x\1y,2¶z,5¶", "k,b¶x,2¶z,5¶\0\0\0\0\0\0")) {
      assertThat(Cells.of(lines(file)).column("b")).containsExactly(2.0, 5.0);
    }
  }
}
