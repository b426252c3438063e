package dev.switchback.dataset;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.format.ReadLimits;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Files from two writers, whose every cell is a known formula of its row. */
class ParquetTest {
  private static final IntFunction<Object> TENTHS = i -> (i - 150) / 10.0;
  private static final IntFunction<Object> DAY =
      i -> LocalDate.of(1969, 12, 1).plusDays(i).toString();
  private static final IntFunction<Object> INSTANT =
      i ->
          DateTimeFormatter.ISO_LOCAL_DATE_TIME
              .format(LocalDateTime.of(1969, 12, 31, 0, 0).plusHours(3L * i))
              .replace("T00:00:00", "");
  private static final Map<String, IntFunction<Object>> FORMULAS =
      Map.ofEntries(
          entry("flag", i -> i % 3 == 0 ? 1.0 : 0.0),
          entry("small", i -> i % 100 - 50.0),
          entry("whole", i -> i % 7 == 3 ? null : 1000.0 * i - 7),
          entry("big", i -> 1e10 * i),
          entry("unsigned32", i -> 4e9 + i),
          entry("unsigned64", i -> 0x1p63 + 4096.0 * i),
          entry("half", i -> i % 2 == 0 ? 1.5 : -2.0),
          entry("single", i -> i / 4.0),
          entry("ratio", i -> i % 11 == 5 ? null : i / 10.0),
          entry("eighth", i -> i / 8.0),
          entry("decimal4", TENTHS),
          entry("decimal18", TENTHS),
          entry("decimal38", TENTHS),
          entry("day", DAY),
          entry("spelt", DAY),
          entry("millis", INSTANT),
          entry("micros", INSTANT),
          entry("nanos", INSTANT),
          entry("clock", i -> "09:%02d:00".formatted(i % 60)),
          entry("word", i -> i % 13 == 0 ? null : "wörd" + i % 5),
          entry("name", i -> "name-" + i),
          entry("uuid", i -> "00000000-0000-0000-0000-00000000000" + i % 10),
          entry("nothing", i -> null));

  static byte[] file(String name) {
    return Cells.resource("parquet/" + name + ".parquet");
  }

  @ParameterizedTest
  @CsvSource({
    "duckdb-snappy, 21",
    "duckdb-zstd-v2, 21",
    "duckdb-plain-v2, 21",
    "duckdb-gzip, 21",
    "duckdb-brotli, 21",
    "duckdb-lz4, 21",
    "java-snappy, 16",
    "java-lz4, 16",
    "java-gzip-v2, 16",
    "java-zstd-v2, 16",
    "java-plain-v2, 16"
  })
  void everyCellIsRead(String name, int columns) {
    Cells cells = Cells.of(file(name));
    assertThat(cells.table().header()).hasSize(columns);
    for (String column : cells.table().header()) {
      assertThat(cells.column(column))
          .as(column)
          .isEqualTo(IntStream.range(0, 300).mapToObj(FORMULAS.get(column)).toList());
    }
    assertThat(cells.table().warnings())
        .anyMatch(warning -> warning.contains("left out: \"list\", \"struct\""));
  }

  @Test
  void parametersOverrideTheTypes() {
    JsonNode dataset =
        Client.shared().post(file("duckdb-snappy"), "text=small,day&missing=-7").expect(201).json();
    assertThat(dataset.path("columns").findValuesAsString("type"))
        .startsWith("number", "text", "number");
    assertThat(dataset.at("/preview/0").toString()).startsWith("[1.0,\"-50\",null,");
    assertThat(Client.strings(dataset.path("warnings")))
        .anyMatch(warning -> warning.contains("\"blob\""))
        .anyMatch(warning -> warning.contains("\"span\""));
  }

  @Test
  void theLimitCountsDecompressedBytes() {
    byte[] file = file("duckdb-brotli");
    ReadLimits limits = new ReadLimits(1000, 100, 100, 100_000, 1000, bytes -> {}, file.length);
    assertThatThrownBy(() -> Cells.of(file, limits)).hasMessageContaining("max-bytes");
  }

  @Test
  void aChangedByteFailsItsPagesChecksum() {
    byte[] file = file("java-lz4");
    file[40] ^= 1;
    assertThatThrownBy(() -> Cells.of(file)).hasMessageContaining("checksum");
  }

  @Test
  void aTextFileMayBeginWithTheSignature() {
    assertThat(Cells.of(Client.lines("PAR1,PAR2¶1,2¶")).column("PAR2")).containsExactly(2.0);
  }
}
