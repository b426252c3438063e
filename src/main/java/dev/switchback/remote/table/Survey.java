package dev.switchback.remote.table;

import dev.switchback.table.DataTable;
import dev.switchback.table.DecimalMark;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What registering finds out about a table, in one reading of all its cells. */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int PREVIEW_ROWS = 5;

  /** Longer texts are prose and not categories, and all levels travel with every task. */
  private static final int LONGEST_LEVEL = 1000;

  private final Findings[] columns;
  private long rows;
  private int firstPartition;

  /** The findings for one column. */
  public static final class Findings implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<@Nullable Object> preview = new ArrayList<>();
    private @Nullable TreeSet<String> levels = new TreeSet<>();
    private long missing;
    private @Nullable String unreadable;
    private @Nullable String garbled;
    private boolean endsInQuote;
    private final EnumMap<DecimalMark, String> spellings = new EnumMap<>(DecimalMark.class);

    /** Sorted; none if there are too many. */
    public List<String> levels() {
      return levels == null ? List.of() : List.copyOf(levels);
    }

    public long missing() {
      return missing;
    }

    /**
     * A cell that is no number or date although its column holds those, and so counts as missing.
     */
    public @Nullable String unreadable() {
      return unreadable;
    }

    /** A cell with bytes that its encoding does not have. */
    public @Nullable String garbled() {
      return garbled;
    }

    /** Whether any cell does. */
    public boolean endsInQuote() {
      return endsInQuote;
    }

    /** A number that is written with this mark, if there is one. */
    public @Nullable String spelt(DecimalMark mark) {
      return spellings.get(mark);
    }

    private void noteSpelling(String cell, boolean text) {
      garbled = garbled == null && cell.indexOf('\uFFFD') >= 0 ? cell : garbled;
      endsInQuote |= cell.endsWith("\"");
      DecimalMark mark = text ? null : DecimalMark.of(cell.toCharArray(), 0, cell.length());
      if (mark != null) {
        spellings.putIfAbsent(mark, cell);
      }
    }

    /** The first cells: a String in a text column, and otherwise a Double. */
    public List<@Nullable Object> preview() {
      return preview;
    }

    private void add(Batch batch, int column, boolean text, int mostLevels) {
      double[] values = batch.stored(column);
      for (int i = 0; i < values.length; i++) {
        String cell = batch.text(column, i);
        if (cell != null) {
          noteSpelling(cell, text);
        }
        if (Double.isNaN(values[i])) {
          missing++;
          unreadable = unreadable == null ? cell : unreadable;
        } else if (text && cell != null && levels != null && levels.add(cell)) {
          levels = levels.size() > mostLevels || cell.length() > LONGEST_LEVEL ? null : levels;
        }
        if (preview.size() < PREVIEW_ROWS) {
          preview.add(text ? cell : Double.valueOf(values[i]));
        }
      }
    }

    private void add(Findings later, int mostLevels) {
      missing += later.missing;
      garbled = garbled == null ? later.garbled : garbled;
      endsInQuote |= later.endsInQuote;
      later.spellings.forEach(spellings::putIfAbsent);
      unreadable = unreadable == null ? later.unreadable : unreadable;
      if (levels != null && later.levels != null) {
        levels.addAll(later.levels);
      }
      levels = levels == null || later.levels == null || levels.size() > mostLevels ? null : levels;
    }
  }

  private Survey(int width) {
    columns = Stream.generate(Findings::new).limit(width).toArray(Findings[]::new);
  }

  public long rows() {
    return rows;
  }

  public Findings column(int position) {
    return columns[position];
  }

  /** Surveys a scan of all the columns, which have these kinds. */
  public record Query(List<DataTable.Kind> kinds, int mostLevels) implements Fold<Batch, Survey> {
    @Override
    public Survey over(Iterator<Batch> batches, int partition) {
      Survey survey = new Survey(kinds.size());
      while (batches.hasNext()) {
        Batch batch = batches.next();
        survey.rows += batch.rows();
        for (int j = 0; j < kinds.size(); j++) {
          survey.columns[j].add(batch, j, kinds.get(j) == DataTable.Kind.TEXT, mostLevels);
        }
      }
      survey.firstPartition = survey.rows == 0 ? Integer.MAX_VALUE : partition;
      return survey;
    }

    @Override
    public Survey merge(Survey one, Survey other) {
      Survey first = one.firstPartition <= other.firstPartition ? one : other;
      Survey later = one.firstPartition <= other.firstPartition ? other : one;
      first.rows += later.rows;
      for (int j = 0; j < kinds.size(); j++) {
        first.columns[j].add(later.columns[j], mostLevels);
      }
      return first;
    }
  }
}
