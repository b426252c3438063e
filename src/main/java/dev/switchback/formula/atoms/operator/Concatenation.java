package dev.switchback.formula.atoms.operator;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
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

/** Arrays joined end to end, or as the rows or the columns of a matrix. */
public final class Concatenation extends Atom {
  /** Data with more cells than this is joined where it is stored, and sparse data stays sparse. */
  private static final int LARGE = 100_000;

  private final boolean sideBySide;
  private final Axes axes;

  /** Each argument as a block of the result. A vector's blocks are columns, one below the other. */
  private final List<Gather> blocks = new ArrayList<>();

  /** Where each block starts along the joined axis, and where the last one ends. */
  private final int[] starts;

  private Concatenation(List<Operand> parts, boolean matrix, boolean sideBySide) {
    super(parts);
    this.sideBySide = sideBySide;
    int shared = sideBySide ? 0 : 1;
    Index common = matrix ? commonAxis(shared) : Index.of(1);
    List<Index> joined = new ArrayList<>();
    starts = new int[parts.size() + 1];
    for (Operand part : parts) {
      Axes own = part.axes();
      Index along = own.rank() == (matrix ? 2 : 1) ? own.get(1 - shared) : Index.of(1);
      joined.add(along);
      starts[joined.size()] = Workspace.length((long) starts[joined.size() - 1] + along.size());
      blocks.add(matrix ? block(own, common, along) : new Gather(Axes.of(along), null));
    }
    Index whole = join(joined);
    axes = matrix ? oriented(common, whole) : Axes.of(whole);
  }

  /** Scalars and vectors, end to end. */
  public static Concatenation vector(List<Operand> parts) {
    return new Concatenation(parts, false, false);
  }

  /** Side by side, or one below the other. A vector is one column or one row. */
  public static Concatenation matrix(List<Operand> parts, boolean sideBySide) {
    return new Concatenation(parts, true, sideBySide);
  }

  private Axes oriented(Index common, Index along) {
    return sideBySide ? Axes.of(common, along) : Axes.of(along, common);
  }

  private Index commonAxis(int shared) {
    return arguments().stream()
        .map(Operand::axes)
        .filter(own -> own.rank() > 0)
        .map(own -> own.get(own.rank() == 2 ? shared : 0))
        .reduce((first, next) -> Alignment.of(first, next).index())
        .orElseThrow();
  }

  private Gather block(Axes own, Index common, Index along) {
    Axes block = oriented(common, along);
    if (own.rank() == 0) {
      return new Gather(block, k -> 0);
    }
    int[] order = Alignment.of(common, own.get(own.rank() == 2 && !sideBySide ? 1 : 0)).order();
    int width = block.columns();
    if (order == null) {
      return new Gather(block, null);
    }
    return new Gather(
        block,
        sideBySide
            ? k -> order[k / width] * width + k % width
            : k -> k / width * width + order[k % width]);
  }

  /** Labels stay if they are distinct. Beside a table's columns, others are named by position. */
  private Index join(List<Index> parts) {
    int size = starts[parts.size()];
    boolean data = sideBySide && arguments().stream().allMatch(Numbers.class::isInstance);
    if (!(data
        ? parts.stream().anyMatch(Index::isLabelled)
        : parts.stream().allMatch(Index::isLabelled))) {
      return Index.of(size);
    }
    List<String> labels = new ArrayList<>();
    for (Index part : parts) {
      for (int i = 0; i < part.size(); i++) {
        labels.add(part.isLabelled() ? part.label(i) : Integer.toString(labels.size()));
      }
    }
    Index index = Index.of(labels);
    return index.repeatedLabel().isPresent() ? Index.of(size) : index;
  }

  private int blockAt(int position) {
    int found = Arrays.binarySearch(starts, position);
    return found >= 0 ? found : -found - 2;
  }

  /** An entry's place among the blocks' entries, one block after the other. */
  private int stacked(int entry) {
    if (!sideBySide) {
      return entry;
    }
    int column = entry % axes.columns();
    int b = blockAt(column);
    return starts[b] * axes.rows()
        + entry / axes.columns() * (starts[b + 1] - starts[b])
        + column
        - starts[b];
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
              return new Gather(axes, sideBySide ? this::stacked : null).apply(all, workspace);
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
          if (!sideBySide) {
            opened.get(blockAt(i)).forEachEntry(i - starts[blockAt(i)], out);
          }
          for (int b = 0; sideBySide && b < opened.size(); b++) {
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
    return model.gather(stack, new Gather(axes, sideBySide ? this::stacked : null));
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
