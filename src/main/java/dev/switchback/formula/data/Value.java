package dev.switchback.formula.data;

import java.util.List;
import java.util.function.Supplier;

/** What an expression in a model stands for. Values are immutable, and compared by identity. */
public interface Value {

  /** What a message calls it, such as "a 3 × 2 matrix". */
  String description();

  /** A quoted text. */
  record Word(String text) implements Value {
    @Override
    public String description() {
      return "a text";
    }
  }

  /** {@code None}: a new axis in a subscript, or an argument left out. */
  record None() implements Value {
    @Override
    public String description() {
      return "None";
    }
  }

  /** {@code ...} in a subscript: a colon for each axis that has no other key. */
  record Ellipsis() implements Value {
    @Override
    public String description() {
      return "an ellipsis";
    }
  }

  /** {@code start:stop:step} in a subscript. A part that is left out is {@link None}. */
  record Interval(Value start, Value stop, Value step) implements Value {
    public static final Interval ALL = new Interval(new None(), new None(), new None());

    @Override
    public String description() {
      return "a slice";
    }
  }

  /**
   * {@code [t.site, t.week]}: a key of several columns, or the rows of a matrix.
   *
   * @param matrix refuses columns that are not numbers
   */
  record ColumnList(List<Series> columns, Supplier<Operand> matrix) implements Value {
    @Override
    public String description() {
      return "a list of columns";
    }
  }

  /**
   * An axis as a value: {@code rows(t)}, {@code columns(t)} or a list of texts.
   *
   * @param written whether it is a list in the model, whose items meet other axes by position
   */
  record LabelList(Index index, boolean written) implements Value {
    /** The axis that its items lie along. */
    public Index ownAxis() {
      return written ? Index.of(index.size()) : index;
    }

    @Override
    public String description() {
      return "a list of labels";
    }
  }
}
