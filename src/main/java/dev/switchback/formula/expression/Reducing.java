package dev.switchback.formula.expression;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.Reformulation;
import dev.switchback.formula.canonical.ScalarForms;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.function.Reduction;
import dev.switchback.linalg.Vectors;
import java.util.BitSet;
import java.util.List;

/** A function that turns all entries, or each group of them, into one number. */
public abstract class Reducing extends Atom {
  protected final Groups groups;

  protected Reducing(Call call, Operand argument) {
    super(List.of(argument));
    groups = Groups.of(call, argument.axes());
  }

  /** The function of one group's entries, which it must not change. */
  protected abstract double of(double[] entries);

  @Override
  public Axes axes() {
    return groups.axes();
  }

  @Override
  public Sign sign() {
    return argument(0).sign();
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  @Override
  public Numbers value(Workspace workspace) {
    return Numbers.generate(
        workspace,
        axes(),
        g -> {
          double[] entries = data(0).values();
          return of(groups.count() == 1 ? entries : Vectors.pick(entries, groups.entries(g)));
        });
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    return UsedEntries.where(argument(0).axes().size(), k -> entries.get(groups.groupOf(k)));
  }

  /** Whether the groups are few enough to be terms of their own. */
  protected boolean hasFewGroups() {
    return groups.count() <= Reformulation.FEW;
  }

  /** One row term for each group. */
  protected LinearForm rowTerms(LinearForm form, Reduction reduction, Canonicalizer model) {
    return groups.each(form, group -> ScalarForms.reduce(group, reduction, model));
  }
}
