package dev.switchback.formula.expression;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.ComputedTable;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.RemoteValue;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.keys.Grouping;
import dev.switchback.formula.keys.Key;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import java.util.List;
import java.util.function.DoublePredicate;

/** A value with its place in the text. It converts the value to what is needed, or refuses it. */
public record Argument(Value value, Span span, Workspace workspace) {

  /** Thrown where data is needed but the value depends on the variables. */
  public static final class NeedsAnswer extends RuntimeException {
    private final FormulaException reason;

    public NeedsAnswer(FormulaException reason) {
      super(null, null, false, false);
      this.reason = reason;
    }

    /** What to report, unless only outputs use the value: they wait for the answer. */
    public FormulaException reason() {
      return reason;
    }
  }

  /** The refusal of a value of the wrong kind. */
  public FormulaException expected(String wanted) {
    if (value instanceof RemoteValue) {
      return fault(
          span,
          "%s is %s, but %s must come here. Its rows stay on Spark, so reduce them with sum, mean, max or cvar: a bound on every row is max(a - b) <= 0. Otherwise upload the data.",
          span,
          value.description(),
          wanted);
    }
    return fault(span, "%s is %s, but %s must come here.", span, value.description(), wanted);
  }

  /** Data or an expression. A table of numbers is a matrix, and its column a vector. */
  public Operand operand() {
    if (value instanceof Operand operand) {
      return operand;
    } else if (value instanceof Frame frame) {
      return FormulaException.within(span, frame::numbers);
    } else if (value instanceof Series series) {
      return FormulaException.within(span, series::numbers);
    } else if (value instanceof Value.ColumnList list) {
      return FormulaException.within(span, list.matrix());
    } else if (value instanceof Value.Word word) {
      throw fault(
          span,
          "%s is a text, but numbers must come here. For a table's column, write t[%s].",
          span,
          Spelling.quote(word.text()));
    }
    throw expected(
        value instanceof Value.LabelList ? "numbers (len(…) counts the labels)" : "numbers");
  }

  public Numbers numbers() {
    if (operand() instanceof Numbers numbers) {
      return numbers;
    }
    throw new NeedsAnswer(
        fault(
            span,
            "%s depends on the variables, but only data can come here. Use data or a parameter; an `output` may use the variables anywhere.",
            span));
  }

  public double scalar() {
    Numbers numbers = numbers();
    if (!numbers.axes().isSingle()) {
      throw expected("one number");
    }
    double number = FormulaException.within(span, numbers::values)[0];
    if (Double.isNaN(number)) {
      throw fault(span, "%s is not a number. Look for a division of 0 by 0.", span);
    }
    return number;
  }

  /** A number that meets a rule, such as "between 0 and 1". */
  public double scalar(DoublePredicate valid, String rule) {
    double number = scalar();
    if (!valid.test(number)) {
      throw fault(span, "%s is %s, but it must be %s.", span, Words.number(number), rule);
    }
    return number;
  }

  public int integer() {
    return (int)
        scalar(
            n -> n == Math.rint(n) && Math.abs(n) < Integer.MAX_VALUE, "a whole number below 2^31");
  }

  /** The length of an axis. */
  public int count() {
    double count = scalar(n -> n >= 1 && n == Math.rint(n), "a whole number of at least 1");
    int most = workspace.limits().rows();
    if (count > most) {
      throw FormulaException.tooLarge(
              "An axis of length %s is past the limit of %,d. Use a shorter one.",
              Words.number(count), most)
          .at(span);
    }
    return (int) count;
  }

  public String text() {
    if (value instanceof Value.Word word) {
      return word.text();
    }
    throw expected("a text in quotes");
  }

  public Frame frame() {
    if (value instanceof Frame frame) {
      return frame;
    }
    throw expected("a table");
  }

  /** A column of any kind: a table's, a vector of data, or a list of labels. */
  public Series series() {
    if (value instanceof Series series) {
      return series;
    } else if (value instanceof Value.LabelList list) {
      return Series.of(workspace, list);
    } else if (value instanceof Frame frame && frame.names().size() == 1) {
      return frame.column(0);
    } else if (value instanceof Operand operand && operand.axes().rank() == 1) {
      Numbers numbers = numbers();
      ComputedTable.Content content =
          new ComputedTable.Content(
              span.text(), DataTable.Kind.NUMBER, List.of(), 0, numbers::values);
      return Series.of(workspace, content, operand.axes().get(0));
    }
    throw expected("a column or a list");
  }

  /**
   * The columns of a key: one column, a list or a table of them, or the name of one in the key that
   * labels the given array.
   */
  public List<Series> columns(Axes labelled) {
    if (value instanceof Value.ColumnList list) {
      return list.columns();
    } else if (value instanceof Frame frame && frame.names().size() > 0) {
      return frame.columns();
    } else if (value instanceof Value.LabelList list && list.index().key() != null) {
      return list.index().key().parts().stream().map(part -> part.column(list.index())).toList();
    }
    List<String> names =
        value instanceof Value.Word word
            ? List.of(word.text())
            : value instanceof Value.LabelList list && list.written()
                ? list.index().labels()
                : null;
    for (Index axis : labelled.indices()) {
      Key key = axis.key();
      if (key != null
          && names != null
          && (names.size() != axis.size() || key.names().containsAll(names))) {
        Index known = Index.of(key.names());
        return names.stream()
            .map(
                name ->
                    key.parts()
                        .get(FormulaException.within(span, () -> known.position(name, "key")))
                        .column(axis))
            .toList();
      }
    }
    if (value instanceof Value.Word word) {
      throw fault(
          span,
          "%s is a text, but a column must come here. Write t[%s].",
          span,
          Spelling.quote(word.text()));
    }
    return List.of(series());
  }

  /** The shape, without reading or checking any cell. */
  public Axes axes() {
    if (value instanceof Frame frame) {
      return frame.axes();
    } else if (value instanceof Series series) {
      return Axes.of(series.rows());
    }
    return value instanceof Value.LabelList list ? Axes.of(list.ownAxis()) : operand().axes();
  }

  /** An axis: from a count, a list of labels, or a column whose cells become the labels. */
  public Index axis() {
    if (value instanceof Value.LabelList list) {
      return list.index().detached();
    } else if (value instanceof Frame || value instanceof Value.Word) {
      throw fault(
          span,
          "%s is %s, but an axis is a count or a list of labels. Write rows(t), columns(t) or [\"a\", \"b\"].",
          span,
          value.description());
    } else if (value instanceof Operand operand && operand.axes().rank() == 0) {
      return Index.of(count());
    }
    List<Series> columns = columns(Axes.SCALAR);
    Series first = columns.get(0);
    return FormulaException.within(
        span,
        () ->
            columns.size() == 1
                ? first.rows().labelled(first.labels(), first.name())
                : first.rows().labelled(Grouping.key(first.rows(), columns)));
  }
}
