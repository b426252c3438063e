package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.keys.LookUp;
import dev.switchback.formula.syntax.FormulaException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * NumPy's broadcasting, with axes that meet by label. Beside a vector with a key of several
 * columns, an array whose axes hold those keys is looked up at them.
 */
public final class Broadcast {
  private final Axes axes;

  /** The operands' shapes, after any look-up. */
  private final List<Axes> operands;

  private final List<Optional<LookUp>> lookUps;

  /** By operand and own axis, the axis of the result that it lies on. */
  private final int[][] places;

  /** By operand and axis of the result, its order there; null if the same. */
  private final int[][] @Nullable [] orders;

  public Broadcast(List<Axes> operands) {
    this(operands, false);
  }

  private Broadcast(List<Axes> written, boolean variablesLead) {
    lookUps = LookUp.among(written);
    operands =
        IntStream.range(0, written.size())
            .mapToObj(k -> lookUps.get(k).map(LookUp::shape).orElse(written.get(k)))
            .toList();
    Axes widest =
        Collections.max(
            operands,
            Comparator.comparingInt(Axes::rank)
                .thenComparingLong(
                    each -> each.indices().stream().filter(i -> !i.isPlain()).count()));
    places = operands.stream().map(each -> Placement.of(each, widest)).toArray(int[][]::new);
    orders = new int[operands.size()][widest.rank()][];
    axes =
        new Axes(
            IntStream.range(0, widest.rank()).mapToObj(axis -> meet(axis, variablesLead)).toList());
    operands.forEach(each -> HiddenLabels.checkDiagonal(each, axes));
  }

  public static Broadcast of(List<? extends Operand> operands) {
    return new Broadcast(operands.stream().map(Operand::axes).toList());
  }

  /**
   * The result has a variable's order where there is one, so that a − x is −(x − a) under cumsum.
   */
  public static Broadcast inVariablesOrder(List<? extends Operand> operands) {
    return new Broadcast(operands.stream().map(Operand::axes).toList(), true);
  }

  /** For each entry of a target, the entry of an array that fits it; empty if that is larger. */
  public static Optional<Gather> onto(Axes target, Axes source, Workspace workspace) {
    Broadcast both = new Broadcast(List.of(target, source));
    if (both.axes.size() != target.size()) {
      return Optional.empty();
    }
    both.lookUps.get(0).flatMap(LookUp::omission).ifPresent(LookUp.Omission::refuse);
    Gather own = both.gather(0);
    Gather other = both.gather(1);
    if (own.source() == null) {
      return Optional.of(new Gather(target, other.source()));
    }
    int[] sources = workspace.ints(target.size());
    IntStream.range(0, sources.length).forEach(k -> sources[own.source(k)] = other.source(k));
    return Optional.of(new Gather(target, k -> sources[k]));
  }

  private @Nullable Index index(int operand, int axis) {
    for (int own = 0; own < places[operand].length; own++) {
      if (places[operand][own] == axis) {
        return operands.get(operand).get(own);
      }
    }
    return null;
  }

  private Index meet(int axis, boolean variablesLead) {
    Index met = meetFrom(axis, 0);
    for (int k = 0; variablesLead && !met.history().leads() && k < operands.size(); k++) {
      Index own = index(k, axis);
      if (own != null && own.history().leads() && own.size() == met.size()) {
        // A second meeting, so that any fault has named the sides as they are written.
        return orders[k][axis] == null ? met.asVariable() : meetFrom(axis, k);
      }
    }
    return met;
  }

  /** Takes the operands in turn, from the one whose order the result has. */
  private Index meetFrom(int axis, int leader) {
    Index met = null;
    for (int turn = 0; turn < operands.size(); turn++) {
      int k = (leader + turn) % operands.size();
      orders[k][axis] = null;
      Index next = index(k, axis);
      if (next == null || (met != null && stretches(next, met))) {
        continue;
      }
      if (met == null || stretches(met, next)) {
        met = next;
      } else if (met.size() != next.size() && (met.isPlain() || next.isPlain())) {
        throw mismatch();
      } else {
        Alignment alignment = Alignment.of(met, next);
        met = alignment.index();
        orders[k][axis] = alignment.order();
      }
    }
    return Objects.requireNonNull(met);
  }

