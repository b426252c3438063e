package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.problem.Key;
import dev.switchback.problem.Spelling;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds a table's columns by what users call them. */
final class ColumnNames {
  private static final int MOST_SUGGESTED = 1000;

  private final Table table;
  private final Map<String, Integer> exact = new HashMap<>();

  /** By name in lower case; −1 where two columns share it. */
  private final Map<String, Integer> folded = new HashMap<>();

  ColumnNames(Table table) {
    this.table = table;
    for (int j = 0; table.header() != null && j < table.columns(); j++) {
      exact.put(table.name(j), j);
      folded.merge(table.name(j).toLowerCase(Locale.ROOT), j, (one, other) -> -1);
    }
    if (table.labelColumn() >= 0) {
      folded.put(table.name(table.labelColumn()), table.labelColumn());
    }
  }

  /** The column of this name, in another letter case if that is not ambiguous; otherwise −1. */
  int indexOf(String given) {
    String name = Table.tidy(given);
    if (table.header() == null && name.matches("c\\d{1,9}")) {
      int index = Integer.parseInt(name.substring(1));
      return index < table.columns() && table.name(index).equals(name) ? index : -1;
    }
    return exact.getOrDefault(name, folded.getOrDefault(name.toLowerCase(Locale.ROOT), -1));
  }

  int find(Key key, String pointer) {
    if (key instanceof Key.Name given) {
      int index = indexOf(given.name());
      if (index < 0) {
        List<String> known =
            IntStream.range(0, Math.min(table.columns(), MOST_SUGGESTED))
                .mapToObj(table::name)
                .toList();
        throw StoredDataset.invalid(
            pointer,
            "The dataset has no column %s. %s"
                .formatted(Spelling.quote(given.name()), Spelling.suggest(given.name(), known)));
      }
      return index;
    }
    int index = ((Key.Index) key).index();
    if (index < 0 || index >= table.columns()) {
      throw StoredDataset.invalid(
          pointer,
          "The dataset has no column %s. Give an index from 0 to %s, or a name."
              .formatted(index, table.columns() - 1));
    }
    return index;
  }

  /** A text column's values, as its cells number them. */
  List<String> levels(int column, String pointer) {
    List<String> levels = table.levels().getOrDefault(column, List.of());
    if (levels.isEmpty() && table.dates().containsKey(column)) {
      throw StoredDataset.invalid(
          pointer,
          "The column %s holds dates, which give no indicators if they are many or stay on Spark. Leave it out with \"except\", or list the others in \"columns\"."
              .formatted(Spelling.quote(table.name(column))));
    } else if (levels.isEmpty()) {
      throw StoredDataset.invalid(
          pointer,
          "The text column %s has no values, or more distinct ones than switchback.datasets.max-levels allows. Leave it out with \"except\", or list the others in \"columns\"."
              .formatted(Spelling.quote(table.name(column))));
    }
    return levels;
  }

  /** The position of a value among a text column's levels. */
  int level(int column, Object value, String pointer) {
    List<String> levels = levels(column, pointer);
    String text =
        value instanceof Double number
            ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
            : Table.tidy(value.toString());
    int level = levels.indexOf(text);
    if (level < 0) {
      throw StoredDataset.invalid(
          pointer,
          "The column %s never holds %s. %s"
              .formatted(
                  Spelling.quote(table.name(column)),
                  Spelling.quote(text),
                  Spelling.suggest(text, levels)));
    }
    return level;
  }
}
