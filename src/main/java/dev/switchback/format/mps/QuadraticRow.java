package dev.switchback.format.mps;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.mps.MpsModel.Column;
import dev.switchback.format.mps.MpsModel.Row;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A row ½·xᵀPx + ⟨a, x⟩ ≤ b as a constraint. Files also write cones so, with an indefinite P: Σ x²
 * ≤ t² and Σ x² ≤ 2·s·t, for s, t ≥ 0.
 */
final class QuadraticRow {
  private final String name;
  private final Row row;
  private final List<Column> columns;

  /** −1 for a row of type G, which is read negated, as P and the bound already are. */
  private final double sign;

  private final Map<Long, Double> matrix = new TreeMap<>();
  private final double bound;

  QuadraticRow(String name, Row row, List<Column> columns) {
    this.name = name;
    this.row = row;
    this.columns = columns;
    if (Double.isFinite(row.lower()) && Double.isFinite(row.upper())) {
      throw Refusals.invalid(
          "The quadratic row %s has two bounds or is an equation, so it is not convex. Keep one side, if the other is not needed.",
          Spelling.quote(name));
    }
    sign = Double.isFinite(row.upper()) ? 1 : -1;
    bound = sign > 0 ? row.upper() : 0 - row.lower();
    row.quadratic.forEach((key, value) -> matrix.put(key, sign * value));
  }

  void writeTo(ObjectNode constraint) {
    List<Integer> heads = heads();
    if (heads.isEmpty()) {
      convex(constraint);
    } else {
      cone(constraint, heads);
    }
  }

  /** The columns t, or s and t, if the row is a cone; otherwise none. */
  private List<Integer> heads() {
    List<Long> odd =
        matrix.keySet().stream()
            .filter(key -> MpsModel.row(key) != key.intValue() || matrix.getOrDefault(key, 0.0) < 0)
            .toList();
    List<Integer> heads = odd.stream().map(MpsModel::row).toList();
    boolean square = odd.size() == 1;
    boolean product =
        odd.size() == 2
            && heads.stream().noneMatch(j -> matrix.containsKey(MpsModel.key(j, j)))
            && matrix.getOrDefault(odd.get(0), 0.0) < 0;
    boolean cone =
        (square || product)
            && bound <= 0
            && row.entries.values().stream().allMatch(value -> value == 0)
            && heads.stream().allMatch(j -> columns.get(j).lowerBound() >= 0);
    return cone ? heads : List.of();
  }

  private void cone(ObjectNode constraint, List<Integer> heads) {
    List<Integer> order = new ArrayList<>(heads);
    matrix.keySet().stream().map(MpsModel::row).filter(j -> !heads.contains(j)).forEach(order::add);
    constraint.put("type", "cone").put("cone", heads.size() == 1 ? "secondOrder" : "rotated");
    ArrayNode over = constraint.putArray("over");
    Map<Long, Double> entries = new TreeMap<>();
    for (int k = 0; k < order.size(); k++) {
      int j = order.get(k);
      int partner = k < heads.size() ? heads.get(heads.size() - 1 - k) : j;
      over.add(columns.get(j).name);
      entries.put(
          MpsModel.key(k, k),
          Math.sqrt(Math.abs(matrix.getOrDefault(MpsModel.key(j, partner), 0.0)) / 2));
    }
    // The last entry is the constant √−b.
    MpsConverter.sparse(constraint.putObject("A"), order.size() + 1, order.size(), entries, 1);
    ArrayNode offsets = constraint.putArray("b");
    order.forEach(j -> offsets.add(0));
    offsets.add(0 - Math.sqrt(Math.abs(bound)));
  }

  private void convex(ObjectNode constraint) {
    SortedSet<Integer> used = new TreeSet<>();
    matrix.keySet().forEach(key -> used.add(MpsModel.row(key)));
    row.entries.keySet().forEach(column -> used.add(column.index));
    ObjectNode term = constraint.put("type", "convex").putArray("terms").addObject();
    ArrayNode over = term.put("type", "quadratic").putArray("over");
    ArrayNode linear = term.putArray("q");
    Map<Integer, Integer> places = new TreeMap<>();
    for (int j : used) {
      Column column = columns.get(j);
      if (matrix.getOrDefault(MpsModel.key(j, j), 0.0) < 0) {
        throw Refusals.invalid(
            "The quadratic row %s is not convex in %s. If it is a cone, give its bounding variable a lower bound of 0, and the row no linear part.",
            Spelling.quote(name), Spelling.quote(column.name));
      }
      places.put(j, places.size());
      over.add(column.name);
      linear.add(sign * row.entries.getOrDefault(column, 0.0) + 0.0);
    }
    Map<Long, Double> entries = new TreeMap<>();
    matrix.forEach(
        (key, value) ->
            entries.put(
                MpsModel.key(
                    places.getOrDefault(MpsModel.row(key), 0),
                    places.getOrDefault(key.intValue(), 0)),
                value));
    MpsConverter.sparse(term.putObject("P"), used.size(), used.size(), entries, 1);
    constraint.put("atMost", bound);
  }
}
