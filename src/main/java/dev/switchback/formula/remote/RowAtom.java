package dev.switchback.formula.remote;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.PendingTerm;
import dev.switchback.formula.canonical.ScalarPart;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.term.RemoteReduction;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A scalar that sums up the rows of a registered table. Its arguments are affine. */
abstract class RowAtom extends Atom {
  private RowAtom(List<Operand> operands) {
    super(operands);
  }

  @Override
  public Axes axes() {
    return Axes.SCALAR;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.NEITHER;
  }

  /** The function of the arguments' entries, one argument's after the other's. */
  abstract double at(double[] entries);

  @Override
  public Numbers value(Workspace workspace) {
    return Numbers.generate(
        workspace,
        Axes.SCALAR,
        k ->
            at(
                IntStream.range(0, arguments().size())
                    .mapToObj(a -> data(a).values())
                    .flatMapToDouble(Arrays::stream)
                    .toArray()));
  }

  LinearForm entries(Canonicalizer model) {
    return LinearForm.stack(arguments().stream().map(model::form).toList());
  }

  /** ⟨coefficients, entries⟩. */
  static final class Linear extends RowAtom {
    private final double[] coefficients;

    Linear(List<Operand> operands, double[] coefficients) {
      super(operands);
      this.coefficients = coefficients;
    }

    @Override
    public Sign sign() {
      return Sign.of(coefficients)
          .times(arguments().stream().map(Operand::sign).reduce(Sign::plus).orElseThrow());
    }

    @Override
    public Convexity convexity() {
      return Convexity.AFFINE;
    }

    @Override
    double at(double[] entries) {
      return Vectors.dot(coefficients, entries);
    }

    @Override
    public LinearForm canonical(Canonicalizer model) {
      return entries(model).times(coefficients).sum();
    }
  }

  /** A row term of the entries. */
  static final class Reduced extends RowAtom {
    private final RemoteReduction term;

    Reduced(List<Operand> operands, RemoteReduction term) {
      super(operands);
      this.term = term;
    }

    @Override
    public Sign sign() {
      ConicLoss loss = term.function().loss();
      return loss == null || loss.floor() >= 0 ? Sign.NON_NEGATIVE : Sign.UNKNOWN;
    }

    @Override
    public Convexity convexity() {
      return Convexity.CONVEX;
    }

    @Override
    double at(double[] entries) {
      return term.table().term(term.layout(), term.function()).value(entries);
    }

    /** Entries that are not simply distinct variables get variables of their own. */
    @Override
    public LinearForm canonical(Canonicalizer model) {
      LinearForm entries = entries(model);
      boolean plain =
          entries.isExplicit() && !entries.hasConstant() && entries.coefficients().isSelection();
      int[] variables = (plain ? entries : model.define(entries)).coefficients().entryColumns();
      return model.of(new ScalarPart((weight, at) -> PendingTerm.of(term, weight, variables)));
    }
  }
}
