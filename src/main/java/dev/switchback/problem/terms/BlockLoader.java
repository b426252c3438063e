package dev.switchback.problem.terms;

import dev.switchback.linalg.Vectors;
import dev.switchback.model.data.MatrixSources;
import dev.switchback.model.data.Subset;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.data.LocatedMatrix;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.Union;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Gives a block's fields as sources, whose faults point at the field when they are loaded. Asking
 * for a field that has a fault abandons the block.
 */
public final class BlockLoader {
  private final Block block;
  private final Variables variables;

  /** Abandons one block, whose fault is recorded. Reading goes on with the next. */
  static final class Abandoned extends RuntimeException {
    Abandoned() {
      super(null, null, false, false);
    }
  }

  /** Lower and upper bounds. A missing one is infinite. */
  record Interval(VectorSource lower, VectorSource upper) {}

  BlockLoader(Block block, Variables variables) {
    this.block = block;
    this.variables = variables;
  }

  Block block() {
    return block;
  }

  Variables variables() {
    return variables;
  }

  FieldValues values() {
    return block.values();
  }

  /** How many variables the block reads. */
  int width() {
    return block.width();
  }

  Subset subset() {
    return Objects.requireNonNull(block.placement()).within(Objects.requireNonNull(block.outer()));
  }

  Origin origin() {
    return Origin.at(values().node().pointer());
  }

  Origin origin(Field<?> field) {
    return Origin.at(values().at(field).pointer());
  }

  /** What the builder makes of the block, or nothing if it has a fault. */
  <T> Optional<T> attempt(Builder<T> builder) {
    try {
      return block.placement() == null
          ? Optional.empty()
          : Optional.ofNullable(builder.build(this));
    } catch (Abandoned abandoned) {
      return Optional.empty();
    }
  }

  <T> T build(Union<Builder<T>> union) {
    return Objects.requireNonNull(union.builder(values()).build(this));
  }

  /** Those of the terms inside the block that have no fault. */
  List<ModelTerm> sum(List<Block> terms) {
    return terms.stream()
        .flatMap(term -> new BlockLoader(term, variables).attempt(TermTypes::build).stream())
        .toList();
  }

  <T> T get(Field<T> field) {
    T value = values().get(field);
    if (value == null) {
      throw new Abandoned();
    }
    return value;
  }

  <T> T get(Field<T> field, T absent) {
    return values().given(field) ? get(field) : absent;
  }

  /** The matrix, or the identity if it is left out. */
  MatrixSource matrix(Field<MatrixSource> field) {
    return field.required() || values().given(field)
        ? new LocatedMatrix(get(field), origin(field))
        : MatrixSources.identity(width());
  }

  /** The vector, with {@code absent} for each entry that is null or left out. */
  VectorSource vector(Field<ColumnSource> field, double absent) {
    if (!values().given(field)) {
      return VectorSource.filled(length(field), absent);
    }
    VectorSource source = vector(field);
    Origin origin = origin(field);
    return () -> {
      double[] vector =
          Arrays.stream(source.read()).map(v -> Double.isNaN(v) ? absent : v).toArray();
      for (int i = 0; i < vector.length; i++) {
        if (Double.isInfinite(vector[i]) && vector[i] != absent) {
          throw origin.refuse(
              "Entry %s of this column, counted from 0, is %s, which no value reaches. Only a lower bound may be -inf, and only an upper one inf."
                  .formatted(i, vector[i] > 0 ? "inf" : "-inf"));
        }
      }
      return vector;
    };
  }

  public VectorSource vector(Field<ColumnSource> field) {
    ColumnSource source = get(field);
    int length = length(field);
    Origin origin = origin(field);
    Range range = ((VectorType) field.type()).entries().range();
    boolean bounds = ((VectorType) field.type()).entries().nullable();
    return () -> {
      double[] vector = origin.load(source::read);
      if (source.rows() == VectorType.REPEATED) {
        return Vectors.filled(length, vector[0]);
      }
      for (int i = 0; i < vector.length; i++) {
        if (!range.holds(vector[i])
            && !Double.isNaN(vector[i])
            && !(bounds && Double.isInfinite(vector[i]))) {
          throw origin.refuse(
              "Entry %s of this column, counted from 0, is %s, but each must be %s. Fix the data."
                  .formatted(i, Words.number(vector[i]), range.describe()));
        }
      }
      return vector;
    };
  }

  private int length(Field<ColumnSource> field) {
    int length = ((VectorType) field.type()).perRow() ? block.rows() : width();
    if (length == 0) {
      throw new Abandoned();
    }
    return length;
  }

  /** Records a fault, and gives what to throw to abandon the block. */
  Abandoned refuse(Node node, String detail) {
    node.fault(detail);
    return new Abandoned();
  }

  /** Two vectors of bounds. Loading the lower one refuses entries above their upper bounds. */
  Interval interval(
      Field<ColumnSource> lowerField, Field<ColumnSource> upperField, IntFunction<String> label) {
    VectorSource lowerSource = vector(lowerField, Double.NEGATIVE_INFINITY);
    VectorSource upperSource = vector(upperField, Double.POSITIVE_INFINITY);
    VectorSource checked =
        () -> {
          double[] lower = lowerSource.read();
          double[] upper = upperSource.read();
          Faults faults = new Faults();
          IntStream.range(0, lower.length)
              .filter(i -> lower[i] > upper[i])
              .limit(NumberList.MOST_FAULTS)
              .forEach(
                  i ->
                      faults.add(
                          values().at(lowerField).item(i).pointer(),
                          "For %s, \"%s\" is %s and \"%s\" is %s, so no value fits. Swap or widen the bounds."
                              .formatted(
                                  label.apply(i),
                                  lowerField.name(),
                                  Words.number(lower[i]),
                                  upperField.name(),
                                  Words.number(upper[i]))));
          faults.throwIfAny();
          return lower;
        };
    return new Interval(checked, upperSource);
  }
}
