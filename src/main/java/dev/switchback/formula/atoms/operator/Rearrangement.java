package dev.switchback.formula.atoms.operator;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Offsets;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Preparation;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.UsedEntries;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some of an array's entries in a new shape: a subscript, a transpose or a reshape. */
public final class Rearrangement extends Atom {
  private final Gather gather;

  public Rearrangement(Operand source, Gather gather) {
    super(List.of(source));
    this.gather = gather;
  }

  /** x.T, which leaves a vector as it is. */
  public static Operand transpose(Call call, Operand source) {
    Axes axes = source.axes();
    if (axes.rank() < 2) {
      return source;
    } else if (axes.rank() > 2 || !(source instanceof Numbers numbers)) {
      return permute(
          call, source, IntStream.range(0, axes.rank()).map(k -> axes.rank() - 1 - k).toArray());
    } else {
      return numbers
          .with(Axes.of(axes.get(1), axes.get(0)), numbers.cells().transposed())
          .preparedBy(Preparation.NONE);
    }
  }

  /** The same entries, with the axes in the given order. */
  public static Operand permute(Call call, Operand source, int[] order) {
    Axes axes = new Axes(Arrays.stream(order).mapToObj(source.axes()::get).toList());
    Offsets offsets = Offsets.between(axes, source.axes());
    for (int k = 0; k < order.length; k++) {
      offsets = offsets.with(k, order[k], position -> position);
    }
    return call.apply(new Rearrangement(source, new Gather(axes, offsets)));
  }

  /** Chosen positions of one axis, under the given index. */
  public static Operand along(Call call, Operand source, int axis, Index index, int[] positions) {
    Axes axes = source.axes().with(axis, index);
    if (axes.rank() <= 2) {
      return take(call, source, axes, axis == 0 ? positions : null, axis == 0 ? null : positions);
    }
    return call.apply(
        new Rearrangement(
            source, new Gather(axes, Offsets.along(axes, source.axes(), axis, i -> positions[i]))));
  }

  /**
   * Chosen rows and columns; null for all. Data stays sparse, or where it is stored.
   *
   * @param axes of the result, which may lack an axis of length 1 or have one more
   */
  public static Operand take(
      Call call, Operand source, Axes axes, int @Nullable [] rows, int @Nullable [] columns) {
    if (source instanceof Numbers numbers) {
      DataCells taken = numbers.cells().take(rows, columns);
      return numbers.with(axes, taken.rows() == axes.rows() ? taken : taken.transposed());
    }
    int stride = source.axes().columns();
    int width = columns == null ? stride : columns.length;
    IntUnaryOperator entry =
        k ->
            (rows == null ? k / width : rows[k / width]) * stride
                + (columns == null ? k % width : columns[k % width]);
    return call.apply(
        new Rearrangement(
            source, new Gather(axes, rows == null && columns == null ? null : entry)));
  }

  @Override
  public Axes axes() {
    return gather.axes();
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

  @Override
  public Numbers value(Workspace workspace) {
    return gather.apply(data(0));
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.form(argument(0), gather);
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    return UsedEntries.sources(entries, gather::source);
  }
}
