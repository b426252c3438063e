package dev.switchback.format.cell;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder.Days;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.UniqueNames;
import dev.switchback.table.DataTable.Kind;
import dev.switchback.table.Dates;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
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
    /** A date in UTC. */
    INSTANT,
    TIME,
    TEXT;

    public boolean isDate() {
      return this == DATE || this == INSTANT;
    }

    /** A stored value as the text that a CSV file would hold. */
    public String spell(double value) {
      return isDate()
          ? Dates.format(value)
          : this == TIME ? Dates.formatTime((long) value) : Numeral.plainText(value);
    }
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
    IntFunction<Kind> inferred = k -> Objects.requireNonNull(surveys.get(k)).declaredKind();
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
            return given != null || survey.mayBeDates();
          });
    }
    return survey;
  }

  private void plan(int k, MissingValues missing) {
    Stored type = stored.get(k);
    Kind kind = types.kindOfStored(k, type);
    if (type.isDate() && kind == Kind.DATE) {
      Days days = types.days(type == Stored.INSTANT);
      decoders.put(k, days);
      conversions.put(k, days::read);
    } else if (kind != Kind.NUMBER) {
      ColumnDecoder decoder = kind == Kind.DATE ? types.days(false) : types.categories();
      decoders.put(k, decoder);
      conversions.put(
          k,
          value ->
              Double.isNaN(type == Stored.NUMBER ? missing.filter(value) : value)
                  ? Double.NaN
                  : read(k, decoder, type.spell(value)));
    } else if (missing.hasNumbers()) {
      conversions.put(k, missing::filter);
    }
  }

  /** What to pass to {@link #add} for a cell of a text column. */
  public double text(int column, String cell) {
    return read(column, Objects.requireNonNull(decoders.get(column)), Table.tidy(cell));
  }

  private double read(int column, ColumnDecoder decoder, String cell) {
    double value = decoder.read(cell);
    if (Double.isNaN(value)) {
      types.noteUnread(column, cell);
    }
    return value;
  }

  /** Adds a row, in which NaN is a missing cell. The array is changed. */
  public void add(double[] row) {
    for (int k : converted) {
      row[k] =
          !Double.isNaN(row[k])
              ? Objects.requireNonNull(conversions.get(k)).applyAsDouble(row[k])
              : row[k];
    }
    for (int k = 0; k < row.length; k++) {
      if (Double.isNaN(row[k])) {
        table.gap(k, 0, "");
      }
    }
    table.dense(row);
  }

  public Table build(Format format) {
    types.finish(decoders);
    return table.build(format, names.size(), names);
  }
}
