package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Σ x. */
public final class Total extends Reducing {
  public static final Builtin SUM =
      Builtin.atom(
          "sum(x, axis=None, by=None, keepdims=False, sort=None)",
          Convexity.AFFINE,
          "The sum of all entries, along an axis, or for each value of `by`, a column or a list of columns",
          call -> new Total(call, call.operand("x"), false));

  public static final Builtin MEAN =
      Builtin.atom(
          "mean(x, axis=None, by=None, keepdims=False, sort=None)",
          Convexity.AFFINE,
          "The mean of all entries, along an axis, or for each value of `by`, a column or a list of columns",
          call -> new Total(call, call.operand("x"), true));

  private static final int BLOCK = 64;

  private final boolean mean;
  private final Optional<Integer> axis;

  /** The sum, or with {@code mean} the sum over the count. */
  public Total(Call call, Operand x, boolean mean) {
    super(call, x);
    this.mean = mean;
    Set<Integer> reduced = call.axes(x.axes().rank());
    axis =
        call.find("by").isPresent()
            ? Optional.of(-1)
            : reduced.stream().filter(only -> reduced.size() == 1).findFirst();
  }

  @Override
  public Convexity convexity() {
    return Convexity.AFFINE;
  }

  @Override
  protected double of(double[] entries) {
    // The stream's compensated sum is slow, so it only adds the sums of blocks.
    double sum =
        entries.length <= BLOCK
            ? Arrays.stream(entries).sum()
            : IntStream.iterate(0, from -> from < entries.length, from -> from + BLOCK)
                .mapToDouble(from -> blockSum(entries, from))
                .sum();
    return mean ? sum / entries.length : sum;
  }

  private static double blockSum(double[] entries, int from) {
    double sum = 0;
    for (int k = from; k < Math.min(entries.length, from + BLOCK); k++) {
      sum += entries[k];
    }
    return sum;
  }

  /** A stored or sparse matrix is summed where it is, by a product with ones. */
  @Override
  public Numbers value(Workspace workspace) {
    DataCells cells = data(0).cells();
    if (cells.isOnHeap() || data(0).axes().rank() != 2 || axis.orElse(0) < 0) {
      return super.value(workspace);
    }
    double count = mean ? (double) cells.rows() * cells.columns() / groups.count() : 1;
    return Numbers.of(
        workspace,
        axes(),
        () -> {
          double[] sums =
              axis.orElse(0) == 0
                  ? cells.multiplyTransposed(Vectors.filled(cells.rows(), 1))
                  : cells.multiply(Vectors.filled(cells.columns(), 1));
          return (axis.isPresent() ? Arrays.stream(sums) : DoubleStream.of(Vectors.sum(sums)))
              .map(sum -> sum / count)
              .toArray();
        });
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm form = model.form(argument(0));
    return mean ? groups.mean(form) : groups.sum(form);
  }
}
