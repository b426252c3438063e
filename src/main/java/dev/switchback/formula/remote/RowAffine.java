package dev.switchback.formula.remote;

import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * In each row, constant + Σ ⟨entries, operand⟩.
 *
 * @param entries for each operand that depends on the variables, a factor on each of its entries
 */
record RowAffine(Map<Operand, List<RowValue>> entries, RowValue constant) {
  static final RowAffine ZERO = of(Constant.ZERO);

  /** A name can stand twice in each line, so that a value's written-out size doubles. */
  private static final int MOST_CELLS = 50_000;

  RowAffine {
    entries.values().forEach(values -> values.forEach(RowAffine::bounded));
    bounded(constant);
  }

  static RowAffine of(RowValue data) {
    return new RowAffine(Map.of(), data);
  }

  static RowAffine of(Argument operand, List<RowValue> factors) {
    if (!Convexity.of(operand.operand()).isAffine()) {
      throw new Argument.NeedsAnswer(
          FormulaException.fault(
              operand.span(),
              "%s is not affine, and only what is affine in the variables can meet the rows of a registered table. Add it outside the sum or the mean.",
              operand.span()));
    }
    return new RowAffine(Map.of(operand.operand(), factors), Constant.ZERO);
  }

  static RowValue bounded(RowValue value) {
    if (value.columns().count() > MOST_CELLS) {
      throw FormulaException.tooLarge(
          "With every `let` written out, this reads over %,d cells in each row of a registered table. Simplify it.",
          MOST_CELLS);
    }
    return value;
  }

  List<Operand> operands() {
    return List.copyOf(entries.keySet());
  }

  /** The factors, one operand's after the other's. */
  List<RowValue> factors() {
    return entries.values().stream().flatMap(List::stream).toList();
  }

  RowAffine plus(RowAffine other) {
    Map<Operand, List<RowValue>> sum = new LinkedHashMap<>(entries);
    other.entries.forEach(
        (operand, factors) ->
            sum.merge(
                operand,
                factors,
                (a, b) ->
                    IntStream.range(0, a.size()).mapToObj(k -> a.get(k).plus(b.get(k))).toList()));
    return new RowAffine(sum, constant.plus(other.constant));
  }

  RowAffine times(RowValue factor) {
    Map<Operand, List<RowValue>> scaled = new LinkedHashMap<>();
    entries.forEach(
        (operand, factors) -> scaled.put(operand, factors.stream().map(factor::times).toList()));
    return new RowAffine(scaled, factor.times(constant));
  }

  /** Less its mean over the rows. */
  RowAffine centred(RowScope scope) {
    double[] means = scope.means(Stream.concat(factors().stream(), Stream.of(constant)).toList());
    Iterator<RowValue> shifts =
        Arrays.stream(means).mapToObj(mean -> RowValue.of(-mean)).iterator();
    Map<Operand, List<RowValue>> centred = new LinkedHashMap<>();
    entries.forEach(
        (operand, factors) ->
            centred.put(
                operand, factors.stream().map(factor -> factor.plus(shifts.next())).toList()));
    return new RowAffine(centred, constant.plus(shifts.next()));
  }

  /** Its value in each row, if the operands have their values; otherwise null. */
  @Nullable RowValue data() {
    List<RowValue> terms = new ArrayList<>(List.of(constant));
    for (Map.Entry<Operand, List<RowValue>> entry : entries.entrySet()) {
      if (!(entry.getKey() instanceof Numbers numbers)) {
        return null;
      }
      double[] values = Canonicalizer.finite(numbers).values();
      IntStream.range(0, values.length)
          .forEach(k -> terms.add(entry.getValue().get(k).times(values[k])));
    }
    return RowValue.sum(terms);
  }
}
