package dev.switchback.formula.expression;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A function whose entry i depends on the entries up to i along an axis. */
public abstract class Running extends Atom {
  private final int axis;

  protected Running(Call call) {
    super(List.of(call.operand("x")));
    if (axes().rank() == 0) {
      throw call.get("x").expected("a vector or a matrix");
    }
    axis = call.axis(axes().rank()).orElse(0);
  }

  /** The result at an entry, from the result before it and the argument at it. */
  protected abstract double next(double before, double entry);

  /** The entry before this one along the axis, or −1 at its start. */
  protected int previous(int entry) {
    int columns = axes().columns();
    if (axis == 0) {
      return entry < columns ? -1 : entry - columns;
    }
    return entry % columns == 0 ? -1 : entry - 1;
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    BitSet read = new BitSet();
    entries.stream()
        .forEach(
            last -> {
              for (int k = last; k >= 0 && !read.get(k); k = previous(k)) {
                read.set(k);
              }
            });
    return read;
  }

  /** The entries that have one before them. */
  protected int[] later() {
    return IntStream.range(0, axes().size()).filter(k -> previous(k) >= 0).toArray();
  }

  protected int length() {
    return axes().get(axis).size();
  }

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
    return Numbers.of(workspace, axes(), () -> run(data(0).values(), workspace));
  }

  protected double[] run(double[] entries, Workspace workspace) {
    double[] result = workspace.doubles(entries.length);
    for (int k = 0; k < result.length; k++) {
      result[k] = previous(k) < 0 ? entries[k] : next(result[previous(k)], entries[k]);
    }
    return result;
  }
}
