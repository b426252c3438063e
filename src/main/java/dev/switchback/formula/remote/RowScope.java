package dev.switchback.formula.remote;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.Summary;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/**
 * The rows that a value has an entry for.
 *
 * @param varying the places of the operands that depend on the variables. At an answer they are
 *     data, and this lets them form the same terms as before, whose values the last pass has found
 */
record RowScope(RemoteRows rows, Set<Span> varying) {
  /** The rows of both, which must be the same. */
  RowScope meet(RowScope other) {
    if (!rows.equals(other.rows)) {
      throw FormulaException.fault(
          "The two sides have different rows: of two registered tables, or of two selections from one. Select the rows once, as in `let s = t[t.year > 2020]`, and take every column from that.");
    }
    return this;
  }

  RowScope where(RowValue condition) {
    RemoteRows chosen = rows.where(condition);
    if (chosen.count() == 0) {
      throw FormulaException.fault("This selects no rows. Widen the condition.");
    }
    return new RowScope(chosen, varying);
  }

  /** Whether an operand depends on the variables, or did before they had their values. */
  boolean varies(Argument operand) {
    if (operand.value() instanceof Expression) {
      varying.add(operand.span());
    }
    return varying.contains(operand.span());
  }

  /** Statistics of values, which must be finite in every row. */
  List<Summary> summaries(List<RowValue> values) {
    List<Summary> summaries = rows.summaries(values);
    long gaps = summaries.stream().mapToLong(Summary::gaps).max().orElse(0);
    if (gaps > 0) {
      throw FormulaException.fault(
          "The data in this is not a finite number in %,d rows. Look for a division by zero, an overflow, or the logarithm or root of a negative number.",
          gaps);
    }
    return summaries;
  }

  /** Each value's mean. Constants cost no scan. */
  double[] means(List<RowValue> values) {
    List<RowValue> unknown =
        values.stream().filter(value -> !(value instanceof RowValue.Constant)).toList();
    Iterator<Summary> found = summaries(unknown).iterator();
    double[] means = new double[values.size()];
    for (int k = 0; k < means.length; k++) {
      means[k] =
          values.get(k) instanceof RowValue.Constant constant
              ? constant.value()
              : found.next().mean();
    }
    return means;
  }

  Sign sign(RowValue value) {
    if (value instanceof RowValue.Constant constant) {
      return Sign.of(constant.value());
    }
    Summary summary = summaries(List.of(value)).get(0);
    return Sign.of(summary.least() >= 0, summary.greatest() <= 0);
  }
}
