package dev.switchback.format.cell;

import dev.switchback.format.DateOrder;
import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder.Days;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.UniqueNames;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable.Kind;
import dev.switchback.table.Dates;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * The columns of a file that declares their types, as Parquet does. Text stays text unless it is
 * all dates, and the user's parameters override the types.
 */
public final class TypedColumns {
  /** What the file stores. A date is days since 1970, and a time is microseconds since midnight. */
  public enum Stored {
    NUMBER,
    DATE,
    TIME,
    TEXT
  }

  /** Reads the cells of one text column, for as long as the visitor returns true. */
  public interface TextScan {
    /** For text that is never taken for dates. */
    TextScan NONE = (column, visitor) -> {};

    void scan(int column, Predicate<String> visitor) throws IOException;
  }

  private final List<String> names;
  private final List<Stored> stored;
  private final TableBuilder table;
  private final ColumnTypes types;
  private final Map<Integer, ColumnDecoder> decoders;

  /** The columns whose stored numbers are changed or recorded, and how. */
  private final Map<Integer, DoubleUnaryOperator> conversions = new TreeMap<>();

  private final int[] converted;

  public TypedColumns(
      List<String> header,
      List<Stored> stored,
      TextScan texts,
      ReadOptions options,
      ReadLimits limits,
      TableBuilder table)
      throws IOException {
    this.stored = stored;
    this.table = table;
    names = UniqueNames.of(header.stream().map(Table::tidy).toList(), table);
    MissingValues missing = MissingValues.ofTyped(options);
    types = new ColumnTypes(names, options, missing, limits, table);
    Map<Integer, ColumnSurvey> surveys = new TreeMap<>();
    for (int k = 0; k < names.size(); k++) {
      if (stored.get(k) == Stored.TEXT) {
        surveys.put(k, survey(k, texts, missing));
      }
    }
    IntFunction<Kind> inferred =
        k -> Objects.requireNonNull(surveys.get(k)).isDates(cell -> false) ? Kind.DATE : Kind.TEXT;
    decoders = types.decoders(surveys, inferred, ReadOptions.TYPED);
    for (int k = 0; k < names.size(); k++) {
      if (stored.get(k) != Stored.TEXT) {
        plan(k, missing);
      }
    }
    converted = conversions.keySet().stream().mapToInt(Integer::intValue).toArray();
  }

  /** Stops as soon as the column is known to be plain text. */
  private ColumnSurvey survey(int column, TextScan texts, MissingValues missing)
      throws IOException {
    ColumnSurvey survey = new ColumnSurvey(missing);
    Kind given = types.given(column);
    if (given != Kind.TEXT) {
      texts.scan(
          column,
          cell -> {
            survey.add(Table.tidy(cell), 0);
            return given != null || survey.dates().mayBeDates();
          });
    }
    return survey;
  }

  private void plan(int k, MissingValues missing) {
    Stored type = stored.get(k);
    Kind given = types.given(k);
    DoubleFunction<String> spelling =
        switch (type) {
          case DATE -> Dates::format;
          case TIME -> micros -> Dates.formatTime((long) micros);
          default -> Numeral::plainText;
        };
    if (given == Kind.NUMBER && type != Stored.NUMBER) {
      throw Refusals.invalid(
          "The column %s holds dates or times, and cannot be read as numbers. Leave it out of 'number'.",
          Spelling.quote(names.get(k)));
    } else if (type == Stored.DATE && given != Kind.TEXT) {
      Days days = types.days(DateOrder.YMD);
      decoders.put(k, days);
      conversions.put(k, days::read);
    } else if (type == Stored.TIME || given == Kind.TEXT || given == Kind.DATE) {
      ColumnDecoder decoder = given == Kind.DATE ? types.days(DateOrder.YMD) : types.categories();
      decoders.put(k, decoder);
      conversions.put(k, value -> decoder.read(spelling.apply(value)));
    } else if (!missing.usual()) {
      conversions.put(k, value -> missing.test(spelling.apply(value)) ? Double.NaN : value);
    }
  }

  /** What to pass to {@link #add} for a cell of a text column. */
  public double text(int column, String cell) {
    return Objects.requireNonNull(decoders.get(column)).read(Table.tidy(cell));
  }

  /** Adds a row, in which NaN and infinity are missing cells. The array is changed. */
  public void add(double[] row) {
    for (int k : converted) {
      row[k] =
          Double.isFinite(row[k])
              ? Objects.requireNonNull(conversions.get(k)).applyAsDouble(row[k])
              : row[k];
    }
    for (int k = 0; k < row.length; k++) {
      if (!Double.isFinite(row[k])) {
        table.gap(k, 0, "");
        row[k] = Double.NaN;
      }
    }
    table.dense(row);
  }

  public Table build(Format format) {
    types.finish(decoders);
    return table.build(format, names.size(), names);
  }
}
