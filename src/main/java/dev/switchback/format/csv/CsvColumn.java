package dev.switchback.format.csv;

import dev.switchback.format.cell.DecimalMark;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.Numeral;
import dev.switchback.problem.Spelling;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** Turns one column's cells into numbers. A cell that holds none gives NaN. */
sealed interface CsvColumn {
  double read(CsvRow row, int j);

  /** Measurements, all in one unit and with one decimal mark. */
  record Numbers(MissingValues missing, boolean decimalComma, String unit) implements CsvColumn {
    @Override
    public double read(CsvRow row, int j) {
      DecimalMark mark = missing.usual() && unit.isEmpty() ? row.mark(j) : null;
      double value = mark == null ? read(row.text(j)) : row.value(j, mark, decimalComma);
      return Double.isFinite(value) ? value : Double.NaN;
    }

    double read(String cell) {
      Numeral numeral = missing.test(cell) ? null : Numeral.parse(cell);
      return numeral == null || !numeral.unit().equals(unit)
          ? Double.NaN
          : numeral.value(decimalComma);
    }
  }

  /** Categories, each read as its position among the distinct values. */
  final class Levels implements CsvColumn {
    /** What a level takes in memory beside its characters. */
    private static final int OVERHEAD = 40;

    private final MissingValues missing;
    private final int most;
    private final AtomicLong spareChars;
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private boolean tooMany;

    /** All the columns of a file draw on the same spare characters. */
    Levels(MissingValues missing, int most, AtomicLong spareChars) {
      this.missing = missing;
      this.most = most;
      this.spareChars = spareChars;
    }

    @Override
    public double read(CsvRow row, int j) {
      String cell = row.text(j);
      if (missing.test(cell)) {
        return Double.NaN;
      }
      if (!tooMany && !positions.containsKey(cell)) {
        positions.put(cell, positions.size());
        tooMany = spareChars.addAndGet(-OVERHEAD - cell.length()) < 0 || positions.size() > most;
        if (tooMany) {
          positions.keySet().forEach(level -> spareChars.addAndGet(OVERHEAD + level.length()));
          positions.clear();
        }
      }
      return positions.getOrDefault(cell, 0);
    }

    List<String> levels() {
      return List.copyOf(positions.keySet());
    }

    /** What the user should know before the column becomes indicator columns. */
    Optional<String> doubt() {
      if (tooMany) {
        return Optional.of(
            "has too many distinct values to be used in a problem (switchback.datasets.max-levels).");
      }
      Map<String, String> byLook = new HashMap<>();
      for (String level : positions.keySet()) {
        String look = Normalizer.normalize(level, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        String twin =
            byLook.put(look.endsWith(".") ? look.substring(0, look.length() - 1) : look, level);
        if (twin != null) {
          return Optional.of(
              "holds both %s and %s, which count as different values."
                  .formatted(Spelling.quote(twin), Spelling.quote(level)));
        }
      }
      return Optional.empty();
    }
  }
}
