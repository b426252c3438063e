package dev.switchback.format.csv;

import dev.switchback.format.Delimiters;
import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.DecimalMarkResolver;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Delimited text, in two passes: one finds each column's type from all its cells, one reads them.
 */
public final class CsvFile {
  private static final long LEVEL_CHARS = 1 << 23;
  private static final int BYTES_A_COLUMN = 600;

  private final TextFile text;
  private final ReadOptions options;
  private final ReadLimits limits;
  private final TableBuilder table;
  private final CsvLayout layout;
  private final ColumnSurvey[] surveys;
  private int rowCount;

  private CsvFile(TextFile text, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    this.text = text;
    this.options = options;
    this.limits = limits;
    this.table = table;
    CsvSample sample = CsvSample.of(text, options, limits);
    limits.checkColumns(sample.width() - 1L);
    limits.reserve().accept((long) BYTES_A_COLUMN * sample.width());
    table.readWith("delimiter", Delimiters.name(sample.delimiter()));
    layout = CsvLayout.of(sample, options, table);
    surveys = new ColumnSurvey[layout.width()];
    MissingValues missing = MissingValues.of(options);
    Arrays.setAll(surveys, j -> new ColumnSurvey(missing));
  }

  public static Table read(
      TextFile text, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    CsvFile file = new CsvFile(text, options, limits, table);
    file.survey();
    int[] kept = file.keptColumns();
    List<String> names = file.layout.names(kept, table);
    CsvColumn[] columns = file.columns(kept, names);
    file.copy(kept, columns);
    Map<Integer, List<String>> levels = new HashMap<>();
    for (int k = 0; k < kept.length; k++) {
      if (columns[k] instanceof CsvColumn.Levels column) {
        String name = Spelling.quote(names.get(k));
        levels.put(k, column.levels());
        column.doubt().ifPresent(doubt -> table.warn("The column " + name + " " + doubt));
      }
    }
    return table.build(
        Format.CSV, kept.length, file.layout.header() == null ? null : names, levels);
  }

  private CsvRows rows() throws IOException {
    return new CsvRows(text, layout.delimiter(), layout.firstLine() - 1, options.ignore(), limits);
  }

  private void survey() throws IOException {
    CsvRows rows = rows();
    long lastLine = 0;
    for (CsvRow row = rows.next(); row != null; row = rows.next()) {
      if (layout.holdsData(row)) {
        lastLine = row.line();
        limits.checkDense(++rowCount, layout.required());
        for (int j = 0; j < surveys.length; j++) {
          surveys[j].add(row, j);
        }
      }
    }
    if (rowCount <= (Boolean.TRUE.equals(options.totals()) ? 1 : 0)) {
      throw CsvLayout.noRows();
    } else if (rowCount == 1 && layout.header() == null) {
      table.warn(
          "The file has one line. If it had more, send it with curl --data-binary: curl -d removes line ends.");
    } else if (layout.width() == 1
        && lastLine - layout.firstLine() >= rowCount + options.ignore().size()) {
      table.warn(
          "The file has one column, and lines without a value were left out. If they are missing cells, write NA in them.");
    }
  }

  /** A column with neither a name nor a value is a margin of the sheet. */
  private int[] keptColumns() {
    List<String> header = layout.header();
    int[] kept =
        IntStream.range(0, surveys.length)
            .filter(j -> !surveys[j].isEmpty() || (header != null && !header.get(j).isEmpty()))
            .toArray();
    limits.checkDense(rowCount, kept.length);
    if (kept[kept.length - 1] >= kept.length) {
      table.warn(
          "Columns with neither a name nor a value were left out. Indices count the others.");
    }
    return kept;
  }

  private CsvColumn[] columns(int[] kept, List<String> names) {
    Set<Integer> texts = chosen("text", options.text(), names);
    Set<Integer> numbers = chosen("number", options.number(), names);
    List<ColumnSurvey> columns = IntStream.of(kept).mapToObj(j -> surveys[j]).toList();
    boolean[] numeric = new boolean[kept.length];
    for (int k = 0; k < kept.length; k++) {
      numeric[k] = !texts.contains(k) && (numbers.contains(k) || columns.get(k).isNumeric());
      if (!numeric[k] && !texts.contains(k) && columns.get(k).hasNumbers()) {
        table.warn(
            "The column %s holds some numbers and more text, and was read as text. If it is numeric, name it in 'number'."
                .formatted(Spelling.quote(names.get(k))));
      }
    }
    DecimalMarkResolver marks =
        new DecimalMarkResolver(
            IntStream.range(0, kept.length).filter(k -> numeric[k]).mapToObj(columns::get).toList(),
            options.decimalComma(),
            layout.delimiter());
    table.readWith("decimal", marks.describe());
    AtomicLong spareChars = new AtomicLong(LEVEL_CHARS);
    return IntStream.range(0, kept.length)
        .mapToObj(
            k ->
                numeric[k]
                    ? numbers(columns.get(k), names.get(k), marks)
                    : new CsvColumn.Levels(MissingValues.of(options), limits.levels(), spareChars))
        .toArray(CsvColumn[]::new);
  }

  private CsvColumn numbers(ColumnSurvey survey, String name, DecimalMarkResolver marks) {
    String unit = survey.unit();
    if (!unit.isEmpty()) {
      table.warn(
          "The numbers of the column %s carry %s, and were read %s. If they are categories, name it in 'text'."
              .formatted(
                  Spelling.quote(name),
                  Spelling.quote(unit),
                  unit.equals("%") ? "as fractions: 5% is 0.05" : "without that unit"));
    }
    return new CsvColumn.Numbers(
        MissingValues.of(options), marks.isComma(survey, name, table), unit);
  }

  private static Set<Integer> chosen(String parameter, List<String> given, List<String> names) {
    return given.stream()
        .map(
            name -> {
              int index = names.indexOf(Table.tidy(name));
              index = index < 0 && name.matches("\\d{1,9}") ? Integer.parseInt(name) : index;
              if (index < 0 || index >= names.size()) {
                throw Refusals.invalid(
                    "'%s' names the column %s, which the file lacks. %s",
                    parameter, Spelling.quote(name), Spelling.suggest(name, names));
              }
              return index;
            })
        .collect(Collectors.toSet());
  }

  private void copy(int[] kept, CsvColumn[] columns) throws IOException {
    TotalsRow totals = new TotalsRow(columns);
    double[] values = new double[kept.length];
    CsvRows rows = rows();
    for (CsvRow row = rows.next(); row != null; row = rows.next()) {
      if (!layout.holdsData(row)) {
        continue;
      }
      if (table.rows() == rowCount - 1 && totals.leavesOut(row, kept, options.totals(), table)) {
        return;
      }
      for (int k = 0; k < kept.length; k++) {
        values[k] = columns[k].read(row, kept[k]);
        if (Double.isNaN(values[k])) {
          table.gap(k, row.line(), row.text(kept[k]));
        }
      }
      totals.add(values);
      table.dense(values);
    }
  }
}
