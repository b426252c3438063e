package dev.switchback.formula.atoms.operator;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Offsets;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.UsedEntries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Arrays joined along one axis. A part that lacks the axis has length 1 on it. */
public final class Concatenation extends Atom {
  /** Data with more cells than this is joined where it is stored, and sparse data stays sparse. */
  private static final int LARGE = 100_000;

  private final int axis;
  private final Axes axes;

  /** Each argument as a block of the result. */
  private final List<Gather> blocks = new ArrayList<>();

  /** Where each block starts along the joined axis, and where the last one ends. */
  private final int[] starts;

  private Concatenation(List<Operand> parts, int rank, int axis) {
    super(parts);
    this.axis = axis;
    List<Axes> shapes = parts.stream().map(part -> widened(part, rank)).toList();
    List<Index> common = new ArrayList<>();
    for (int k = 0; k < rank; k++) {
      int own = k;
      common.add(
          k == axis
              ? Index.ADDED
              : shapes.stream()
                  .filter(shape -> shape.rank() > 0)
                  .map(shape -> shape.get(own))
                  .reduce((first, next) -> Alignment.of(first, next).index())
                  .orElseThrow());
    }
    List<Index> joined = new ArrayList<>();
    starts = new int[parts.size() + 1];
    for (Axes shape : shapes) {
      Index along = shape.rank() == 0 ? Index.of(1) : shape.get(axis);
      joined.add(along);
      starts[joined.size()] = Workspace.length((long) starts[joined.size() - 1] + along.size());
      blocks.add(block(shape, new Axes(common).with(axis, along)));
    }
    axes = new Axes(common).with(axis, join(joined));
  }

  /** Scalars and vectors, end to end. */
  public static Concatenation vector(List<Operand> parts) {
    return along(parts, 1, 0);
  }

  /** Side by side, or one below the other. A vector is one column or one row. */
  public static Concatenation matrix(List<Operand> parts, boolean sideBySide) {
    return along(parts, 2, sideBySide ? 1 : 0);
  }

  /** Along an axis of a result of this rank. */
  public static Concatenation along(List<Operand> parts, int rank, int axis) {
    return new Concatenation(parts, rank, axis);
  }

  /** A part's shape with the joined axis. A scalar stays one, and fills its block. */
  private Axes widened(Operand part, int rank) {
    Axes own = part.axes();
    if (own.rank() == 0 || own.rank() == rank) {
      return own;
    } else if (own.rank() < rank - 1) {
      throw fault(
          "One part is %s, and another has %d axes. Give it those that it lacks, as in v[:, None, None].",
          own.description(), rank);
    }
    List<Index> indices = new ArrayList<>(own.indices());
    indices.add(axis, Index.of(1));
    return new Axes(indices);
  }

  private Gather block(Axes own, Axes block) {
    if (own.rank() == 0) {
      return new Gather(block, block.isSingle() ? null : k -> 0);
    }
    Offsets offsets = Offsets.between(block, own);
    boolean moves = false;
    for (int k = 0; k < own.rank(); k++) {
      int[] order = k == axis ? null : Alignment.of(block.get(k), own.get(k)).order();
      moves |= order != null;
      offsets = offsets.with(k, k, order == null ? i -> i : i -> order[i]);
    }
    return new Gather(block, moves ? offsets : null);
  }

  /** Labels stay if they are distinct. Beside a table's columns, others are named by position. */
  private Index join(List<Index> parts) {
    int size = starts[parts.size()];
    Index plain = Index.of(size);
    plain = plain.with(plain.history().madeOf(parts));
    boolean data = axis > 0 && arguments().stream().allMatch(Numbers.class::isInstance);
    if (!(data
        ? parts.stream().anyMatch(Index::isLabelled)
        : parts.stream().allMatch(Index::isLabelled))) {
      return plain;
    }
    List<String> labels = new ArrayList<>();
    for (Index part : parts) {
      for (int i = 0; i < part.size(); i++) {
        labels.add(part.isLabelled() ? part.label(i) : Integer.toString(labels.size()));
      }
    }
    Index index = Index.of(labels);
    return index.repeatedLabel().isPresent()
        ? plain
        : index.with(
            index.history().ordered(plain.history().order()).from(Origin.ofJoined(parts, index)));
  }

  private int blockAt(int position) {
    int found = Arrays.binarySearch(starts, position);
    return found >= 0 ? found : -found - 2;
  }

  /** An entry's place among the blocks' entries, one block after the other. */
  private int stacked(int entry) {
    if (axis == 0) {
      return entry;
    }
    int inner = axes.stride(axis);
    int length = starts[starts.length - 1];
    int position = entry / inner % length;
    int b = blockAt(position);
    int before = starts[b] * (axes.size() / length);
    return before
        + (entry / inner / length * (starts[b + 1] - starts[b]) + position - starts[b]) * inner
        + entry % inner;
  }

  @Override
  public Axes axes() {
    return axes;
  }

  @Override
  public Sign sign() {
    return arguments().stream().map(Operand::sign).reduce(Sign.ZERO, Sign::plus);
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
    List<Numbers> parts =
        IntStream.range(0, blocks.size()).mapToObj(b -> blocks.get(b).apply(data(b))).toList();
    if (axes.rank() == 2
        && (long) axes.rows() * axes.columns() > LARGE
        && parts.stream().allMatch(part -> part.cells().firstNonFinite() < 0)) {
      return new Numbers(axes, joinStored(parts, workspace));
    }
    Numbers joined =
        Numbers.of(
            workspace,
            axes,
            () -> {
              double[] all = workspace.doubles(axes.size());
              int at = 0;
              for (Numbers part : parts) {
                System.arraycopy(part.values(), 0, all, at, part.values().length);
                at += part.values().length;
              }
              return new Gather(axes, axis > 0 ? this::stacked : null).apply(all, workspace);
            });
    return parts.stream().allMatch(Numbers::isMask) ? joined.asMask() : joined;
  }

  private DataCells joinStored(List<Numbers> parts, Workspace workspace) {
    return DataCells.written(
        workspace,
        axes.rows(),
        axes.columns(),
        parts.stream().mapToDouble(part -> part.cells().entries()).sum(),
        parts.stream().map(part -> part.cells().readable()).toList(),
        (opened, i, out) -> {
          if (axis == 0) {
            opened.get(blockAt(i)).forEachEntry(i - starts[blockAt(i)], out);
          }
          for (int b = 0; axis > 0 && b < opened.size(); b++) {
            int first = starts[b];
            opened.get(b).forEachEntry(i, (j, value) -> out.visit(first + j, value));
          }
        });
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm stack =
        LinearForm.stack(
            IntStream.range(0, blocks.size())
                .mapToObj(b -> model.form(argument(b), blocks.get(b)))
                .toList());
    return model.gather(stack, new Gather(axes, axis > 0 ? this::stacked : null));
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    Gather block = blocks.get(argument);
    int first = blocks.subList(0, argument).stream().mapToInt(each -> each.axes().size()).sum();
    int size = block.axes().size();
    return UsedEntries.sources(
        entries,
        k -> {
          int own = stacked(k) - first;
          return own >= 0 && own < size ? block.source(own) : -1;
        });
  }
}
