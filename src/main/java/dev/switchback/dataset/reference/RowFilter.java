package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.problem.Key;
import dev.switchback.problem.Spelling;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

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
                  boolean text = stored.table().levels().containsKey(column);
                  if (wanted.put(
                          column,
                          text ? names.level(column, value, pointer) : number(value, pointer))
                      != null) {
                    throw StoredDataset.invalid(
                        pointer,
                        "This column is named twice. A row must meet every condition, so keep one.");
                  }
                }));
    return new RowFilter(wanted);
  }

  private static double number(Object value, String pointer) {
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

  /** The rows that match. A missing cell leaves that open, and is refused. */
  BitSet rows(StoredDataset stored) {
    BitSet rows = new BitSet();
    rows.set(0, stored.table().rows());
    if (wanted.isEmpty()) {
      return rows;
    }
    int[] columns = wanted.keySet().stream().mapToInt(Integer::intValue).toArray();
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
    MissingCells.refuse(stored, Arrays.stream(columns), rows, "/where");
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
