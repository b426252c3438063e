package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.problem.Key;
import dev.switchback.problem.Spelling;
import dev.switchback.table.Dates;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A reference's {@code where}.
 *
 * @param wanted by column, the stored number that a row must hold
 */
record RowFilter(Map<Integer, Double> wanted) {

  static RowFilter of(
      StoredDataset stored, ColumnNames names, Map<String, Object> where, FaultList faults) {
    Map<Integer, Double> wanted = new HashMap<>();
    where.forEach(
        (name, value) ->
            faults.attempt(
                () -> {
                  String pointer = "/where/" + name.replace("~", "~0").replace("/", "~1");
                  // A JSON object's names are strings, so an index is written as one.
                  boolean index = names.indexOf(name) < 0 && name.matches("\\d{1,9}");
                  int column =
                      names.find(
                          index ? new Key.Index(Integer.parseInt(name)) : new Key.Name(name),
                          pointer);
                  if (wanted.put(column, cell(stored.table(), names, column, value, pointer))
                      != null) {
                    throw StoredDataset.invalid(
                        pointer,
                        "This column is named twice. A row must meet every condition, so keep one.");
                  }
                }));
    return new RowFilter(wanted);
  }

  /** The number that is stored for the value. A date may be spelt as in the file, or as in ISO. */
  private static double cell(
      Table table, ColumnNames names, int column, Object value, String pointer) {
    List<Double> dates = table.dates().get(column);
    if (dates == null) {
      return table.levels().containsKey(column)
          ? names.level(column, value, pointer)
          : number(value, pointer);
    }
    OptionalDouble date = Dates.parse(value.toString().strip());
    if (date.isEmpty() && dates.isEmpty()) {
      throw StoredDataset.invalid(
          pointer, "The column holds dates. Give one such as \"2020-01-31\".");
    }
    return date.orElseGet(() -> dates.get(names.level(column, value, pointer)));
  }

  /** Workbooks and Parquet files store true and false as 1 and 0. */
  private static double number(Object value, String pointer) {
    int truth = List.of("false", "true").indexOf(value.toString().toLowerCase(Locale.ROOT));
    if (truth >= 0) {
      return truth;
    }
    try {
      return value instanceof Double number
          ? number
          : new BigDecimal(value.toString().strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw StoredDataset.invalid(
          pointer,
          "The value is %s, and the column holds numbers. Give a number."
              .formatted(Spelling.quote(value.toString())));
    }
  }

  IntStream columns() {
    return wanted.keySet().stream().mapToInt(Integer::intValue);
  }

  /** The rows that match, and those that a missing cell leaves undecided. */
  BitSet rows(StoredDataset stored) {
    BitSet rows = new BitSet();
    rows.set(0, stored.table().rows());

    int[] columns = columns().toArray();
    double[] values = wanted.values().stream().mapToDouble(Double::doubleValue).toArray();
    stored.scan(
        stored.table().rows(),
        (chunk, i, row) -> {
          for (int k = 0; k < columns.length; k++) {
            double cell = chunk.get(i, columns[k]);
            if (cell != values[k] && !Double.isNaN(cell)) {
              rows.clear(row);
            }
          }
        });
    if (rows.isEmpty()) {
      throw StoredDataset.invalid(
          "/where",
          "No row holds these values. GET /api/v1/datasets/"
              + stored.id()
              + " shows how the columns were read.");
    }
    return rows;
  }
}
