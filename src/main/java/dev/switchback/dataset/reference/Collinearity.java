package dev.switchback.dataset.reference;

import dev.switchback.problem.Spelling;
import dev.switchback.table.IndicatorGram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleToIntFunction;

/**
 * Finds the indicators of a matrix that are zero, or are combinations of others and the intercept.
 */
final class Collinearity {
  private final LoadedDataset dataset;
  private final BitSet rows;
  private final boolean intercept;

  /** By column, the picked levels that occur in the rows. */
  private final Map<Integer, BitSet> occurring = new LinkedHashMap<>();

  private Collinearity(LoadedDataset dataset, BitSet rows, boolean intercept) {
    this.dataset = dataset;
    this.rows = rows;
    this.intercept = intercept;
  }

  static List<String> warnings(LoadedDataset dataset, BitSet rows, Picks picks, boolean intercept) {
    return new Collinearity(dataset, rows, intercept).warnings(picks);
  }

  private List<String> warnings(Picks picks) {
    List<String> zeros = new ArrayList<>();
    List<String> firstOfComplete = new ArrayList<>();
    picks
        .indicators()
        .forEach(
            (column, picked) -> {
              BitSet held = dataset.levelsIn(column, rows);
              picked.stream()
                  .filter(level -> !held.get(level))
                  .forEach(level -> zeros.add(name(column, level)));
              if (held.stream().allMatch(picked::get)) {
                held.stream()
                    .mapToObj(level -> name(column, level))
                    .min(Comparator.naturalOrder())
                    .ifPresent(firstOfComplete::add);
              }
              held.and(picked);
              occurring.put(column, held);
            });
    // The indicators of a complete column sum to 1, as the intercept does.
    List<String> spare = firstOfComplete.stream().skip(intercept ? 0 : 1).toList();
    spare = spare.isEmpty() ? dependent() : spare;
    List<String> warnings = new ArrayList<>();
    if (!spare.isEmpty()) {
      warnings.add(
          "The indicator columns are collinear%s, so many values of their variables fit equally well. Unless a penalty or a constraint settles them, add %s to \"except\"."
              .formatted(
                  intercept ? " with the intercept or each other" : "", Spelling.list(spare)));
    }
    if (!zeros.isEmpty()) {
      warnings.add(
          "No row that is used here holds %s, so this term says nothing of such a variable. Unless another part of the problem settles it, leave it out with \"except\"."
              .formatted(Spelling.list(zeros)));
    }
    return warnings;
  }

  private String name(int column, int level) {
    return Picks.indicatorName(dataset.table(), column, level);
  }

  /** The indicators that earlier ones span, as when each town lies in one region. */
  private List<String> dependent() {
    int size = 1 + occurring.values().stream().mapToInt(BitSet::cardinality).sum();
    if (occurring.size() < 2 || size > IndicatorGram.MOST_COLUMNS) {
      return List.of();
    }
    List<String> names = new ArrayList<>(List.of(MatrixExcerpt.INTERCEPT));
    occurring.forEach(
        (column, levels) -> levels.stream().forEach(level -> names.add(name(column, level))));
    BitSet spanned =
        dataset.cached(
            List.of(Collinearity.class, rows, List.copyOf(occurring.entrySet()), intercept),
            () -> gram(size).spanned());
    return spanned.stream().filter(k -> k > 0).mapToObj(names::get).toList();
  }

  /** ZᵀZ, where Z holds the intercept, or zeros, and then the indicators. */
  private IndicatorGram gram(int size) {
    int[] columns = occurring.keySet().stream().mapToInt(Integer::intValue).toArray();
    DoubleToIntFunction[] places = new DoubleToIntFunction[columns.length];
    int next = 1;
    for (int g = 0; g < columns.length; g++) {
      Map<Integer, Integer> byLevel = new HashMap<>();
      for (int level : Objects.requireNonNull(occurring.get(columns[g])).stream().toArray()) {
        byLevel.put(level, next++);
      }
      DoubleToIntFunction level = dataset.table().levelOf(columns[g]);
      places[g] = cell -> byLevel.getOrDefault(level.applyAsInt(cell), -1);
    }
    IndicatorGram gram = new IndicatorGram(size);
    int[] ones = new int[columns.length + 1];
    ones[0] = intercept ? 0 : -1;
    dataset.scan(
        rows.length(),
        (chunk, i, row) -> {
          if (rows.get(row)) {
            for (int g = 0; g < columns.length; g++) {
              ones[g + 1] = places[g].applyAsInt(chunk.get(i, columns[g]));
            }
            gram.add(ones);
          }
        });
    return gram;
  }
}
