package dev.switchback.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.NanoSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import tools.jackson.databind.json.JsonMapper;

/**
 * A seeded table of numbers, text, times and gaps in several formats, with the cells that each must
 * give.
 */
public final class RandomTable {
  private static final List<String> WORDS =
      List.of("north", "Zürich", "東京", "a, b", "say \"hi\"", "x;y", "${a}", "=1+1");
  private static final List<String> ZONES =
      List.of("Asia/Tokyo", "America/New_York", "Europe/Berlin", "Asia/Kolkata");
  private static final List<String> CLOCKS =
      List.of("yyyy-MM-dd HH:mm:ss", "yyyyMMdd:HHmm", "dd.MM.yyyy HH:mm", "MMM d, yyyy h:mm a");
  private static final LocalDateTime EXCEL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();

  private enum Kind {
    NUMBER,
    BOUND,
    TEXT,
    DAY,
    TIME,
    TIME_AS_TEXT,
    INSTANT,
    LOCAL_DAY
  }

  private record Column(
      String name, Kind kind, ZoneId zone, String clock, boolean nanos, List<Object> values) {}

  private final List<Column> columns = new ArrayList<>();
  private final int rows;
  private final boolean european;

  /** Every kind of column, in a random order after one without gaps. */
  public RandomTable(long seed, int rows) {
    Random random = new Random(31 * seed * seed + 7919 * seed);
    this.rows = rows;
    european = seed % 3 == 0;
    List<Kind> kinds = new ArrayList<>(List.of(Kind.values()));
    Collections.shuffle(kinds.subList(1, kinds.size()), random);
    for (Kind kind : kinds) {
      ZoneId zone = ZoneId.of(pick(ZONES, random));
      List<Object> values = new ArrayList<>();
      for (int i = 0; i < rows; i++) {
        values.add(
            i > 0 && kind != Kind.NUMBER && random.nextInt(5) == 0
                ? null
                : value(kind, zone, random));
      }
      columns.add(
          new Column(
              kind.name().toLowerCase(Locale.ROOT),
              kind,
              zone,
              pick(CLOCKS, random),
              random.nextBoolean(),
              values));
    }
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Object value(Kind kind, ZoneId zone, Random random) {
    LocalDate day = LocalDate.of(1995, 1, 1).plusDays(random.nextInt(12_000));
    LocalDateTime time = day.atStartOfDay().plusMinutes(1 + random.nextInt(1439));
    double number = (2 * random.nextInt(100_000) - 99_999) / 16.0;
    return switch (kind) {
      case NUMBER -> number;
      case BOUND -> random.nextInt(3) == 0 ? number * Double.POSITIVE_INFINITY : number;
      case TEXT -> pick(WORDS, random);
      case DAY -> day;
      case TIME, TIME_AS_TEXT -> time;
      case INSTANT -> time.atZone(zone);
      case LOCAL_DAY -> day.atStartOfDay(zone);
    };
  }

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** By row: doubles for numbers, ISO strings for dates, strings for text, and null for gaps. */
  public List<List<Object>> expected() {
    return byRow(
        (column, value) -> {
          if (value instanceof ZonedDateTime time) {
            return iso(
                (column.kind == Kind.LOCAL_DAY ? time : time.withZoneSameInstant(ZoneOffset.UTC))
                    .toLocalDateTime());
          }
          return value instanceof LocalDateTime time
              ? iso(time)
              : value instanceof LocalDate ? value.toString() : value;
        });
  }

  private static String iso(LocalDateTime time) {
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
  }

  private <T> List<List<T>> byRow(BiFunction<Column, Object, T> cell) {
    return IntStream.range(0, rows)
        .mapToObj(
            i ->
                columns.stream()
                    .map(
                        column ->
                            column.values.get(i) == null
                                ? null
                                : cell.apply(column, column.values.get(i)))
                    .toList())
        .toList();
  }

  private static String text(Column column, Object value) {
    if (value instanceof ZonedDateTime time) {
      return DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ssxxx").format(time);
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ofPattern(column.clock, Locale.US).format(time);
    }
    return value instanceof Double ? value.toString().replace("Infinity", "inf") : value.toString();
  }

  private String lines(BiFunction<Column, Object, String> cell, String delimiter, String end) {
    Function<List<String>, String> line =
        cells ->
            cells.stream()
                .map(text -> text == null ? "" : text)
                .collect(joining(delimiter, "", end));
    return line.apply(names()) + byRow(cell).stream().map(line).collect(joining());
  }

  public byte[] csv() {
    return lines(
            (column, value) ->
                value instanceof Double
                    ? text(column, value).replace('.', european ? ',' : '.')
                    : '"' + text(column, value).replace("\"", "\"\"") + '"',
            european ? ";" : ",",
            "\n")
        .getBytes(UTF_8);
  }

  public byte[] workbook() {
    return new Workbook().sheet("One", lines(RandomTable::sheetCell, ",", "¶")).bytes();
  }

  private static String sheetCell(Column column, Object value) {
    if (column.kind == Kind.DAY || column.kind == Kind.TIME) {
      LocalDateTime time =
          value instanceof LocalDate day ? day.atStartOfDay() : (LocalDateTime) value;
      return "<c s='%d'><v>%s</v></c>"
          .formatted(
              column.kind == Kind.DAY ? 1 : 2,
              Duration.between(EXCEL_ZERO, time).toMinutes() / 1440.0);
    }
    return text(column, value).replace(",", "&#44;");
  }

  public byte[] jsonLines() {
    StringBuilder lines = new StringBuilder();
    for (List<Object> row :
        this.<Object>byRow(
            (column, value) -> value instanceof Double ? value : text(column, value))) {
      Map<String, Object> record = new LinkedHashMap<>();
      IntStream.range(0, row.size()).forEach(j -> record.put(columns.get(j).name, row.get(j)));
      lines.append(JsonMapper.shared().writeValueAsString(record)).append('\n');
    }
    return lines.toString().getBytes(UTF_8);
  }

  /** With the zones where pandas notes them. */
  public byte[] parquet() throws IOException {
    List<Object> notes =
        columns.stream()
            .<Object>map(
                column ->
                    Map.of(
                        "field_name",
                        column.name,
                        "metadata",
                        Map.of("timezone", column.zone.getId())))
            .toList();
    return ParquetBytes.of(
        columns.stream().map(RandomTable::type).toList(),
        columns.stream()
            .map(
                column ->
                    column.values.stream()
                        .map(value -> value == null ? null : stored(column, value))
                        .toList())
            .toList(),
        Map.of("pandas", JsonMapper.shared().writeValueAsString(Map.of("columns", notes))));
  }

  private static SchemaElement type(Column column) {
    SchemaElement type = new SchemaElement(column.name);
    TimeUnit unit =
        column.nanos ? TimeUnit.NANOS(new NanoSeconds()) : TimeUnit.MICROS(new MicroSeconds());
    return switch (column.kind) {
      case NUMBER, BOUND -> type.setType(Type.DOUBLE);
      case TEXT, TIME_AS_TEXT ->
          type.setType(Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
      case DAY -> type.setType(Type.INT32).setConverted_type(ConvertedType.DATE);
      case TIME, INSTANT, LOCAL_DAY ->
          type.setType(Type.INT64)
              .setLogicalType(
                  LogicalType.TIMESTAMP(new TimestampType(column.kind != Kind.TIME, unit)));
    };
  }

  private static Object stored(Column column, Object value) {
    long ticks = column.nanos ? 1_000_000_000 : 1_000_000;
    return switch (column.kind) {
      case NUMBER, BOUND, TEXT -> value;
      case TIME_AS_TEXT -> text(column, value);
      case DAY -> Integer.valueOf((int) ((LocalDate) value).toEpochDay());
      case TIME -> Long.valueOf(ticks * ((LocalDateTime) value).toEpochSecond(ZoneOffset.UTC));
      case INSTANT, LOCAL_DAY -> Long.valueOf(ticks * ((ZonedDateTime) value).toEpochSecond());
    };
  }
}
