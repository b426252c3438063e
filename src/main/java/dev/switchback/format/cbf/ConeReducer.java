package dev.switchback.format.cbf;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Rewrites each cone of CBF as linear rows and the cones that a problem may have. */
final class ConeReducer {
  /** What an entry or a row takes here and in the JSON. */
  private static final long ENTRY_BYTES = 100;

  private static final long GROUP_BYTES = 4000;
  private static final long CLAIM_BYTES = 1 << 22;

  private final Map<String, RowGroup> groups = new LinkedHashMap<>();
  private final LongConsumer memory;
  private long unclaimed;
  private int variables;

  ConeReducer(int variables, LongConsumer memory) {
    this.variables = variables;
    this.memory = memory;
  }

  /** The file's variables, and those added since. */
  int variables() {
    return variables;
  }

  List<ObjectNode> constraints() {
    return groups.values().stream().map(group -> group.finish(variables)).toList();
  }

  /** Requires the vector r to lie in the cone. */
  void add(CbfCone cone, List<AffineRow> r) {
    switch (cone.kind()) {
      case FREE -> {}
      case NONNEGATIVE -> r.forEach(this::nonNegative);
      case NONPOSITIVE -> r.forEach(row -> linear("L-", "atMost", row));
      case ZERO -> r.forEach(row -> linear("L=", "equals", row));
      case QUADRATIC -> secondOrder(r.get(0), rest(r, 1));
      case ROTATED -> {
        if (r.size() == 2) {
          r.forEach(this::nonNegative);
        } else {
          cone("QR " + r.size(), "rotated", r, 0);
        }
      }
      case EXPONENTIAL -> cone("EXP", "exponential", cone.dual() ? fromDual(r) : r, 0);
      case POWER, HALF_POWER -> power(cone, cone.weights(), r);
      case ABSOLUTE_MEAN, MEAN ->
          power(cone, Vectors.filled(r.size() - 1, 1.0 / (r.size() - 1)), r);
      case TRIANGLE -> cone("SVECPSD " + r.size(), "semidefinite", square(r), 0);
      case ONE_NORM -> {
        List<AffineRow> sizes = rest(r, 1).stream().map(row -> bound(auxiliary(), row)).toList();
        nonNegative(r.get(0).minus(AffineRow.sum(sizes)));
      }
      case INFINITY_NORM -> {
        nonNegative(r.get(0));
        rest(r, 1).forEach(row -> bound(r.get(0), row));
      }
    }
  }

  /** The whole matrix, from a lower triangle by columns whose other entries are times √2. */
  private static List<AffineRow> square(List<AffineRow> triangle) {
    int n = Symmetric.triangleOrder(triangle.size());
    return IntStream.range(0, n * n)
        .mapToObj(
            k ->
                triangle
                    .get(Symmetric.place(n, k / n, k % n))
                    .times(k / n == k % n ? 1 : 1 / Symmetric.ROOT_2))
        .toList();
  }

  /** The dual exponential cone is e·r₀ ≥ −r₂·exp(r₁/r₂), with r₂ ≤ 0. */
  private static List<AffineRow> fromDual(List<AffineRow> r) {
    return List.of(r.get(0).times(Math.E), r.get(2).times(-1), r.get(1).times(-1));
  }

  /** Π p_i^α_i ≥ ‖tail‖₂, where the dual has p_i/α_i. A half cone bounds one side of the tail. */
  private void power(CbfCone cone, double[] weights, List<AffineRow> r) {
    List<AffineRow> bases =
        IntStream.range(0, weights.length)
            .mapToObj(i -> r.get(i).times(cone.dual() ? 1 / weights[i] : 1))
            .toList();
    List<AffineRow> tail = rest(r, weights.length);
    if (tail.isEmpty()) {
      bases.forEach(this::nonNegative);
      return;
    }
    boolean half = cone.kind() == CbfCone.Kind.HALF_POWER || cone.kind() == CbfCone.Kind.MEAN;
    AffineRow size = (tail.size() > 1 || (half && !cone.dual())) ? auxiliary() : tail.get(0);
    if (half) {
      nonNegative(cone.dual() ? size.times(-1) : size.minus(tail.get(0)));
    } else if (tail.size() > 1) {
      secondOrder(size, tail);
    }
    if (bases.size() == 1) {
      bound(bases.get(0), size);
    }
    // Each step takes one more base into the weighted geometric mean of those before it.
    AffineRow mean = bases.get(0);
    double weight = weights[0];
    for (int i = 1; i < bases.size(); i++) {
      AffineRow next = i == bases.size() - 1 ? size : auxiliary();
      double alpha = weight / (weight + weights[i]);
      cone("POW " + alpha, "power", List.of(mean, bases.get(i), next), alpha);
      mean = next;
      weight += weights[i];
    }
  }

  /** Requires |row| ≤ limit, and returns the limit. */
  private AffineRow bound(AffineRow limit, AffineRow row) {
    nonNegative(limit.minus(row));
    nonNegative(limit.minus(row.times(-1)));
    return limit;
  }

  private void secondOrder(AffineRow head, List<AffineRow> tail) {
    if (tail.isEmpty()) {
      nonNegative(head);
    } else {
      List<AffineRow> r = Stream.concat(Stream.of(head), tail.stream()).toList();
      cone("Q " + r.size(), "secondOrder", r, 0);
    }
  }

  private void nonNegative(AffineRow row) {
    linear("L+", "atLeast", row);
  }

  private void linear(String name, String bound, AffineRow row) {
    put(groups.computeIfAbsent(name, key -> new RowGroup(header(name, "linear"), bound)), row);
  }

  private void cone(String name, String kind, List<AffineRow> r, double alpha) {
    RowGroup group =
        groups.computeIfAbsent(
            name,
            key -> {
              ObjectNode header = header(name, "cone").put("cone", kind).put("size", r.size());
              return new RowGroup(alpha > 0 ? header.put("alpha", alpha) : header, "b");
            });
    r.forEach(row -> put(group, row));
  }

  private ObjectNode header(String name, String type) {
    unclaimed += GROUP_BYTES;
    return JsonNodeFactory.instance.objectNode().put("name", name).put("type", type);
  }

  private void put(RowGroup group, AffineRow row) {
    unclaimed += ENTRY_BYTES * (row.columns().length + 1);
    if (unclaimed > CLAIM_BYTES) {
      memory.accept(unclaimed);
      unclaimed = 0;
    }
    group.add(row);
  }

  private AffineRow auxiliary() {
    return AffineRow.variable(variables++);
  }

  private static List<AffineRow> rest(List<AffineRow> r, int from) {
    return r.subList(from, r.size());
  }
}
