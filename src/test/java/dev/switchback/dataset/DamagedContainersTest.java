package dev.switchback.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.switchback.problem.ProblemException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damaged archives, workbooks, Parquet and JSON files give a table or a refusal, in little memory.
 */
class DamagedContainersTest {
  private static final int MUTANTS = Integer.getInteger("mutants", 60);
  private static final long MOST_BYTES = 400 << 20;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<String> TOKENS =
      List.of(
          "",
          "0",
          "-1",
          "1e999",
          "99999999999",
          "2147483647",
          "ZZZZZZ1",
          "XFD1048576",
          "A1:A9999999",
          "s",
          "b",
          "d",
          "e",
          "<",
          "&",
          "row",
          "c");

  private final Workbook workbook =
      new Workbook()
          .sheet(
              "One",
              "Title¶¶k,day,b¶<c t='s'><v>1</v></c>,<c s='1'><v>45322</v></c>,2.5¶y,<c s='2'><f>B4</f><v>45323</v></c>,<c t='b'><v>1</v></c>")
          .sheet("Two", "a¶1");

  /** All that a reading allocates counts, so the heap that it needs is less. */
  private static boolean reads(byte[] file, String mutant) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    try {
      Cells cells = Cells.of(file);
      assertThat(cells.rows()).hasSize(cells.table().rows()).isNotEmpty();
      return true;
    } catch (ProblemException refusal) {
      assertThat(refusal.faults().get(0).detail()).endsWith(".").hasSizeBetween(20, 1000);
      return false;
    } catch (RuntimeException | Error e) {
      throw new AssertionError(mutant, e);
    } finally {
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
          .as(mutant)
          .isLessThan(MOST_BYTES);
    }
  }

  private static void mutateBytes(byte[] original) {
    Random random = new Random(original.length);
    int refused = 0;
    for (int k = 0; k < MUTANTS; k++) {
      assertThat(
              reads(Arrays.copyOf(original, 8 + random.nextInt(original.length - 8)), "cut " + k))
          .isFalse();
      byte[] file = original.clone();
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        // Both formats describe themselves at the end. A run of high bytes makes a huge varint.
        int at =
            file.length - 1 - random.nextInt(random.nextBoolean() ? file.length : file.length / 5);
        Arrays.fill(
            file,
            at,
            Math.min(file.length, at + 1 + random.nextInt(2) * random.nextInt(5)),
            (byte) (random.nextBoolean() ? 0xFF : random.nextInt()));
      }
      refused += reads(file, "mutant " + k) ? 0 : 1;
    }
    assertThat(refused).isPositive();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "duckdb-snappy",
        "duckdb-plain-v2",
        "duckdb-zstd-v2",
        "duckdb-brotli",
        "duckdb-lz4",
        "java-plain-v2"
      })
  void parquet(String name) {
    mutateBytes(ParquetTest.file(name));
  }

  @Test
  void workbookBytes() {
    mutateBytes(workbook.bytes());
  }

  @Test
  void zippedTables() {
    mutateBytes(Workbook.zip(Map.of("t.csv", new RandomTable(1, 20).csv())));
  }

  /** Lines may end after any record, so only an array shows every cut. */
  @Test
  void json() {
    String lines = new String(new RandomTable(2, 6).jsonLines(), UTF_8).strip();
    String array = "[" + lines.replace('\n', ',') + "]";
    mutateBytes(array.getBytes(UTF_8));
    List<String> tokens =
        List.of(
            "",
            "[",
            "]",
            "{",
            "}",
            ",",
            "\"",
            "null",
            "1e999",
            "-",
            "{\"a\":".repeat(5000),
            "9".repeat(5000));
    Random random = new Random(2);
    int read = 0;
    for (int k = 0; k < 4 * MUTANTS; k++) {
      String text = k % 2 == 0 ? lines : array;
      int at = random.nextInt(text.length() - 2);
      String mutant =
          text.substring(0, at)
              + tokens.get(random.nextInt(tokens.size()))
              + text.substring(at + random.nextInt(3));
      read += reads(mutant.getBytes(UTF_8), "mutant " + k) ? 1 : 0;
    }
    assertThat(read).isBetween(1, 4 * MUTANTS - 1);
  }

  @Test
  void numpyArchivesAndRecords() {
    mutateBytes(Cells.resource("numpy/csr.npz"));
    mutateBytes(Cells.resource("numpy/records.npy"));
  }

  /** Damage inside a sound archive gets past the checksums. */
  @Test
  void workbookXml() {
    Random random = new Random(1);
    int read = 0;
    for (int k = 0; k < 4 * MUTANTS; k++) {
      Map<String, byte[]> entries = new LinkedHashMap<>();
      workbook
          .parts()
          .forEach(
              (name, xml) ->
                  entries.put(
                      name, (random.nextInt(4) == 0 ? mutate(xml, random) : xml).getBytes(UTF_8)));
      read += reads(Workbook.zip(entries), "mutant " + k) ? 1 : 0;
    }
    assertThat(read).isBetween(1, 4 * MUTANTS - 1);
  }

  private static String mutate(String xml, Random random) {
    List<MatchResult> places =
        Pattern.compile("(?<=[\"'>])[\\w.]+(?=[\"'<])|<[^<>]*>").matcher(xml).results().toList();
    MatchResult place = places.get(random.nextInt(places.size()));
    return xml.substring(0, place.start())
        + TOKENS.get(random.nextInt(TOKENS.size()))
        + xml.substring(place.end());
  }
}
