package dev.switchback.format.parquet;

import dev.switchback.format.cell.TypedColumns;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.Dates;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The types that Parquet lacks, which pandas stores as plain integers and describes in the footer.
 */
public final class PandasTypes {
  private static final Map<String, Integer> MONTHS_A_PERIOD =
      Map.of("period[M]", 1, "period[Q-DEC]", 3, "period[Y-DEC]", 12, "period[A-DEC]", 12);

  /** Further from 1970 than any date that is kept. */
  private static final long MOST_PERIODS = 4_000_000;

  private final Map<String, String> types = new HashMap<>();

  PandasTypes(FileMetaData footer) {
    for (KeyValue entry :
        Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of())) {
      if (entry.getKey().equals("pandas") && entry.isSetValue()) {
        describe(entry.getValue());
      }
    }
  }

  /** From the footer's entry "pandas", which may be empty. */
  public PandasTypes(String json) {
    describe(json);
  }

  /** The warning for a column of periods or durations that is read as its integers. */
  public Optional<String> warningOfCounts(String column) {
    String type = types.getOrDefault(column, "");
    return type.startsWith("period") || type.startsWith("timedelta")
        ? Optional.of(
            "The column %s has pandas' type %s, and was read as a count of that type's units. To choose the unit, convert it before saving."
                .formatted(Spelling.quote(column), Spelling.quote(type)))
        : Optional.empty();
  }

  private void describe(String json) {
    try {
      for (JsonNode column : JsonMapper.shared().readTree(json).path("columns")) {
        types.put(column.path("field_name").asString(""), column.path("numpy_type").asString(""));
      }
    } catch (JacksonException e) {
      throw ParquetFile.damaged("pandas' description of its columns cannot be read");
    }
  }

  /** A column of days, months, quarters or years as their first days, and any other as it is. */
  ParquetColumn interpret(ParquetColumn column, TableBuilder table) {
    String type = types.getOrDefault(column.name(), "");
    if (column.stored() != TypedColumns.Stored.NUMBER) {
      return column;
    } else if (type.equals("period[D]") || MONTHS_A_PERIOD.containsKey(type)) {
      int months = MONTHS_A_PERIOD.getOrDefault(type, 0);
      return new ParquetColumn(
          column.element(),
          column.leaf(),
          TypedColumns.Stored.DATE,
          in -> firstDay((long) column.number().applyAsDouble(in), months));
    }
    warningOfCounts(column.name()).ifPresent(table::warn);
    return column;
  }

  /** Periods count from the one that begins 1970. A day has 0 months. */
  private static double firstDay(long period, int months) {
    if (period < -MOST_PERIODS || period > MOST_PERIODS) {
      return Double.NaN;
    }
    return Dates.of(
        months == 0 ? period : LocalDate.EPOCH.plusMonths(period * months).toEpochDay(), 0);
  }
}
