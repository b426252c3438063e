package dev.switchback.format.cell;

import dev.switchback.format.DateOrder;
import dev.switchback.table.Dates;

/** Turns one column's cells into the numbers that are stored. A cell that holds none gives NaN. */
public sealed interface ColumnDecoder {
  double read(String cell);

  /** Measurements, all in one unit and with one decimal mark. */
  record Numbers(MissingValues missing, boolean decimalComma, String unit)
      implements ColumnDecoder {
    /** Whether a plain number stands for itself, so that no String need be made of it. */
    public boolean takesPlain() {
      return missing.usual() && unit.isEmpty();
    }

    @Override
    public double read(String cell) {
      Numeral numeral = missing.test(cell) ? null : Numeral.parse(Numeral.withoutFlag(cell));
      double value =
          numeral == null || !numeral.unit().equals(unit)
              ? Double.NaN
              : numeral.value(decimalComma);
      return Double.isFinite(value) ? value : Double.NaN;
    }
  }

  /** Categories, each read as its position among the distinct values. */
  record Categories(MissingValues missing, Levels<String> levels) implements ColumnDecoder {
    @Override
    public double read(String cell) {
      return missing.test(cell) ? Double.NaN : levels.position(cell, () -> cell);
    }
  }

  /**
   * Dates, read as days since 1970. Their spellings are kept, so that they can be categories too.
   */
  record Days(MissingValues missing, DateOrder order, Levels<Double> levels)
      implements ColumnDecoder {
    @Override
    public double read(String cell) {
      DateSpelling date = missing.test(cell) ? null : DateSpelling.parse(cell);
      date = date == null && !missing.test(cell) ? DateSpelling.parseCompact(cell) : date;
      double days = date == null ? Double.NaN : date.days(order);
      if (!Double.isNaN(days)) {
        levels.position(days, () -> cell);
      }
      return days;
    }

    /** Takes a date that the file stores as one. */
    public double read(double days) {
      if (!Double.isNaN(days)) {
        levels.position(days, () -> Dates.format(days));
      }
      return days;
    }
  }
}
