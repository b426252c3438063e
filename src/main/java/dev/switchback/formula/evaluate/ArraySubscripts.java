package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Offsets;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** array[keys], at any rank, as in NumPy. */
final class ArraySubscripts {
  private ArraySubscripts() {}

  /** There is a key for each axis, and a None for each new one. */
  static Value apply(Call call, Operand array, List<Argument> keys) {
    Axes axes = array.axes();
    List<Argument> real =
        keys.stream().filter(key -> !(key.value() instanceof Value.None)).toList();
    List<Pick> picks =
        IntStream.range(0, axes.rank())
            .mapToObj(k -> Pick.of(real.get(k), axes.get(k), "label"))
            .toList();
    int[] vectors = IntStream.range(0, axes.rank()).filter(k -> isVector(real.get(k))).toArray();
    Index paired =
        vectors.length < 2
            ? null
            : Arrays.stream(vectors)
                .mapToObj(k -> real.get(k).axes().get(0))
                .reduce((a, b) -> Alignment.of(a, b).index())
                .orElseThrow();
    // The source's axis behind each of the result's; −1 for a new one. Paired axes share the
    // first's.
    List<Integer> sources = new ArrayList<>();
    int axis = 0;
    for (Argument key : keys) {
      if (key.value() instanceof Value.None) {
        sources.add(-1);
      } else {
        if (picks.get(axis).index() != null && !(isVector(key) && axis != vectors[0])) {
          sources.add(axis);
        }
        axis++;
      }
    }
    if (vectors.length > 0 && areApart(real)) {
      sources.remove(Integer.valueOf(vectors[0]));
      sources.add(0, vectors[0]);
    }
    Axes result =
        new Axes(
            sources.stream()
                .map(
                    k ->
                        k < 0
                            ? Index.ADDED
                            : paired != null && k == vectors[0]
                                ? paired
                                : Objects.requireNonNull(picks.get(k).index()))
                .toList());
    if (paired == null && axes.rank() <= 2 && result.rank() <= 2) {
      return Rearrangement.take(
          call,
          array,
          result,
          picks.isEmpty() ? null : picks.get(0).positions(),
          picks.size() < 2 ? null : picks.get(1).positions());
    }
    Offsets offsets = Offsets.between(result, axes);
    for (int k = 0; k < axes.rank(); k++) {
      int[] positions = picks.get(k).positionsIn(axes.get(k));
      if (picks.get(k).index() == null) {
        offsets = offsets.at(k, positions[0]);
      } else if (paired != null && isVector(real.get(k))) {
        int[] order = Alignment.of(paired, real.get(k).axes().get(0)).order();
        offsets =
            offsets.with(
                sources.indexOf(vectors[0]), k, i -> positions[order == null ? i : order[i]]);
      } else {
        offsets = offsets.with(sources.indexOf(k), k, i -> positions[i]);
      }
    }
    return call.apply(new Rearrangement(array, new Gather(result, offsets)));
  }

  /** Several columns, or lists of positions, choose entries in pairs. */
  static boolean isVector(Argument key) {
    return key.value() instanceof Series
        || (key.value() instanceof Numbers numbers
            && !numbers.isMask()
            && numbers.axes().rank() == 1);
  }

  /** Where a slice stands between two lists or positions, NumPy puts the list's axis first. */
  private static boolean areApart(List<Argument> keys) {
    int[] listed =
        IntStream.range(0, keys.size())
            .filter(
                k ->
                    isVector(keys.get(k))
                        || (keys.get(k).value() instanceof Numbers numbers && !numbers.isMask()))
            .toArray();
    return listed[listed.length - 1] - listed[0] >= listed.length;
  }

  /** The entries under a mask of the array's shape, row by row. */
  static Value byMask(Call call, Operand array, Argument key) {
    Numbers mask = key.numbers();
    Axes axes = array.axes();
    Gather fitted =
        Broadcast.onto(axes, mask.axes(), call.workspace())
            .filter(gather -> axes.rank() == mask.axes().rank())
            .orElseThrow(() -> key.expected("a mask of the array's own shape"));
    double[] chosen = fitted.apply(mask.values(), call.workspace());
    int[] entries = IntStream.range(0, chosen.length).filter(k -> chosen[k] != 0).toArray();
    if (entries.length == 0) {
      throw fault(key.span(), "%s selects no entry. Check the condition.", key.span());
    }
    Index index =
        axes.label(0) == null
            ? Index.of(entries.length)
            : Index.of(Index.view(entries.length, k -> String.valueOf(axes.label(entries[k]))));
    return call.apply(new Rearrangement(array, new Gather(Axes.of(index), k -> entries[k])));
  }
}
