package dev.switchback.remote.pass;

import java.io.Serializable;
import java.util.TreeMap;

/**
 * What a pass sums back.
 *
 * @param rest the tangents of the rows that were not kept
 * @param kept those of the rows that were
 * @param inflated the same, each divided by its row's chance of being kept
 * @param rows the kept rows by partition; none if the count is above the pass's limit
 * @param importances of all rows, from which the next pass's rate is chosen
 * @param losses around the pivot, unless the reduction is a sum or a mean
 * @param highestBelow the largest loss that was not kept, and is not wholly above the pivot
 * @param lowestAbove the least loss that was not kept, and is not wholly below the pivot
 * @param finite whether the point lies in the domain of every loss, and none overflowed
 */
public record PassResult(
    TangentSum rest,
    TangentSum kept,
    TangentSum inflated,
    long count,
    TreeMap<Integer, KeptRows> rows,
    Histogram importances,
    Histogram losses,
    double highestBelow,
    double lowestAbove,
    boolean finite)
    implements Serializable {

  PassResult plus(PassResult other, int mostRows) {
    rest.add(other.rest);
    kept.add(other.kept);
    inflated.add(other.inflated);
    rows.putAll(other.rows);
    if (count + other.count > mostRows) {
      rows.clear();
    }
    return new PassResult(
        rest,
        kept,
        inflated,
        count + other.count,
        rows,
        importances.plus(other.importances),
        losses.plus(other.losses),
        Math.max(highestBelow, other.highestBelow),
        Math.min(lowestAbove, other.lowestAbove),
        finite && other.finite);
  }
}
