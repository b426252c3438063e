package dev.switchback.formula.expression;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.Reformulation;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.syntax.FormulaException;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Turns expressions into canonical forms, each once. */
public final class Canonicalizer extends Reformulation {
  /** Spreading a sum of more variables than this over many entries goes through a variable. */
  private static final int WIDE_ENTRY = 100;

  private static final int MANY_COEFFICIENTS = 100_000;

  /** A product may have this many times the coefficients of its factors. */
  private static final int FILL = 10;

  private final Map<Expression, LinearForm> lasting;
  private final IdentityHashMap<Expression, LinearForm> own = new IdentityHashMap<>();
  private UsedEntries used = new UsedEntries(List.of());
  private boolean writingOut;

  /**
   * Starts a model.
   *
   * @param lasting the forms that need no auxiliary variable, which the runs of a sweep share
   */
  public Canonicalizer(
      Workspace workspace, boolean mirrorDescent, Map<Expression, LinearForm> lasting) {
    super(workspace, mirrorDescent);
    this.lasting = lasting;
  }

  /** Names the arrays that the objectives and the constraints use, before any is compiled. */
  public void use(List<Operand> roots) {
    used = new UsedEntries(roots);
  }

  /**
   * An argument of a function that has a domain, with 1 wherever the result is not used.
   *
   * @param result for each entry of the argument, the entry of the result that it goes into
   */
  public LinearForm whereUsed(Atom function, LinearForm argument, IntUnaryOperator result) {
    BitSet entries = used.partOf(function).orElse(null);
    if (entries == null) {
      return argument;
    }
    double[] kept = workspace().doubles(argument.size());
    double[] ones = workspace().doubles(argument.size());
    for (int k = 0; k < kept.length; k++) {
      (entries.get(result.applyAsInt(k)) ? kept : ones)[k] = 1;
    }
    return argument.times(kept).plus(LinearForm.constant(workspace(), ones));
  }

  /** Whether any objective or constraint uses a scalar function that has a domain. */
  public boolean isUsed(Atom function) {
    return used.partOf(function).isEmpty();
  }

  /** A matrix's form, with no new variables for its products, as they would hide its symmetry. */
  public LinearForm writtenOut(Operand matrix) {
    boolean before = writingOut;
    writingOut = true;
    try {
      return form(matrix);
    } finally {
      writingOut = before;
    }
  }

  public LinearForm form(Operand operand) {
    if (operand instanceof Numbers numbers) {
      return LinearForm.constant(workspace(), finite(numbers).values());
    }
    Expression expression = (Expression) operand;
    LinearForm form = lasting.get(expression);
    if (form == null && own.containsKey(expression)) {
      noteChange();
      return own.get(expression);
    } else if (form == null) {
      long before = changes();
      if (expression.hasDomain()) {
        // Its form depends on which entries this model uses.
        noteChange();
      }
      form = FormulaException.within(expression.span(), () -> canonical(expression.atom()));
      (changes() == before ? lasting : own).put(expression, form);
    }
    return form;
  }

  /** An entry with a domain that is not used is 0, so that it gets no cone. */
  private LinearForm canonical(Atom atom) {
    LinearForm form = atom.canonical(this);
    return used.partOf(atom)
        .map(
            entries ->
                form.times(
                    IntStream.range(0, form.size())
                        .mapToDouble(k -> entries.get(k) ? 1 : 0)
                        .toArray()))
        .orElse(form);
  }

  /** The operand's form, with its entries moved or repeated. */
  public LinearForm form(Operand operand, Gather gather) {
    return gather(form(operand), gather);
  }

  public LinearForm gather(LinearForm form, Gather gather) {
    return gather.source() == null ? form : spread(form, gather.matrix(form.size(), workspace()));
  }

  /** The entries that a selection matrix picks, without n² coefficients for x − mean(x). */
  public LinearForm spread(LinearForm form, CompressedRows selection) {
    double width = form.entries() / form.size();
    boolean repeats = selection.rows() > 4L * form.size();
    if (repeats && width > WIDE_ENTRY && width * selection.rows() > MANY_COEFFICIENTS) {
      return define(form).map(selection);
    }
    return (repeats ? affineIfSummed(form) : form).map(selection);
  }

  /**
   * data·form, for a form of so many columns. A product that would fill in goes through variables.
   */
  public LinearForm product(DataCells data, LinearForm form, int columns) {
    double width = form.entries() / form.size();
    if (form.isAffine() && width > WIDE_ENTRY && !writingOut) {
      double written =
          columns
              * Math.min(
                  data.entries() * width, (double) data.rows() * form.usedVariables().length);
      if (written
          > Math.max(MANY_COEFFICIENTS, FILL * (columns * data.entries() + form.entries()))) {
        return define(form).multipliedBy(data, columns);
      }
    }
    return form.multipliedBy(data, columns);
  }

  /** A sum of many losses that is repeated becomes one variable first. */
  private LinearForm affineIfSummed(LinearForm form) {
    boolean summed = form.parts().values().stream().anyMatch(w -> w.entries() > 2 * form.size());
    return summed ? affine(form) : form;
  }

  /** The data's cells, once they are known to be finite. */
  public static DataCells finite(Numbers numbers) {
    long entry = numbers.cells().firstNonFinite();
    if (entry >= 0) {
      throw fault(
          "The data in this is not a finite number%s. Look for a division by zero, an overflow, or the logarithm or root of a negative number.",
          numbers.axes().place(entry));
    }
    return numbers.cells();
  }
}
