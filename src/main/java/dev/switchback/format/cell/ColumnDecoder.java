package dev.switchback.format.cell;

import dev.switchback.format.DateOrder;
import dev.switchback.table.ClockChange;
import dev.switchback.table.DataTable.Kind;
import dev.switchback.table.Dates;
import org.jspecify.annotations.Nullable;

/** Turns one column's cells into the numbers that are stored. A cell that holds none gives NaN. */
public sealed interface ColumnDecoder {
  double read(String cell);

  default Kind kind() {
    return this instanceof Numbers ? Kind.NUMBER : this instanceof Days ? Kind.DATE : Kind.TEXT;
  }

  /**
   * Measurements, all in one unit and with one decimal mark.
   *
   * @param asked whether the user named the column, so that a workbook's times are numbers too
   */
  record Numbers(MissingValues missing, boolean decimalComma, String unit, boolean asked)
      implements ColumnDecoder {
    /** Whether a plain number stands for itself, so that no String need be made of it. */
    public boolean takesPlain() {
      return !missing.hasNumbers() && unit.isEmpty();
    }

    @Override
    public double read(String cell) {
      if (missing.test(cell)) {
        return Double.NaN;
      }
      Numeral numeral = Numeral.parse(Numeral.withoutFlag(cell));
      if (numeral == null) {
        return missing.filter(Numeral.infinity(cell));
      }
      double value = numeral.unit().equals(unit) ? numeral.value(decimalComma) : Double.NaN;
      return Double.isFinite(value) ? missing.filter(value) : Double.NaN;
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
   *
   * @param local whether a time keeps its own clock, and is not converted to UTC
   * @param change null for instants, which no clock change repeats
   */
  record Days(
      MissingValues missing,
      DateOrder order,
      boolean local,
      Levels<Double> levels,
      @Nullable ClockChange change)
      implements ColumnDecoder {
    /** NaN unless the cell is a date. */
    public static double parse(String cell, DateOrder order, boolean local) {
      DateSpelling date = DateSpelling.parse(cell);
      date = date == null ? DateSpelling.parseCompact(cell) : date;
      return date == null ? Double.NaN : date.days(order, local);
    }

    @Override
    public double read(String cell) {
      return note(missing.test(cell) ? Double.NaN : parse(cell, order, local), cell);
    }

    /** Takes a date that the file stores as one. */
    public double read(double days) {
      return note(days, null);
    }

    private double note(double days, @Nullable String cell) {
      if (!Double.isNaN(days)) {
        levels.position(days, () -> cell == null ? Dates.format(days) : cell);
        if (change != null) {
          change.add(days);
        }
      }
      return days;
    }
  }
}
