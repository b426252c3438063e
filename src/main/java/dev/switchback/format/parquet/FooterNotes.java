package dev.switchback.format.parquet;

import dev.switchback.problem.Spelling;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What pandas and Arrow note in a footer, because Parquet has no type for it. */
public final class FooterNotes {
  /** Python writes a bare NaN into JSON. */
  private static final JsonMapper PYTHON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private static final Map<String, Integer> MONTHS_A_PERIOD =
      Map.of(
          "period[D]",
          0,
          "period[M]",
          1,
          "period[Q-DEC]",
          3,
          "period[Y-DEC]",
          12,
          "period[A-DEC]",
          12);

  private final Map<String, String> types = new HashMap<>();
  private final Map<String, String> zones = new HashMap<>();
  private @Nullable RangeIndex index;

  /** A named index of evenly spaced whole numbers, for which pandas writes no column. */
  public record RangeIndex(String name, double start, double stop, double step) {
    boolean spans(long rows) {
      return Math.ceil((stop - start) / step) == (double) rows;
    }
  }

  /** From the footer's entries, by key. */
  public FooterNotes(Map<String, String> entries) {
    try {
      describe(PYTHON.readTree(entries.getOrDefault("pandas", "")));
    } catch (JacksonException e) {
      throw ParquetFile.damaged("pandas' description of its columns cannot be read");
    }
    zones.putAll(ArrowSchema.zones(entries.getOrDefault("ARROW:schema", "")));
  }

  private void describe(JsonNode pandas) {
    for (JsonNode column : pandas.path("columns")) {
      String name = column.path("field_name").asString("");
      types.put(name, column.path("numpy_type").asString(""));
      zones.put(name, column.path("metadata").path("timezone").asString(""));
    }
    JsonNode range = pandas.path("index_columns").path(0);
    if (range.path("kind").asString("").equals("range") && range.path("name").isString()) {
      index =
          new RangeIndex(
              range.path("name").asString(),
              range.path("start").asDouble(Double.NaN),
              range.path("stop").asDouble(Double.NaN),
              range.path("step").asDouble(Double.NaN));
    }
  }

  public Optional<RangeIndex> index() {
    return Optional.ofNullable(index);
  }

  /** The zone in which a column of instants was kept. */
  public Optional<ZoneId> zone(String column) {
    try {
      return Optional.ofNullable(zones.get(column))
          .filter(id -> !id.isEmpty())
          .map(id -> ZoneId.of(id.replaceFirst("^dateutil/(.*zoneinfo/)?", "")));
    } catch (DateTimeException unknown) {
      return Optional.empty();
    }
  }

  /** For a column that counts days, months, quarters or years, the months in each. */
  public OptionalInt periodMonths(String column) {
    Integer months = MONTHS_A_PERIOD.get(types.getOrDefault(column, ""));
    return months == null ? OptionalInt.empty() : OptionalInt.of(months);
  }

  /** Whether the column counts periods or units of time, so that the least long is pandas' NaT. */
  public boolean countsTime(String column) {
    String type = types.getOrDefault(column, "");
    return type.startsWith("period") || type.startsWith("timedelta");
  }

  /** The warning for such a column that is read as its integers. */
  public String warningOfCounts(String column) {
    return "The column %s has pandas' type %s, and was read as a count of that type's units. To choose the unit, convert it before saving."
        .formatted(Spelling.quote(column), Spelling.quote(types.getOrDefault(column, "")));
  }

  public static String warningOfInstants(List<String> columns) {
    return "The times in %s are instants, and were read in UTC. For local dates, save them without a zone."
        .formatted(Spelling.list(columns));
  }
}
