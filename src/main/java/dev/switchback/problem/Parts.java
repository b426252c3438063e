package dev.switchback.problem;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Loads the fields of one block. Asking for a field that has a fault abandons the block. */
record Parts(Block block, Assembly assembly) {
  Values values() {
    return block.values();
  }

  /** How many variables the block reads. */
  int width() {
    return block.width();
  }

  Placement placement() {
    return Objects.requireNonNull(block.placement());
  }

  Selection selection() {
    return placement().within(Objects.requireNonNull(block.outer()));
  }

  <T> T get(Field<T> field) {
    T value = values().get(field);
    if (value == null) {
      throw new Assembly.Abandoned();
    }
    return value;
  }

  <T> T get(Field<T> field, T absent) {
    return values().given(field) ? get(field) : absent;
  }

  /** The matrix, or the identity if it is left out. */
  Matrix matrix(Field<MatrixSource> field) {
    if (!field.required() && !values().given(field)) {
      return SparseMatrix.identity(width());
    }
    return assembly.hold(load(field, get(field)::open));
  }

  /** The vector, with {@code absent} for each entry that is null or left out. */
  double[] vector(Field<ColumnSource> field, double absent) {
    return values().given(field)
        ? replaceNulls(vector(field), absent)
        : Vectors.filled(length(field), absent);
  }

  double @Nullable [] vectorIfGiven(Field<ColumnSource> field) {
    return values().given(field) ? vector(field) : null;
  }

  double[] vector(Field<ColumnSource> field) {
    ColumnSource source = get(field);
    int length = length(field);
    double[] vector = load(field, source::read);
    if (source.rows() == VectorKind.REPEATED) {
      return Vectors.filled(length, vector[0]);
    }
    Range range = ((VectorKind) field.kind()).entries().range();
    for (int i = 0; i < vector.length; i++) {
      if (!range.holds(vector[i]) && !Double.isNaN(vector[i])) {
        throw refuse(
            values().at(field),
            "Entry %s of this column, counted from 0, is %s, but each must be %s. Mend the data."
                .formatted(i, Words.number(vector[i]), range.describe()));
      }
    }
    return vector;
  }

  private int length(Field<ColumnSource> field) {
    int length = ((VectorKind) field.kind()).perRow() ? block.rows() : width();
    if (length == 0) {
      throw new Assembly.Abandoned();
    }
    return length;
  }

  private static double[] replaceNulls(double[] vector, double absent) {
    Arrays.setAll(vector, i -> Double.isNaN(vector[i]) ? absent : vector[i]);
    return vector;
  }

  private <T> T load(Field<?> field, Supplier<T> source) {
    try {
      return source.get();
    } catch (ProblemException refusal) {
      values().node().reading().faults().addAll(values().at(field).pointer(), refusal);
      throw new Assembly.Abandoned();
    }
  }

  /** Records a fault, and gives what to throw to abandon the block. */
  Assembly.Abandoned refuse(Node node, String detail) {
    node.fault(detail);
    return new Assembly.Abandoned();
  }

  /** Two vectors of bounds, of which no lower one lies above its upper one. */
  Interval interval(
      Field<ColumnSource> lowerField, Field<ColumnSource> upperField, IntFunction<String> label) {
    double[] lower = vector(lowerField, Double.NEGATIVE_INFINITY);
    double[] upper = vector(upperField, Double.POSITIVE_INFINITY);
    IntStream.range(0, lower.length)
        .filter(i -> lower[i] > upper[i])
        .limit(NumberList.MOST_FAULTS)
        .forEach(
            i ->
                values()
                    .at(lowerField)
                    .item(i)
                    .fault(
                        "For %s, \"%s\" is %s and \"%s\" is %s, so no value fits. Swap or widen the bounds."
                            .formatted(
                                label.apply(i),
                                lowerField.name(),
                                Words.number(lower[i]),
                                upperField.name(),
                                Words.number(upper[i]))));
    return new Interval(lower, upper);
  }

  /** Lower and upper bounds. A missing one is infinite. */
  record Interval(double[] lower, double[] upper) {}
}
