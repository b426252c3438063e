package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.UsedEntries;
import java.util.BitSet;
import java.util.List;

/** a where the mask holds, and b elsewhere. */
public final class Where extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "where(mask, a, b)",
          Convexity.AFFINE,
          "`a` where the mask, which is data, holds, and `b` elsewhere",
          Where::new);

  private Where(Call call) {
    super(call, call.get("mask").numbers(), call.operand("a"), call.operand("b"));
  }

  @Override
  public Sign sign() {
    return argument(1).sign().plus(argument(2).sign());
  }

  @Override
  public Convexity convexity() {
    return Convexity.AFFINE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  @Override
  protected double at(double[] entries) {
    return entries[0] != 0 ? entries[1] : entries[2];
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    double[] mask = entries(0);
    return LinearForm.stack(List.of(form(model, 1), form(model, 2)))
        .select(model.workspace().ints(mask.length, k -> mask[k] != 0 ? k : mask.length + k));
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    double[] mask = entries(0);
    return super.reads(
        argument, UsedEntries.sources(entries, k -> (mask[k] != 0) == (argument == 1) ? k : -1));
  }
}
