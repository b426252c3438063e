package dev.switchback.format.cell;

import dev.switchback.format.DateOrder;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder.Categories;
import dev.switchback.format.cell.ColumnDecoder.Days;
import dev.switchback.format.cell.ColumnDecoder.Numbers;
import dev.switchback.format.cell.DateSurvey.Clock;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.format.common.Floats;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.ClockChange;
import dev.switchback.table.DataTable.Kind;
import dev.switchback.table.Dates;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Gives each column of a file its type, from the user's parameters or else from its cells. */
public final class ColumnTypes {
  private static final long LEVEL_CHARS = 1 << 23;

  private final List<String> names;
  private final ReadOptions options;
  private final MissingValues missing;
  private final int mostLevels;
  private final TableBuilder table;
  private final AtomicLong spareChars = new AtomicLong(LEVEL_CHARS);
  private final Map<Integer, Kind> given = new HashMap<>();

  /** For columns of a given type, the first cell that is not of it. */
  private final Map<Integer, String> unread = new TreeMap<>();

  public ColumnTypes(
      List<String> names,
      ReadOptions options,
      MissingValues missing,
      ReadLimits limits,
      TableBuilder table) {
    this.names = names;
    this.options = options;
    this.missing = missing;
    this.table = table;
    mostLevels = limits.levels();
    choose("number", options.number(), Kind.NUMBER);
    choose("date", options.date(), Kind.DATE);
    choose("text", options.text(), Kind.TEXT);
  }

  private void choose(String parameter, List<String> columns, Kind kind) {
    for (String name : columns) {
      int index = names.indexOf(Table.tidy(name));
      index = index < 0 && name.matches("\\d{1,9}") ? Integer.parseInt(name) : index;
      if (index < 0 || index >= names.size()) {
        throw Refusals.invalid(
            "'%s' names the column %s, which the file lacks. %s",
            parameter, Spelling.quote(name), Spelling.suggest(name, names));
      }
      given.put(index, kind);
    }
  }

  /** The type that the user asked for, if any. */
  public @Nullable Kind given(int column) {
    return given.get(column);
  }

  /** The type of a column that the file stores as anything but text. */
  public Kind kindOfStored(int column, Stored stored) {
    if (given.get(column) == Kind.NUMBER && stored != Stored.NUMBER) {
      throw Refusals.invalid(
          "The column %s holds dates or times, and cannot be read as numbers. Leave it out of 'number'.",
          Spelling.quote(names.get(column)));
    }
    return given.getOrDefault(
        column, stored.isDate() ? Kind.DATE : stored == Stored.NUMBER ? Kind.NUMBER : Kind.TEXT);
  }

  /**
   * A decoder for each surveyed column.
   *
   * @param inferred by column, the type that its cells suggest
   * @param delimiter what separates the file's fields, which hints at its decimal mark
   */
  public Map<Integer, ColumnDecoder> decoders(
      Map<Integer, ColumnSurvey> surveys, IntFunction<Kind> inferred, char delimiter) {
    Map<Integer, Kind> kinds = new TreeMap<>();
    surveys
        .keySet()
        .forEach(k -> kinds.put(k, given.containsKey(k) ? given.get(k) : inferred.apply(k)));
    Function<Kind, List<ColumnSurvey>> ofKind =
        kind ->
            surveys.entrySet().stream()
                .filter(e -> kinds.get(e.getKey()) == kind)
                .map(Map.Entry::getValue)
                .toList();
    DecimalMarkResolver marks =
        new DecimalMarkResolver(ofKind.apply(Kind.NUMBER), options.decimalComma(), delimiter);
    if (options.decimalComma() != null || delimiter != ReadOptions.TYPED) {
      table.readWith("decimal", marks.describe());
    }
    Set<DateOrder> shared = EnumSet.allOf(DateOrder.class);
    ofKind.apply(Kind.DATE).stream()
        .filter(survey -> !survey.dates().firstOpen().isEmpty())
        .forEach(survey -> shared.retainAll(survey.dates().plausibleOrders()));
    Map<Integer, ColumnDecoder> decoders = new TreeMap<>();
    kinds.forEach(
        (k, kind) -> {
          ColumnSurvey survey = Objects.requireNonNull(surveys.get(k));
          decoders.put(
              k,
              switch (kind) {
                case NUMBER -> numbers(survey, k, marks);
                case DATE -> dates(survey.dates(), k, shared);
                case TEXT -> text(survey, k);
              });
        });
    return decoders;
  }

  public Categories categories() {
    return new Categories(missing, new Levels<>(mostLevels, spareChars));
  }

  /** For dates that the file stores as such. No clock change repeats an instant. */
  public Days days(boolean instants) {
    return days(DateOrder.YMD, instants ? Clock.UTC : Clock.PLAIN);
  }

