package dev.switchback.model.data;

import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value in a request's {@code data}. Its JSON is checked, and no dataset is loaded. */
public sealed interface DataValue {

  /** A number, which may replace a parameter. */
  record Scalar(double value) implements DataValue {}

  /** A list of numbers or of texts, or a dataset's column. */
  record Column(ColumnSource source) implements DataValue {}

  /** A list of true and false. */
  record Mask(boolean[] flags) implements DataValue {}

  /** Lists inside each other, three to six deep, with the last axis running fastest. */
  record Block(List<Integer> lengths, double[] entries) implements DataValue {}

  /** A list of rows, sparse entries, or chosen columns of a dataset. */
  record Grid(MatrixSource source) implements DataValue {}

  /**
   * A whole dataset, which is known to exist.
   *
   * @param index the column whose values label the rows, if any
   * @param column with an index, the one column to take, as a labelled vector
   */
  record StoredTable(String dataset, @Nullable String index, @Nullable String column)
      implements DataValue {}

  /**
   * A table written in the request, with {@code index} and {@code column} as for a stored one.
   *
   * @param columns in order, of one length. A column holds Doubles or Strings, and null for a gap
   */
  record WrittenTable(
      Map<String, List<@Nullable Object>> columns, @Nullable String index, @Nullable String column)
      implements DataValue {}
}
