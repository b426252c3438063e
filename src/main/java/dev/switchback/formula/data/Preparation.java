package dev.switchback.formula.data;

import dev.switchback.linalg.DataAlgebra;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a matrix was made from a table, so that {@code like=} can treat new rows the same way.
 *
 * @param features the columns that {@code design} made; null if it was not used
 * @param scaling what {@code standardize} did; null if it was not used
 */
public record Preparation(@Nullable List<Feature> features, @Nullable Scaling scaling) {
  public static final Preparation NONE = new Preparation(null, null);

  /**
   * A column of the table.
   *
   * @param levels its sorted texts, the one without an indicator first; null for numbers
   */
  public record Feature(String column, @Nullable List<String> levels) {}

  /** The moments of these columns. */
  public record Scaling(Index columns, Supplier<DataAlgebra.Moments> moments) {}
}
