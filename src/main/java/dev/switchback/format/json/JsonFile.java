package dev.switchback.format.json;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.ColumnTypes;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.UniqueNames;
import dev.switchback.format.grid.GridRow;
import dev.switchback.format.json.JsonRecords.Cell;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** JSON records as a table, with a column for each name. Strings are read as cells of CSV are. */
public final class JsonFile {
  private static final int BYTES_A_COLUMN = 1000;
  private static final int RESERVE_STEP = 1 << 20;

  private final TextFile text;
  private final ReadLimits limits;
  private final MissingValues missing;
  private final GridRow cell;
  private final Map<String, ColumnSurvey> surveys = new LinkedHashMap<>();
  private final Set<String> lists = new LinkedHashSet<>();
  private long unreserved;

  private JsonFile(TextFile text, ReadOptions options, ReadLimits limits) {
    this.text = text;
    this.limits = limits;
    missing = MissingValues.of(options);
    cell = new GridRow(limits);
  }

  public static Table read(
      TextFile text, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    JsonFile file = new JsonFile(text, options, limits);
    file.survey();
    if (!file.lists.isEmpty()) {
      table.warn(
          "Columns that hold lists were left out: %s. Write the parts that are needed under names of their own."
              .formatted(Spelling.list(file.lists)));
    }
    return file.copy(options, table);
  }

  private void survey() throws IOException {
    long rows = 0;
    try (JsonRecords records = new JsonRecords(text)) {
      for (Map<String, Cell> record = records.next(); record != null; record = records.next()) {
        record.forEach(
            (name, value) -> {
              ColumnSurvey survey = surveys.computeIfAbsent(name, this::newColumn);
              if (value.token() == JsonToken.START_ARRAY) {
                lists.add(name);
              } else {
                load(value, records.line()).survey(0, survey, missing);
              }
            });
        limits.checkDense(++rows, surveys.size());
      }
      surveys.keySet().removeAll(lists);
      if (surveys.isEmpty() || (rows == 1 && records.mayBeWrapper())) {
        throw JsonRecords.notRecords();
      }
    }
  }

  private ColumnSurvey newColumn(String name) {
    unreserved += BYTES_A_COLUMN + 4L * name.length();
    if (unreserved > RESERVE_STEP) {
      limits.reserve().accept(unreserved);
      unreserved = 0;
    }
    return new ColumnSurvey(missing);
  }

  /** The value as a row of one cell. */
  private GridRow load(@Nullable Cell value, long line) {
    cell.begin(line);
    if (value == null || value.token() == JsonToken.VALUE_NULL) {
      cell.add("");
    } else if (value.token().isBoolean()) {
      cell.addNumber(value.token() == JsonToken.VALUE_TRUE ? "1" : "0");
    } else if (value.token().isNumeric()
        && Character.isDigit(value.text().charAt(value.text().length() - 1))) {
      cell.addNumber(value.text());
    } else {
      cell.add(value.text());
    }
    return cell;
  }

  private Table copy(ReadOptions options, TableBuilder table) throws IOException {
    List<String> keys = List.copyOf(surveys.keySet());
    List<String> names = UniqueNames.of(keys.stream().map(Table::tidy).toList(), table);
    Map<Integer, ColumnSurvey> columns = new TreeMap<>();
    surveys.values().forEach(survey -> columns.put(columns.size(), survey));
    ColumnTypes types = new ColumnTypes(names, options, missing, limits, table);
    Map<Integer, ColumnDecoder> decoders =
        types.decoders(
            columns, k -> Objects.requireNonNull(columns.get(k)).kind(label -> false), ',');
    ColumnDecoder[] inOrder = decoders.values().toArray(ColumnDecoder[]::new);
    double[] row = new double[keys.size()];
    try (JsonRecords records = new JsonRecords(text)) {
      for (Map<String, Cell> record = records.next(); record != null; record = records.next()) {
        for (int k = 0; k < row.length; k++) {
          row[k] = load(record.get(keys.get(k)), records.line()).read(0, inOrder[k]);
          if (Double.isNaN(row[k])) {
            table.gap(k, records.line(), cell.text(0));
            types.noteUnread(k, cell.text(0));
          }
        }
        table.dense(row);
      }
    }
    types.finish(decoders);
    return table.build(Format.JSON, names.size(), names);
  }
}
