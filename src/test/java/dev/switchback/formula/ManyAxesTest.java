package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Subscripts, reductions and broadcasting at one to six axes, against loops over all coordinates.
 */
class ManyAxesTest {
  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  /** An expression, with its shape and its entry at any coordinates. */
  private record Known(String text, int[] shape, ToDoubleFunction<int[]> entry) {}

  @ParameterizedTest
  @MethodSource("seeds")
  void eachOperationMatchesLoops(int seed) {
    Random random = new Random(31L * seed + 5);
    int[] shape = random.ints(1 + seed % 6, 2, seed % 6 > 3 ? 3 : 5).toArray();
    shape[random.nextInt(shape.length)] = 3;
    // The entry at (1, 0, 2) is 2 + 0·4 + 1·16, so that every place has a value of its own.
    Known x = new Known("x", shape, at -> Arrays.stream(at).reduce(0, (sum, i) -> 4 * sum + i));
    List<Known> all =
        List.of(
            subscripted(x, random),
            reduced(x, random),
            broadcast(x, random),
            shifted(x, random),
            stacked(x));
    StringBuilder model = new StringBuilder();
    model.append(
        IntStream.range(0, shape.length)
            .mapToObj(k -> labels(k, IntStream.range(0, shape[k]).boxed().toList()))
            .collect(Collectors.joining(", ", "variable x[", "]\nx == data\n")));
    for (int e = 0; e < all.size(); e++) {
      String axes = all.get(e).shape.length == 0 ? "" : Arrays.toString(all.get(e).shape);
      model.append(
          "output o%1$d = %2$s\nvariable y%1$d%3$s\ny%1$d >= o%1$d\n"
              .formatted(e, all.get(e).text, axes));
    }
    model.append("minimize sum(y0) + sum(y1) + sum(y2) + sum(y3) + sum(y4)");
    ObjectNode request = FormulaRequests.request(model.toString(), "{}");
    request.putPOJO("data", Map.of("data", nested(x, new int[0])));
    JsonNode values = FormulaRequests.optimum(request).get("values");
    for (int e = 0; e < all.size(); e++) {
      double[] expected =
          coordinates(all.get(e).shape).stream().mapToDouble(all.get(e).entry).toArray();
      for (String name : List.of("o" + e, "y" + e)) {
        assertThat(FormulaRequests.numbers(values.get(name)))
            .as("%s as %s", all.get(e).text, name)
            .containsExactly(expected, within(1e-2));
      }
    }
  }

  private static String labels(int axis, List<Integer> positions) {
    return positions.stream().map(i -> "\"%c%d\"".formatted('a' + axis, i)).toList().toString();
  }

  /** A position, a label, a slice, a list of labels or a mask on each axis. */
  private static Known subscripted(Known x, Random random) {
    List<String> keys = new ArrayList<>();
    List<List<Integer>> chosen = new ArrayList<>();
    List<Integer> kept = new ArrayList<>();
    for (int k = 0; k < x.shape.length; k++) {
      int n = x.shape[k];
      int i = random.nextInt(n);
      int kind = random.nextInt(6);
      keys.add(
          List.of(
                  "" + (i - n),
                  "\"%c%d\"".formatted('a' + k, i),
                  i + ":",
                  "::-1",
                  labels(k, List.of(n - 1, 0)),
                  "arange(%d) != %d".formatted(n, i))
              .get(kind));
      chosen.add(
          switch (kind) {
            case 0, 1 -> List.of(i);
            case 2 -> IntStream.range(i, n).boxed().toList();
            case 3 -> IntStream.range(0, n).mapToObj(j -> n - 1 - j).toList();
            case 4 -> List.of(n - 1, 0);
            default -> IntStream.range(0, n).filter(j -> j != i).boxed().toList();
          });
      if (kind > 1) {
        kept.add(k);
      }
    }
    return new Known(
        "x" + keys,
        kept.stream().mapToInt(k -> chosen.get(k).size()).toArray(),
        at ->
            x.entry.applyAsDouble(
                IntStream.range(0, x.shape.length)
                    .map(k -> chosen.get(k).get(kept.contains(k) ? at[kept.indexOf(k)] : 0))
                    .toArray()));
  }

  private static List<Integer> someAxes(Known x, Random random, int count) {
    List<Integer> axes = new ArrayList<>(IntStream.range(0, x.shape.length).boxed().toList());
    Collections.shuffle(axes, random);
    return axes.subList(0, count);
  }

  private static Known reduced(Known x, Random random) {
    List<Integer> gone = someAxes(x, random, 1 + random.nextInt(x.shape.length));
    int[] left = IntStream.range(0, x.shape.length).filter(k -> !gone.contains(k)).toArray();
    boolean sum = random.nextBoolean();
    return new Known(
        "%s(x, axis=%s)".formatted(sum ? "sum" : "max", gone),
        Arrays.stream(left).map(k -> x.shape[k]).toArray(),
        at ->
            coordinates(x.shape).stream()
                .filter(
                    full -> IntStream.range(0, left.length).allMatch(j -> full[left[j]] == at[j]))
                .mapToDouble(x.entry)
                .reduce(sum ? Double::sum : Math::max)
                .orElseThrow());
  }

  /** A vector with shuffled labels finds its axis. */
  private static Known broadcast(Known x, Random random) {
    int axis = random.nextInt(x.shape.length);
    List<Integer> order = new ArrayList<>(IntStream.range(0, x.shape[axis]).boxed().toList());
    Collections.shuffle(order, random);
    return new Known(
        "(ones(%s) * %s + 1) * x".formatted(labels(axis, order), order),
        x.shape,
        at -> (at[axis] + 1) * x.entry.applyAsDouble(at));
  }

  private static Known shifted(Known x, Random random) {
    int axis = random.nextInt(x.shape.length);
    return new Known(
        "cumsum(shift(x, axis=%1$d, fill=7), axis=%1$d)".formatted(axis),
        x.shape,
        at ->
            7
                + IntStream.range(0, at[axis])
                    .mapToDouble(i -> x.entry.applyAsDouble(with(at, axis, i)))
                    .sum());
  }

  private static Known stacked(Known x) {
    int rank = x.shape.length;
    int axis = Math.min(1, rank - 1);
    int[] shape = IntStream.range(0, rank).map(k -> x.shape[rank - 1 - k]).toArray();
    return new Known(
        "hstack(x.T, -x.T)",
        with(shape, axis, 2 * shape[axis]),
        at -> {
          int[] own = with(at, axis, at[axis] % shape[axis]);
          return (at[axis] < shape[axis] ? 1 : -1)
              * x.entry.applyAsDouble(
                  IntStream.range(0, rank).map(k -> own[rank - 1 - k]).toArray());
        });
  }

  private static int[] with(int[] at, int axis, int value) {
    int[] changed = Arrays.copyOf(at, Math.max(at.length, axis + 1));
    changed[axis] = value;
    return changed;
  }

  private static List<int[]> coordinates(int[] shape) {
    List<int[]> all = List.of(new int[0]);
    for (int length : shape) {
      all =
          all.stream()
              .flatMap(at -> IntStream.range(0, length).mapToObj(i -> with(at, at.length, i)))
              .toList();
    }
    return all;
  }

  private static Object nested(Known x, int[] at) {
    return at.length == x.shape.length
        ? x.entry.applyAsDouble(at)
        : IntStream.range(0, x.shape[at.length])
            .mapToObj(i -> nested(x, with(at, at.length, i)))
            .toList();
  }
}
