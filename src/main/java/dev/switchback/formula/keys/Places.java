package dev.switchback.formula.keys;

import dev.switchback.formula.data.Index;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Labels as places in time: numbers, dates, and texts such as W7 or 2024-03. */
public final class Places {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(e-?\\d+)?");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern YEAR_FIRST = Pattern.compile("\\D*(1[7-9]|2[01])\\d\\d\\D.*");

  /** On a clock of twelve hours, 12 comes before 1. */
  private static final Pattern TWELVE =
      Pattern.compile("(?i)(?<![\\d:.])12([:.]\\d\\d)* ?[ap]\\.?m\\b");

  /** A step of so many times the usual one skips a period. */
  private static final double SKIP = 1.5;

  /** The English names of months and of days, in full and short, with their numbers from 0. */
  private static final List<Map<String, Integer>> CALENDARS =
      List.of(names(Month.values()), names(DayOfWeek.values()));

  private Places() {}

  private static Map<String, Integer> names(Enum<?>[] cycle) {
    Map<String, Integer> names = new HashMap<>();
    for (int k = 0; k < cycle.length; k++) {
      names.put(cycle[k].name(), k);
      names.put(cycle[k].name().substring(0, 3), k);
    }
    return names;
  }

  static boolean isCalendarName(String word) {
    return CALENDARS.stream().anyMatch(names -> names.containsKey(word.toUpperCase(Locale.ROOT)));
  }

  /**
   * For labels that all name months, or days of the week.
   *
   * @param fromFirst whether the year or the week starts at the first label
   */
  static Optional<double[]> inCalendar(Index axis, boolean fromFirst) {
    List<String> labels = Objects.requireNonNullElse(axis.labels(), List.of(""));
    for (Map<String, Integer> names : CALENDARS) {
      if (labels.stream().allMatch(label -> names.containsKey(label.toUpperCase(Locale.ROOT)))) {
        int[] numbers =
            labels.stream()
                .mapToInt(label -> names.getOrDefault(label.toUpperCase(Locale.ROOT), 0))
                .toArray();
        int cycle = Collections.max(names.values()) + 1;
        return Optional.of(
            Arrays.stream(numbers)
                .mapToDouble(k -> Math.floorMod(k - (fromFirst ? numbers[0] : 0), cycle))
                .toArray());
      }
    }
    return Optional.empty();
  }

  /** Whether the axis's labels are places in time, each later than the last. */
  public static boolean rise(Index axis) {
    return of(axis).filter(Places::rise).isPresent();
  }

  static boolean rise(double[] places) {
    return IntStream.range(1, places.length).allMatch(k -> places[k] > places[k - 1]);
  }

  public static boolean isNumber(String label) {
    return NUMBER.matcher(label).matches();
  }

  /** A number for each label that orders them, if they are places in time. */
  public static Optional<double[]> of(Index axis) {
    List<String> labels = axis.labels();
    return labels == null || axis.key() != null
        ? Optional.empty()
        : axis.dates().or(() -> ofTexts(labels));
  }

  /**
   * For numbers, times with offsets, texts that differ in one number, and dates with the year
   * first.
   */
  public static Optional<double[]> ofTexts(List<String> texts) {
    if (texts.stream().allMatch(Places::isNumber)) {
      return Optional.of(texts.stream().mapToDouble(Double::parseDouble).toArray());
    } else if (texts.stream().allMatch(text -> Dates.parseInstant(text).isPresent())) {
      return Optional.of(
          texts.stream().mapToDouble(text -> Dates.parseInstant(text).orElseThrow()).toArray());
    } else if (texts.stream().anyMatch(text -> TWELVE.matcher(text).find())) {
      return Optional.empty();
    }
    String frame = DIGITS.matcher(texts.get(0)).replaceAll("0");
    if (!texts.stream().allMatch(text -> DIGITS.matcher(text).replaceAll("0").equals(frame))) {
      return Optional.empty();
    }
    List<List<String>> runs =
        texts.stream()
            .map(text -> DIGITS.matcher(text).results().map(MatchResult::group).toList())
            .toList();
    int[] varying =
        IntStream.range(0, runs.get(0).size())
            .filter(r -> runs.stream().anyMatch(own -> !own.get(r).equals(runs.get(0).get(r))))
            .toArray();
    if (varying.length > 1 && !YEAR_FIRST.matcher(texts.get(0)).matches()) {
      return Optional.empty();
    }
    // Later runs count hundredths, as in 202403.
    double[] places = new double[texts.size()];
    for (int r : varying) {
      for (int i = 0; i < places.length; i++) {
        double run = Double.parseDouble(runs.get(i).get(r));
        if (r != varying[0] && run >= 100) {
          return Optional.empty();
        }
        places[i] = 100 * places[i] + run;
      }
    }
    return Optional.of(places);
  }

  /** The places of a column's distinct values, if they have any. */
  public static Optional<double[]> of(Key.Part column) {
    return column.values().kind() == DataTable.Kind.TEXT
        ? of(column.levels())
        : Optional.of(column.values().cells());
  }

  /**
   * Among distinct places that rise by a mostly regular step, those after which a period is
   * missing.
   */
  public static BitSet gaps(double[] rising, boolean dates) {
    double[] places = dates ? inPeriods(rising) : rising;
    double[] steps =
        IntStream.range(1, places.length).mapToDouble(k -> places[k] - places[k - 1]).toArray();
    double least = Arrays.stream(steps).min().orElse(0);
    BitSet gaps = new BitSet();
    IntStream.range(0, steps.length)
        .filter(
            k -> steps[k] > SKIP * least && (dates || !turnsYear(places[k], places[k + 1], least)))
        .forEach(gaps::set);
    return 2 * gaps.cardinality() > steps.length ? new BitSet() : gaps;
  }

  /** From 202412 to 202501. */
  private static boolean turnsYear(double from, double to, double step) {
    return from > 170_000 && to % 100 <= step && Math.floor(to / 100) == Math.floor(from / 100) + 1;
  }

  /** Days as they are, or as working days if none falls on a weekend. Months are regular enough. */
  private static double[] inPeriods(double[] days) {
    boolean working =
        Arrays.stream(days)
            .allMatch(
                day ->
                    day == Math.rint(day)
                        && LocalDate.ofEpochDay((long) day)
                                .getDayOfWeek()
                                .compareTo(DayOfWeek.FRIDAY)
                            <= 0);
    // Day −3 was a Monday.
    return working
        ? Arrays.stream(days).map(day -> day - 2 * Math.floor((day + 3) / 7)).toArray()
        : days;
  }
}
