package dev.switchback.remote.driver;

import dev.switchback.format.DateOrder;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.TypedColumns.Stored;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How one column of a registered table is read. The store keeps this as JSON, so the names are
 * fixed.
 *
 * @param stored what the files hold
 * @param local whether a time keeps its own clock, and is not converted to UTC
 * @param zone where stored instants were kept
 * @param countsTime whether stored numbers count periods or units of time
 * @param periodMonths the months in each such period, or 0 for days, if they are dates
 */
public record CellRule(
    Stored stored,
    boolean decimalComma,
    String unit,
    DateOrder order,
    boolean local,
    @Nullable String zone,
    boolean countsTime,
    @Nullable Integer periodMonths)
    implements Serializable {

  /** Numbers without a unit, and dates with the year first. */
  public static CellRule plain(Stored stored, boolean decimalComma) {
    return new CellRule(stored, decimalComma, "", DateOrder.YMD, false, null, false, null);
  }

  /** What an upload's decoder does to text. */
  public static CellRule of(ColumnDecoder decoder) {
    if (decoder instanceof ColumnDecoder.Numbers numbers) {
      return new CellRule(
          Stored.TEXT,
          numbers.decimalComma(),
          numbers.unit(),
          DateOrder.YMD,
          false,
          null,
          false,
          null);
    } else if (decoder instanceof ColumnDecoder.Days days) {
      return new CellRule(Stored.TEXT, false, "", days.order(), days.local(), null, false, null);
    }
    return plain(Stored.TEXT, false);
  }

  /** The same for instants that are all midnight in their zone. */
  public CellRule asLocalDays() {
    return new CellRule(stored, decimalComma, unit, order, true, zone, countsTime, periodMonths);
  }

  /** What the stored values stand for. */
  public Stored meant() {
    return periodMonths != null || (stored == Stored.INSTANT && local) ? Stored.DATE : stored;
  }
}
