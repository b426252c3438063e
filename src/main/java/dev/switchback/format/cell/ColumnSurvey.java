package dev.switchback.format.cell;

import dev.switchback.table.DataTable.Kind;
import dev.switchback.table.DecimalMark;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a column's cells show of its type, its unit and its decimal mark. */
public final class ColumnSurvey implements Serializable {
  private static final long serialVersionUID = 1;

  /** Eurostat's status flags, such as p for provisional. */
  private static final Pattern STATUS = Pattern.compile("[bcdefimnprsuvz]{1,3}");

  /** Numbers that carry this many different words are text, as addresses are. */
  private static final int MOST_UNITS = 8;

  /** Numbers make a column numeric unless text outnumbers them by more than this. */
  private static final int TEXT_RATIO = 4;

  private final MissingValues missing;
  private final DateSurvey dates = new DateSurvey();
  private final CodeSurvey codes = new CodeSurvey();

  /** By ordinal: this is counted for every cell of a file. */
  private final long[] marks = new long[DecimalMark.values().length];

  private final Map<String, Long> units = new HashMap<>();
  private long numbers;
  private long withUnits;
  private long texts;
  private long flaggedCount;
  private String flagged = "";
  private String padded = "";
  private boolean empty = true;
  private @Nullable String firstText;
  private boolean severalTexts;
  private boolean onlyFlags = true;
  private String ambiguous = "";
  private long ambiguousLine;

  public ColumnSurvey(MissingValues missing) {
    this.missing = missing;
  }

  /** Whether the cell has the form of a date. */
  public static boolean isDate(String cell) {
    return DateSpelling.parse(cell) != null;
  }

  /** Whether {@link #addPlain} may stand for {@link #add} on a plain number with this mark. */
  public boolean takesPlain(DecimalMark mark) {
    return !missing.hasNumbers() && !(mark.isAmbiguous() && ambiguous.isEmpty());
  }

  /** Whether {@link #addPlain} looks at the value, which costs a parse. */
  public boolean needsValue() {
    return codes.isWhole();
  }

  @SuppressWarnings("EnumOrdinal")
  public void addPlain(DecimalMark mark, double value, int length) {
    marks[mark.ordinal()]++;
    numbers++;
    empty = false;
    if (codes.isWhole()) {
      codes.addNumber(value, length);
    }
  }

  public void add(String cell, long line) {
    empty &= cell.isEmpty();
    // Infinity is a number among numbers and a word among words, so it is evidence of neither.
    if (missing.test(cell)
        || MissingValues.isPlaceholder(cell)
        || Double.isInfinite(Numeral.infinity(cell))) {
      return;
    }
    boolean date = dates.add(cell);
    String bare = Numeral.withoutFlag(cell);
    Numeral numeral = date ? null : Numeral.parse(bare);
    if (numeral == null) {
      if (!date) {
        codes.addOther(cell);
      }
      texts++;
      firstText = firstText == null ? cell : firstText;
      severalTexts |= !cell.equals(firstText);
      onlyFlags = onlyFlags && STATUS.matcher(cell).matches();
      return;
    }
    addPlain(numeral.mark(), numeral.value(false), cell.length());
    if (bare.length() < cell.length() && flaggedCount++ == 0) {
      flagged = cell;
    }
    if (numeral.mark().isAmbiguous() && ambiguous.isEmpty()) {
      ambiguous = cell;
      ambiguousLine = line;
    }
    if (!numeral.unit().isEmpty()) {
      withUnits++;
      countUnit(numeral.unit(), 1);
    }
  }

  /** Notes a cell that is filled, but has no value. */
  public void addError() {
    empty = false;
  }

  /** Adds what was found in later rows. */
  public void merge(ColumnSurvey later) {
    dates.merge(later.dates);
    codes.merge(later.codes);
    Arrays.setAll(marks, k -> marks[k] + later.marks[k]);
    later.units.forEach(this::countUnit);
    numbers += later.numbers;
    withUnits += later.withUnits;
    texts += later.texts;
    flaggedCount += later.flaggedCount;
    flagged = flagged.isEmpty() ? later.flagged : flagged;
    padded = padded.isEmpty() ? later.padded : padded;
    ambiguous = ambiguous.isEmpty() ? later.ambiguous : ambiguous;
    empty &= later.empty;
    onlyFlags &= later.onlyFlags;
    firstText = firstText == null ? later.firstText : firstText;
    severalTexts |=
        later.severalTexts || (later.firstText != null && !later.firstText.equals(firstText));
  }

  private void countUnit(String unit, long count) {
    if (units.size() < MOST_UNITS || units.containsKey(unit)) {
      units.merge(unit, count, Long::sum);
    }
  }

  /** Whether the column holds status flags in fewer than so many rows, and nothing else. */
  public boolean isFlags(long rows) {
    return onlyFlags && numbers == 0 && texts > 0 && texts < rows;
  }

  public boolean isEmpty() {
    return empty;
  }

  public boolean hasNumbers() {
    return numbers > 0;
  }

  /** Stray words must not turn measurements into categories, so doubt counts for numbers. */
  public boolean isNumeric() {
    if (numbers == 0) {
      return texts == 0;
    }
    // Ratings such as 3* and 4* are text, where 12.3* among other numbers has a footnote.
    boolean ratings = flaggedCount == numbers && codes.isWhole() && flagged.endsWith("*");
    boolean prose = units.size() == MOST_UNITS && 2 * withUnits > numbers;
    return !(ratings || prose || dates.dates() > numbers || codes.isCategorical(numbers))
        && (texts <= TEXT_RATIO * numbers || !severalTexts);
  }

  /** Whether there are dates, and nothing else but perhaps the labels of a few rows of totals. */
  public boolean isDates(Predicate<String> exempt) {
    return dates.dates() > 0
        && numbers == 0
        && dates.others() == dates.firstOthers().stream().filter(exempt).count();
  }

  /** The type of cells that are all written as text. Exempt ones do not count against dates. */
  public Kind kind(Predicate<String> exempt) {
    return isDates(exempt) ? Kind.DATE : isNumeric() ? Kind.NUMBER : Kind.TEXT;
  }

  /** The type of text that a file declares as such: it stays text unless it is all dates. */
  public Kind declaredKind() {
    return isDates(cell -> false) ? Kind.DATE : Kind.TEXT;
  }

  /** False once more cells cannot make it dates. */
  public boolean mayBeDates() {
    return dates.mayBeDates();
  }

  /** Whether there are more dates than other cells. */
  boolean isMostlyDates() {
    return 2 * dates.dates() > numbers + texts;
  }

  /** Notes a whole number whose zeros in front suggest a code. */
  public void addPadded(String cell) {
    padded = cell;
  }

  /** A cell such as 04109, or an empty string. */
  public String padded() {
    return padded;
  }

  boolean losesDigits() {
    return codes.losesDigits();
  }

  DateSurvey dates() {
    return dates;
  }

  /** The first code or band, or an empty string. */
  String code() {
    return codes.example();
  }

  /** The first number with a footnote mark or a status flag, or an empty string. */
  String flagged() {
    return flagged;
  }

  @SuppressWarnings("EnumOrdinal")
  long seen(DecimalMark mark) {
    return marks[mark.ordinal()];
  }

  /** The unit that most numbers carry, which is mostly none. */
  public String unit() {
    return units.entrySet().stream()
        .filter(unit -> unit.getValue() > numbers - withUnits)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse("");
  }

  /** The first cell such as 1,234, or an empty string. */
  String ambiguous() {
    return ambiguous;
  }

  long ambiguousLine() {
    return ambiguousLine;
  }
}
