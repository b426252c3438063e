package dev.switchback.remote.driver;

import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.SummaryLabels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a {@link Survey} finds in one column. */
public final class Findings implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int PREVIEW_ROWS = 5;

  /** Longer texts are prose and not categories, and all levels travel with every task. */
  private static final int LONGEST_LEVEL = 1000;

  private static final int LONGEST_LABEL = 40;
  private static final int MOST_LABELS = 100;

  private final ColumnSurvey cells;
  private final int mostLevels;
  private final List<@Nullable Object> preview = new ArrayList<>();
  private final Map<String, Long> labels = new TreeMap<>();
  private @Nullable Set<String> levels = new HashSet<>();
  private long missing;
  private long infinite;
  private @Nullable String unread;
  private @Nullable String garbled;
  private boolean endsInQuote;
  private boolean midnights = true;
  private double repeated = Double.NaN;

  Findings(MissingValues markers, int mostLevels) {
    cells = new ColumnSurvey(markers);
    this.mostLevels = mostLevels;
  }

  /** What the cells that are stored as text show of their type. */
  public ColumnSurvey cells() {
    return cells;
  }

  /** Sorted; none if there are too many. */
  public List<String> levels() {
    return levels == null ? List.of() : levels.stream().sorted().toList();
  }

  /** The cells such as "Total", each with its count. */
  public Map<String, Long> labels() {
    return labels;
  }

  public long missing() {
    return missing;
  }

  public long infinite() {
    return infinite;
  }

  /** A cell that is no number or date although its column holds those, and so counts as missing. */
  public @Nullable String unread() {
    return unread;
  }

  /** A cell with bytes that its encoding does not have. */
  public @Nullable String garbled() {
    return garbled;
  }

  /** Whether any cell does. */
  public boolean endsInQuote() {
    return endsInQuote;
  }

  /** Whether every stored instant begins a day in the column's zone. */
  public boolean midnights() {
    return midnights;
  }

  /** A time that a clock change repeats. */
  public OptionalDouble repeated() {
    return Double.isNaN(repeated) ? OptionalDouble.empty() : OptionalDouble.of(repeated);
  }

  /** The first cells: a String in a text column, and otherwise a Double. */
  public List<@Nullable Object> preview() {
    return preview;
  }

  void addMidnight(boolean midnight) {
    midnights &= midnight;
  }

  void addRepeated(double time) {
    repeated = Double.isNaN(repeated) ? time : repeated;
  }

  /** Adds a cell of a number or date column, with its text if that gave no value. */
  void addValue(double value, @Nullable String word) {
    missing += Double.isNaN(value) ? 1 : 0;
    infinite += Double.isInfinite(value) ? 1 : 0;
    if (word != null) {
      unread = unread == null ? word : unread;
      noteSpelling(word);
    }
    if (preview.size() < PREVIEW_ROWS) {
      preview.add(value);
    }
  }

  void addText(@Nullable String text) {
    if (text == null) {
      missing++;
    } else if (levels != null && !levels.add(text)) {
      labels.computeIfPresent(text, (label, count) -> count + 1);
    } else {
      noteSpelling(text);
      levels =
          levels == null || levels.size() > mostLevels || text.length() > LONGEST_LEVEL
              ? null
              : levels;
    }
    if (preview.size() < PREVIEW_ROWS) {
      preview.add(text);
    }
  }

  private void noteSpelling(String cell) {
    garbled = garbled == null && cell.indexOf('\uFFFD') >= 0 ? cell : garbled;
    endsInQuote |= cell.endsWith("\"");
    if (cell.length() <= LONGEST_LABEL && SummaryLabels.isLabel(cell)) {
      countLabel(cell, 1);
    }
  }

  private void countLabel(String label, long count) {
    if (labels.size() < MOST_LABELS || labels.containsKey(label) || SummaryLabels.isSure(label)) {
      labels.merge(label, count, Long::sum);
    }
  }

  void merge(Findings later) {
    cells.merge(later.cells);
    later.labels.forEach(this::countLabel);
    missing += later.missing;
    infinite += later.infinite;
    garbled = garbled == null ? later.garbled : garbled;
    unread = unread == null ? later.unread : unread;
    endsInQuote |= later.endsInQuote;
    midnights &= later.midnights;
    addRepeated(later.repeated);
    if (levels != null && later.levels != null) {
      levels.addAll(later.levels);
    }
    levels = levels == null || later.levels == null || levels.size() > mostLevels ? null : levels;
  }
}
