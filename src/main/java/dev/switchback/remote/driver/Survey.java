package dev.switchback.remote.driver;

import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Fold;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.ClockChange;
import dev.switchback.table.DataTable.Kind;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What registering finds out about a table, in one reading of all its cells. */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1;

  private final Findings[] columns;
  private long rows;
  private int firstPartition;
  private @Nullable String heading;

  private Survey(Findings[] columns) {
    this.columns = columns;
  }

  public long rows() {
    return rows;
  }

  public Findings column(int position) {
    return columns[position];
  }

  /** A word from a row that has words in columns of numbers, and no number in any of them. */
  public @Nullable String heading() {
    return heading;
  }

  /**
   * Surveys a scan of all the columns.
   *
   * @param doubtful the columns of text that may hold numbers, so that every cell counts
   */
  public record Query(TableScan scan, CellRules rules, Set<Integer> doubtful, int mostLevels)
      implements Fold<Batch, Survey> {
    @Override
    public Survey over(Iterator<Batch> batches, int partition) {
      Reading reading = new Reading(this);
      batches.forEachRemaining(reading::add);
      Survey survey = reading.survey;
      for (int j = 0; j < survey.columns.length; j++) {
        reading.changes[j].repeated().ifPresent(survey.columns[j]::addRepeated);
      }
      survey.firstPartition = survey.rows == 0 ? Integer.MAX_VALUE : partition;
      return survey;
    }

    @Override
    public Survey merge(Survey one, Survey other) {
      Survey first = one.firstPartition <= other.firstPartition ? one : other;
      Survey later = one.firstPartition <= other.firstPartition ? other : one;
      first.rows += later.rows;
      first.heading = first.heading == null ? later.heading : first.heading;
      for (int j = 0; j < first.columns.length; j++) {
        first.columns[j].merge(later.columns[j]);
      }
      return first;
    }
  }

  /** The work on one partition. */
  private static final class Reading {
    private final Query query;
    private final CellDecoder decoder;
    private final Survey survey;
    private final ClockChange[] changes;

    /** By row of the current batch: a word among the numbers, and whether there is any number. */
    private @Nullable String[] words = new String[0];

    private final BitSet numbered = new BitSet();

    Reading(Query query) {
      this.query = query;
      int width = query.rules.columns().size();
      decoder = new CellDecoder(query.scan, query.rules);
      survey =
          new Survey(
              Stream.generate(() -> new Findings(query.rules.missing(), query.mostLevels))
                  .limit(width)
                  .toArray(Findings[]::new));
      changes = Stream.generate(ClockChange::new).limit(width).toArray(ClockChange[]::new);
    }

    void add(Batch batch) {
      survey.rows += batch.rows();
      words = new String[batch.rows()];
      numbered.clear();
      for (int j = 0; j < changes.length; j++) {
        surveyCells(batch, j);
        addValues(batch, j);
      }
      for (int i = 0; i < words.length && survey.heading == null; i++) {
        survey.heading = numbered.get(i) ? null : words[i];
      }
    }

    private void surveyCells(Batch batch, int j) {
      Findings found = survey.columns[j];
      if (batch.cells(j) instanceof double[] numbers) {
        for (int i = 0; i < batch.rows() && found.midnights(); i++) {
          found.addMidnight(decoder.isMidnight(j, numbers[i]));
        }
      } else if (query.rules.columns().get(j).stored() == Stored.TEXT) {
        String[] texts = (String[]) batch.cells(j);
        boolean all = query.doubtful.contains(j);
        for (int i = 0; i < batch.rows() && (all || found.cells().mayBeDates()); i++) {
          decoder.load(texts[i]).survey(0, found.cells(), query.rules.missing());
        }
      }
    }

    private void addValues(Batch batch, int j) {
      Findings found = survey.columns[j];
      Kind kind = Objects.requireNonNull(query.scan.columns().get(j)).kind();
      if (kind == Kind.TEXT) {
        for (int i = 0; i < batch.rows(); i++) {
          found.addText(text(batch, j, i));
        }
        return;
      }
      boolean figures =
          kind == Kind.NUMBER
              && query.scan.files().csv() != null
              && j < query.scan.files().csv().columns();
      double[] values = batch.stored(j);
      for (int i = 0; i < values.length; i++) {
        String word = Double.isNaN(values[i]) ? text(batch, j, i) : null;
        found.addValue(values[i], word);
        if (kind == Kind.DATE && !Double.isNaN(values[i])) {
          changes[j].add(values[i]);
        } else if (figures && !Double.isNaN(values[i])) {
          numbered.set(i);
        } else if (figures && word != null && !MissingValues.isPlaceholder(word)) {
          words[i] = word;
        }
      }
    }

    private @Nullable String text(Batch batch, int j, int i) {
      return batch.cells(j) instanceof double[] numbers
          ? decoder.text(j, numbers[i])
          : decoder.text(((String[]) batch.cells(j))[i]);
    }
  }
}
