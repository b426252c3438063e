package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Offsets;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.Succession;
import dev.switchback.formula.expression.UsedEntries;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** y_i = x_(i−n+1) + … + x_i, for each i that has a full window. */
public final class RollingSum extends Atom {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "rolling_sum(x, n, axis=0, by=None, order=None)",
          Convexity.AFFINE,
          "The sum of each full window of n entries, under its last label",
          RollingSum::new);

  /** A longer window is the difference of two running sums, unless the whole stays small. */
  private static final int WRITTEN_OUT = 32;

  private static final int FEW_COEFFICIENTS = 200_000;

  private final Succession succession;
  private final int window;

  /** The positions at which a window ends. */
  private final int[] ends;

  private final Axes axes;

  private RollingSum(Call call) {
    super(List.of(call.operand("x")));
    succession = Succession.of(call, Succession.Use.LAG);
    window = call.get("n").count();
    ends = succession.after(window - 1);
    axes = succession.axes().with(succession.axis(), succession.indexOf(ends));
  }

  /** From an entry of the result to the argument's, so many places before the window's end. */
  private Offsets back(int places) {
    return Offsets.along(
        axes, succession.axes(), succession.axis(), i -> succession.earlier(ends[i], places));
  }

  @Override
  public Axes axes() {
    return axes;
  }

  @Override
  public Sign sign() {
    return argument(0).sign();
  }

  @Override
  public Convexity convexity() {
    return Convexity.AFFINE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  /**
   * In blocks as long as the window, each window is the tail of one block and the head of the next.
   * So nothing is subtracted, and one huge or infinite entry spoils no other window.
   */
  @Override
  public Numbers value(Workspace workspace) {
    return Numbers.of(
        workspace,
        axes,
        () -> {
          double[] x = succession.inSequence().apply(data(0).values(), workspace);
          int stride = axes.stride(succession.axis());
          int length = succession.axes().get(succession.axis()).size();
          IntUnaryOperator inBlock = k -> k / stride % length % window;
          double[] heads = workspace.doubles(x.length);
          double[] tails = workspace.doubles(x.length);
          for (int k = 0, j = x.length - 1; j >= 0; k++, j--) {
            heads[k] = x[k] + (inBlock.applyAsInt(k) == 0 ? 0 : heads[k - stride]);
            boolean last = inBlock.applyAsInt(j) == window - 1 || j / stride % length == length - 1;
            tails[j] = x[j] + (last ? 0 : tails[j + stride]);
          }
          IntUnaryOperator end = back(0).andThen(succession.inPlace()::source);
          double[] sums = workspace.doubles(axes.size());
          for (int i = 0; i < sums.length; i++) {
            int k = end.applyAsInt(i);
            sums[i] =
                heads[k]
                    + (inBlock.applyAsInt(k) == window - 1 ? 0 : tails[k - (window - 1) * stride]);
          }
          return sums;
        });
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0));
    long coefficients = (long) window * axes.size();
    if (window > WRITTEN_OUT && coefficients > FEW_COEFFICIENTS) {
      LinearForm entries = model.affine(x);
      LinearForm sums = new Cumsum(argument(0), succession).of(entries, model);
      Gather first = new Gather(axes, back(window - 1));
      return model
          .gather(sums, new Gather(axes, back(0)))
          .minus(model.gather(sums.minus(entries), first));
    }
    model.workspace().reserve((double) CompressedRows.ENTRY_BYTES * coefficients);
    List<Offsets> lags = IntStream.range(0, window).mapToObj(this::back).toList();
    CompressedRowsBuilder windows = new CompressedRowsBuilder(axes.size(), x.size(), coefficients);
    for (int i = 0; i < axes.size(); i++) {
      for (Offsets lag : lags) {
        windows.add(lag.applyAsInt(i), 1);
      }
      windows.endRow();
    }
    return x.map(windows.build());
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    int stride = axes.stride(succession.axis());
    BitSet read = new BitSet();
    BitSet last = UsedEntries.sources(entries, back(0).andThen(succession.inPlace()::source));
    for (int end = last.nextSetBit(0); end >= 0; end = last.nextSetBit(end + 1)) {
      for (int k = end; k > end - window * stride && !read.get(k); k -= stride) {
        read.set(k);
      }
    }
    return UsedEntries.sources(read, succession.inSequence()::source);
  }
}
