package dev.switchback.problem.data;

import dev.switchback.problem.Datasets;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * The cells that a reference takes from a dataset. A term may still change them, by leaving out
 * rows or by matching indicators, so some faults wait for {@link #check}. Loading checks them too.
 */
public interface Excerpt {
  /**
   * The rows that a reference's {@code where} keeps.
   *
   * @param kept by the dataset's row
   */
  record RowOrigin(String dataset, Map<String, Object> where, BitSet kept) {}

  /** A text column that is taken whole: one indicator for each value, from column {@code first}. */
  record Indicators(String column, int first, List<String> values) {}

  RowOrigin origin();

  /** For each column with missing cells, their positions among this excerpt's rows. */
  Map<String, BitSet> gaps();

  /** Refuses missing cells, and values in {@code except} that the column never holds. */
  void check();

  /** One column. */
  interface OfColumn extends Excerpt, Datasets.ColumnSource {
    OfColumn without(BitSet positions);

    /** The same, in which ±∞ is a value. */
    OfColumn asBounds();
  }

  /** A matrix of an upload or of a registered table, whose indicators can be matched by value. */
  interface WithIndicators extends Datasets.MatrixSource {

    List<Indicators> indicators();

    /**
     * The matrix with the indicators of these values in place of the given ones. A row that holds
     * any other value is refused, unless {@code except} names it.
     */
    WithIndicators withValues(Indicators given, List<String> values);
  }

  /** A matrix. */
  interface OfMatrix extends Excerpt, WithIndicators {
    OfMatrix without(BitSet positions);

    /** Warnings of columns that seem only to label the rows. */
    List<String> labelWarnings();

    /** Warnings of indicators that leave their variables undetermined. */
    List<String> rankWarnings();
  }
}
