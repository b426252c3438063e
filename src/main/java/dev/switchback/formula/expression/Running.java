package dev.switchback.formula.expression;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** A function whose entry i depends on the entries of its group up to i, along an axis. */
public abstract class Running extends Atom {
  protected final Succession succession;

  /** Among the entries in sequence, the one before an entry, or −1. */
  protected final IntUnaryOperator previous;

  protected Running(Operand x, Succession succession) {
    super(List.of(x));
    this.succession = succession;
    previous = succession.previous();
  }

  /** The result at an entry, from the result before it and the argument at it. */
  protected abstract double next(double before, double entry);

  /** The result in sequence, from the argument in sequence. */
  protected abstract LinearForm inSequence(LinearForm x, Canonicalizer model);

  @Override
  public final Axes axes() {
    return argument(0).axes();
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
    return Numbers.of(
        workspace,
        axes(),
        () -> {
          double[] entries = succession.inSequence().apply(data(0).values(), workspace);
          return succession.inPlace().apply(run(entries, workspace), workspace);
        });
  }

  @Override
  public final LinearForm canonical(Canonicalizer model) {
    return of(model.form(argument(0)), model);
  }

  /** The function of any form of its argument's shape. */
  public LinearForm of(LinearForm x, Canonicalizer model) {
    return model.gather(
        inSequence(model.gather(x, succession.inSequence()), model), succession.inPlace());
  }

  protected double[] run(double[] entries, Workspace workspace) {
    double[] result = workspace.doubles(entries.length);
    for (int k = 0; k < result.length; k++) {
      int before = previous.applyAsInt(k);
      result[k] = before < 0 ? entries[k] : next(result[before], entries[k]);
    }
    return result;
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    BitSet read = UsedEntries.sources(entries, succession.inPlace()::source);
    for (int k = read.length() - 1; k >= 0; k = read.previousSetBit(k - 1)) {
      if (previous.applyAsInt(k) >= 0) {
        read.set(previous.applyAsInt(k));
      }
    }
    return UsedEntries.sources(read, succession.inSequence()::source);
  }
}