  private static boolean stretches(Index single, Index other) {
    return single.size() == 1
        && other.size() != 1
        && !(single.isLabelled() && other.isLabelled())
        && !single.sharesTableWith(other);
  }

  private FormulaException mismatch() {
    boolean column =
        operands.size() == 2
            && operands.get(0).rank() + operands.get(1).rank() == 3
            && operands.get(0).rows() == operands.get(1).rows();
    return fault(
        "The shapes do not match: %s. By element, the last axes must be equally long, or of length 1. %s",
        operands.stream().map(Axes::description).collect(Collectors.joining(" and ")),
        column
            ? "To combine the vector with each column, write it as v[:, None]."
            : "Check the sizes; @ is the matrix product, and .T transposes.");
  }

  public Axes axes() {
    return axes;
  }

  /** The entries of an operand that a look-up by the others' keys leaves out. */
  public Optional<LookUp.Omission> omission(int operand) {
    return lookUps.get(operand).flatMap(LookUp::omission);
  }

  /** For entries that are left out, and for a column that meets a vector as long as itself. */
  public Optional<String> warning() {
    for (int k = 0; k < operands.size(); k++) {
      if (omission(k).isPresent()) {
        return omission(k).map(LookUp.Omission::warning);
      }
    }
    boolean square = axes.rank() == 2 && axes.rows() == axes.columns() && axes.rows() > 1;
    if (!square
        || operands.stream().anyMatch(each -> each.columns() > 1)
        || operands.stream()
            .anyMatch(each -> each.rank() == 2 && each.get(1).equals(Index.ADDED))) {
      return Optional.empty();
    }
    return Optional.of(
        "combines a column with a vector, which gives %s. To pair their entries, take the column as a vector with [:, 0]."
            .formatted(axes.description()));
  }

  /** How an operand's entries fill the result. */
  public Gather gather(int operand) {
    Axes own = operands.get(operand);
    if (lookUps.get(operand).isPresent()) {
      IntUnaryOperator key = offsets(operand);
      int[] entries = lookUps.get(operand).get().entries();
      return new Gather(axes, entry -> entries[key.applyAsInt(entry)]);
    } else if (own.rows() * (long) own.columns() == axes.rows() * (long) axes.columns()
        && Placement.rises(places[operand])
        && Arrays.stream(orders[operand]).allMatch(Objects::isNull)) {
      return new Gather(axes, null);
    }
    return new Gather(axes, own.isSingle() ? entry -> 0 : offsets(operand));
  }

  /** Whether the operand already has the result's shape and order. */
  public boolean keeps(int operand) {
    return operands.get(operand).rows() == axes.rows() && gather(operand).source() == null;
  }

  /** From a row and a column of the result to the operand's entry. */
  public IntBinaryOperator source(int operand) {
    Offsets offsets = offsets(operand);
    long columns = axes.columns();
    int[] entries = lookUps.get(operand).map(LookUp::entries).orElse(null);
    return (i, j) -> {
      int entry = offsets.applyAsInt(i * columns + j);
      return entries == null ? entry : entries[entry];
    };
  }

  private Offsets offsets(int operand) {
    Axes own = operands.get(operand);
    Offsets offsets = Offsets.between(axes, own);
    for (int k = 0; k < own.rank(); k++) {
      int[] order = orders[operand][places[operand][k]];
      if (own.get(k).size() > 1) {
        offsets = offsets.with(places[operand][k], k, order == null ? i -> i : i -> order[i]);
      }
    }
    return offsets;
  }
}
