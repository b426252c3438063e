package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Offsets;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.Succession;
import dev.switchback.formula.expression.UsedEntries;
import dev.switchback.formula.syntax.FormulaException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Each entry replaced by the one k places earlier in its group. The labels stay where they are. */
public final class Shift extends Atom {
  public static final Builtin SHIFT =
      Builtin.atom(
          "shift(x, k=1, axis=0, fill=0, by=None, order=None)",
          Convexity.AFFINE,
          "The entry k places earlier, under the later one's label. Where there is none, `fill`: a number, or an array such as opening stocks by group",
          Shift::shift);

  public static final Builtin ROLL =
      new Builtin(
          "roll(x, k=1, axis=0, by=None, order=None)",
          Convexity.AFFINE.word(),
          "The same, wrapping round",
          Shift::roll);

  /** For each entry, one of the first argument's, or beyond those one of the second's. */
  private final Gather gather;

  private Shift(Operand x, Operand fill, IntUnaryOperator source) {
    super(List.of(x, fill));
    gather = new Gather(x.axes(), source);
  }

  private static int places(Call call) {
    return call.find("k").map(Argument::integer).orElse(1);
  }

  private static Operand roll(Call call) {
    Succession succession = Succession.of(call, Succession.Use.LAG);
    Index along = succession.axes().get(succession.axis());
    int places = places(call);
    int[] sources =
        call.workspace().ints(along.size(), position -> succession.wrapped(position, places));
    return Rearrangement.along(call, call.operand("x"), succession.axis(), along, sources);
  }

  private static Atom shift(Call call) {
    Succession succession = Succession.of(call, Succession.Use.LAG);
    Axes axes = succession.axes();
    int places = places(call);
    Optional<Argument> fill = call.find("fill");
    IntUnaryOperator filler =
        fill.map(
                given ->
                    FormulaException.within(given.span(), () -> filler(given, succession, places)))
            .orElse(entry -> 0);
    int size = axes.size();
    int stride = axes.stride(succession.axis());
    int length = axes.get(succession.axis()).size();
    return new Shift(
        call.operand("x"),
        fill.map(Argument::operand).orElseGet(() -> call.number(0)),
        entry -> {
          int position = entry / stride % length;
          int earlier = succession.earlier(position, places);
          return earlier < 0
              ? size + filler.applyAsInt(entry)
              : entry + (earlier - position) * stride;
        });
  }

  /** From an entry that has none before it to the entry of the fill. */
  private static IntUnaryOperator filler(Argument fill, Succession succession, int places) {
    Axes axes = succession.axes();
    Axes own = fill.operand().axes();
    int axis = succession.axis();
    Index along = axes.get(axis);
    Index groups = succession.groups();
    Axes target;
    Offsets offsets;
    if (own.isSingle() && own.indices().stream().noneMatch(Index::isLabelled)) {
      return entry -> 0;
    } else if (isAlong(own, axes, axis, groups != null)) {
      target = axes;
      offsets = Offsets.along(axes, axes, axis, position -> position);
    } else if (groups != null) {
      if (own.indices().stream().allMatch(Index::isPlain)) {
        throw fill.expected(
            "an array that is labelled by the groups, such as index(opening, \"product\").stock,");
      }
      target = axes.with(axis, groups);
      offsets = Offsets.along(axes, target, axis, succession::groupOf);
    } else if (own.rank() < axes.rank()) {
      target = axes.without(axis);
      offsets = Offsets.between(axes, target);
      for (int k = 0; k < target.rank(); k++) {
        offsets = offsets.with(k < axis ? k : k + 1, k, position -> position);
      }
    } else {
      // One entry for each of the k empty places, as for orders that are already on their way.
      int empty = Math.max(1, Math.min(along.size(), Math.abs(places)));
      target = axes.with(axis, Index.of(empty));
      int first = places > 0 ? 0 : along.size() - empty;
      offsets = Offsets.along(axes, target, axis, position -> succession.rank(position) - first);
    }
    Gather fitted =
        Broadcast.onto(target, own, fill.workspace())
            .orElseThrow(
                () -> fill.expected("a number, or a fill for " + target.description() + ","));
    return offsets.andThen(fitted::source);
  }

  /** Whether the fill has an entry for each position of the axis, as a column of x's table does. */
  private static boolean isAlong(Axes fill, Axes axes, int axis, boolean grouped) {
    Index along = axes.get(axis);
    if (!grouped) {
      return fill.rank() == axes.rank() && fill.get(axis).size() == along.size();
    }
    return fill.indices().stream()
        .anyMatch(
            own ->
                own.size() == along.size()
                    && (own.isPlain() ? along.isPlain() : Alignment.related(along, own)));
  }

  @Override
  public Axes axes() {
    return gather.axes();
  }

  @Override
  public Sign sign() {
    return argument(0).sign().plus(argument(1).sign());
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
    int size = axes().size();
    Numbers shifted =
        Numbers.generate(
            workspace,
            axes(),
            entry -> {
              int source = gather.source(entry);
              return source < size ? data(0).values()[source] : data(1).values()[source - size];
            });
    return data(0).isMask() && Arrays.stream(data(1).values()).allMatch(x -> x == 0 || x == 1)
        ? shifted.asMask()
        : shifted;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.gather(
        LinearForm.stack(List.of(model.form(argument(0)), model.form(argument(1)))), gather);
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    int size = axes().size();
    BitSet both = UsedEntries.sources(entries, gather::source);
    return argument == 0 ? both.get(0, size) : both.get(size, Math.max(size, both.length()));
  }
}