  private Days days(DateOrder order, Clock clock) {
    boolean instants = clock == Clock.UTC || clock == Clock.CONVERTED;
    return new Days(
        missing,
        order,
        clock == Clock.LOCAL_DAYS || clock == Clock.SPANS,
        new Levels<>(mostLevels, spareChars),
        instants ? null : new ClockChange());
  }

  private ColumnDecoder numbers(ColumnSurvey survey, int column, DecimalMarkResolver marks) {
    String name = names.get(column);
    String unit = survey.unit();
    if (!unit.isEmpty()) {
      table.warn(
          "The numbers of the column %s carry %s, and were read %s. If they are categories, name it in 'text'."
              .formatted(
                  Spelling.quote(name),
                  Spelling.quote(unit),
                  unit.equals("%") ? "as fractions: 5% is 0.05" : "without that unit"));
    }
    if (!survey.flagged().isEmpty()) {
      table.warn(
          "The column %s has numbers with a footnote mark or a status flag, such as %s. They were read without it. If the marks matter, name it in 'text'."
              .formatted(Spelling.quote(name), Spelling.quote(survey.flagged())));
    }
    if (!survey.padded().isEmpty() && survey.needsValue() && !given.containsKey(column)) {
      table.warn(
          "The column %s has zeros in front, as in %s, and was read as numbers. If it holds codes, name it in 'text'."
              .formatted(Spelling.quote(name), Spelling.quote(survey.padded())));
    }
    if (survey.losesDigits() && !given.containsKey(column)) {
      table.warn(Floats.rounded(name) + " If they are codes, name it in 'text'.");
    }
    return new Numbers(
        missing, marks.isComma(survey, name, table), unit, given.containsKey(column));
  }

  private ColumnDecoder text(ColumnSurvey survey, int column) {
    String name = Spelling.quote(names.get(column));
    DateSurvey dates = survey.dates();
    if (given.containsKey(column)) {
      return categories();
    } else if (survey.isMostlyDates()) {
      table.warn(
          "The column %s holds dates and other cells, such as %s, and was read as text. To read the others as missing, name it in 'date'."
              .formatted(
                  name,
                  dates.firstOthers().isEmpty()
                      ? "numbers"
                      : Spelling.quote(dates.firstOthers().get(0))));
    } else if (survey.hasNumbers()) {
      String others =
          survey.code().isEmpty() ? "" : " beside cells such as " + Spelling.quote(survey.code());
      table.warn(
          "The column %s holds some numbers%s, and was read as text. If it is numeric, name it in 'number': cells that are no numbers are then missing."
              .formatted(name, others));
    }
    return categories();
  }

  private ColumnDecoder dates(DateSurvey survey, int column, Set<DateOrder> shared) {
    DateOrder order =
        new DateResolver(names.get(column), given.containsKey(column), options.dateOrder(), table)
            .order(survey, shared);
    return order == null ? categories() : days(order, survey.clock());
  }

  public static String localDays(String column) {
    return "The times in the column %s are all midnight in their zone, and were read as those days."
        .formatted(Spelling.quote(column));
  }

  /** Notes a cell that gave no value. */
  public void noteUnread(int column, String cell) {
    if (given.containsKey(column) && !missing.test(cell)) {
      unread.putIfAbsent(column, cell);
    }
  }

  /** Refuses a type that the user gave to a column of which it fits no cell. */
  public void refuseUnread(IntPredicate allMissing) {
    unread.forEach(
        (column, cell) -> {
          boolean date = given.get(column) == Kind.DATE;
          if (allMissing.test(column)) {
            throw Refusals.invalid(
                "No cell of the column %s is a %s: one reads %s. Leave the column out of '%s', or write its cells as in %s.",
                Spelling.quote(names.get(column)),
                date ? "date" : "number",
                Spelling.quote(cell),
                date ? "date" : "number",
                date ? "2024-01-31 09:30" : "-1234.5");
          }
        });
  }

  public void warnOfRepeat(int column, double time) {
    table.warn(
        "In the column %s, the hour at %s comes twice, as when clocks go back. Its rows were kept, and share their times. To tell them apart, write the times in UTC or with offsets."
            .formatted(Spelling.quote(names.get(column)), Dates.format(time)));
  }

  /** Hands the decoders' levels to the table, once every cell is read. */
  public void finish(Map<Integer, ColumnDecoder> decoders) {
    refuseUnread(table::isAllMissing);
    decoders.forEach(
        (k, decoder) -> {
          if (decoder instanceof Categories text) {
            table.textColumn(k, text.levels().spellings());
            text.levels()
                .doubt()
                .ifPresent(
                    doubt ->
                        table.warn("The column " + Spelling.quote(names.get(k)) + " " + doubt));
          } else if (decoder instanceof Days days) {
            table.dateColumn(k, days.levels().spellings(), days.levels().values());
            if (days.change() != null) {
              days.change().repeated().ifPresent(time -> warnOfRepeat(k, time));
            }
          }
        });
  }
}
