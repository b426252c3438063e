package dev.switchback.format.csv;

import dev.switchback.format.cell.DecimalMark;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.Numeral;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a column's cells show of its type, its unit and its decimal mark. */
public final class ColumnSurvey {
  private static final int MOST_UNITS = 8;

  /** Numbers make a column numeric unless text outnumbers them by more than this. */
  private static final int TEXT_RATIO = 4;

  private final MissingValues missing;

  /** By ordinal: this is counted for every cell of a file. */
  private final long[] marks = new long[DecimalMark.values().length];

  private final Map<String, Long> units = new HashMap<>();
  private long numbers;
  private long withUnits;
  private long texts;
  private boolean empty = true;
  private @Nullable String firstText;
  private boolean severalTexts;
  private String ambiguous = "";
  private long ambiguousLine;

  ColumnSurvey(MissingValues missing) {
    this.missing = missing;
  }

  public void add(CsvRow row, int j) {
    DecimalMark mark = missing.usual() ? row.mark(j) : null;
    if (mark == null || (mark.isAmbiguous() && ambiguous.isEmpty())) {
      add(row.text(j), row.line());
    } else {
      count(mark);
    }
  }

  public void add(String cell, long line) {
    empty &= cell.isEmpty();
    if (missing.test(cell)) {
      return;
    }
    Numeral numeral = Numeral.parse(cell);
    if (numeral == null) {
      texts++;
      firstText = firstText == null ? cell : firstText;
      severalTexts |= !cell.equals(firstText);
      return;
    }
    count(numeral.mark());
    if (numeral.mark().isAmbiguous() && ambiguous.isEmpty()) {
      ambiguous = cell;
      ambiguousLine = line;
    }
    if (!numeral.unit().isEmpty()) {
      withUnits++;
      if (units.size() < MOST_UNITS || units.containsKey(numeral.unit())) {
        units.merge(numeral.unit(), 1L, Long::sum);
      }
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private void count(DecimalMark mark) {
    marks[mark.ordinal()]++;
    numbers++;
    empty = false;
  }

  public boolean isEmpty() {
    return empty;
  }

  boolean hasNumbers() {
    return numbers > 0;
  }

  /** Stray words must not turn measurements into categories, so doubt counts for numbers. */
  boolean isNumeric() {
    return texts <= TEXT_RATIO * numbers || (numbers > 0 && !severalTexts);
  }

  @SuppressWarnings("EnumOrdinal")
  public long seen(DecimalMark mark) {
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
  public String ambiguous() {
    return ambiguous;
  }

  public long ambiguousLine() {
    return ambiguousLine;
  }
}
