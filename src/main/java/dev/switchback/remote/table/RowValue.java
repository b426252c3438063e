package dev.switchback.remote.table;

import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A number that is computed from the cells of one row. A gap is NaN, and a condition is 1 or 0.
 * Equal expressions are equal objects, so they serve as keys.
 */
public sealed interface RowValue extends Serializable {

  /** Its value in each row. Callers ask {@link Batch#values}, which computes each value once. */
  double[] compute(Batch batch);

  /** The table's columns that it reads, perhaps with repeats. */
  IntStream columns();

  static RowValue of(double constant) {
    return new Constant(constant + 0.0);
  }

  /** Added in pairs, so that a long sum is not deep. */
  static RowValue sum(List<RowValue> values) {
    int half = values.size() / 2;
    if (half == 0) {
      return values.isEmpty() ? Constant.ZERO : values.get(0);
    }
    return sum(values.subList(0, half)).plus(sum(values.subList(half, values.size())));
  }

  /** The condition that all of these hold. */
  static RowValue all(List<RowValue> conditions) {
    return conditions.size() == 1 ? conditions.get(0) : sum(conditions).is(conditions.size());
  }

  default RowValue combine(Operator operator, RowValue other) {
    if (this instanceof Constant left && other instanceof Constant right) {
      return of(operator.rule.applyAsDouble(left.value, right.value));
    }
    return new Binary(operator, this, other);
  }

  default RowValue plus(RowValue other) {
    return other.equals(Constant.ZERO)
        ? this
        : equals(Constant.ZERO) ? other : combine(Operator.PLUS, other);
  }

  default RowValue times(RowValue other) {
    if (equals(Constant.ZERO) || other.equals(Constant.ZERO)) {
      return Constant.ZERO;
    }
    return other.equals(Constant.ONE)
        ? this
        : equals(Constant.ONE) ? other : combine(Operator.TIMES, other);
  }

  default RowValue times(double factor) {
    return times(of(factor));
  }

  /** The condition that it has this value. */
  default RowValue is(double value) {
    return combine(Operator.EQUAL, of(value));
  }

  /** The opposite condition. */
  default RowValue not() {
    return is(0);
  }

  /** The condition that it is no gap. */
  default RowValue present() {
    return combine(Operator.EQUAL, this);
  }

  /** The functions of two numbers. As in NumPy, a gap differs from everything. */
  @SuppressWarnings("ImmutableEnumChecker") // The rules have no state.
  enum Operator {
    PLUS(Double::sum),
    TIMES((a, b) -> a * b),
    DIVIDE((a, b) -> a / b),
    POWER(Math::pow),
    MAXIMUM(Math::max),
    MINIMUM(Math::min),
    EQUAL((a, b) -> a == b ? 1 : 0),
    LESS((a, b) -> a < b ? 1 : 0),
    AT_MOST((a, b) -> a <= b ? 1 : 0),
    /** The first number, or the second in place of a gap. */
    FILL((a, b) -> Double.isNaN(a) ? b : a);

    private final DoubleBinaryOperator rule;

    Operator(DoubleBinaryOperator rule) {
      this.rule = rule;
    }
  }

  /** A number, a date's days, or a text's position among its column's levels. */
  record Stored(int column) implements RowValue {
    @Override
    public double[] compute(Batch batch) {
      return batch.stored(column);
    }

    @Override
    public IntStream columns() {
      return IntStream.of(column);
    }
  }

  /** The same in every row. */
  record Constant(double value) implements RowValue {
    public static final RowValue ZERO = new Constant(0);
    public static final RowValue ONE = new Constant(1);

    @Override
    public double[] compute(Batch batch) {
      return Vectors.filled(batch.rows(), value);
    }

    @Override
    public IntStream columns() {
      return IntStream.empty();
    }
  }

  /** A function of two values. */
  record Binary(Operator operator, RowValue left, RowValue right) implements RowValue {
    @Override
    public double[] compute(Batch batch) {
      double[] values = batch.values(left).clone();
      double[] others = batch.values(right);
      Arrays.setAll(values, i -> operator.rule.applyAsDouble(values[i], others[i]));
      return values;
    }

    @Override
    public IntStream columns() {
      return IntStream.concat(left.columns(), right.columns());
    }
  }

  /** ℓ(argument). */
  record Applied(ConicLoss loss, RowValue argument) implements RowValue {
    @Override
    public double[] compute(Batch batch) {
      return Arrays.stream(batch.values(argument)).map(loss::value).toArray();
    }

    @Override
    public IntStream columns() {
      return argument.columns();
    }
  }

  /** One value where the condition holds, and another elsewhere. */
  record Choice(RowValue condition, RowValue yes, RowValue no) implements RowValue {
    @Override
    public double[] compute(Batch batch) {
      double[] holds = batch.values(condition);
      double[] first = batch.values(yes);
      double[] values = batch.values(no).clone();
      Arrays.setAll(values, i -> holds[i] == 1 ? first[i] : values[i]);
      return values;
    }

    @Override
    public IntStream columns() {
      return Stream.of(condition, yes, no).flatMapToInt(RowValue::columns);
    }
  }
}
