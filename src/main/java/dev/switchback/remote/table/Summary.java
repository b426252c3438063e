package dev.switchback.remote.table;

import dev.switchback.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Statistics of one value over some rows. All but the gaps are of its finite entries.
 *
 * @param gaps how many entries are NaN or infinite
 * @param squares the sum of the squared distances from the mean
 * @param distinct sorted; null if there are more than were asked for
 */
public record Summary(
    long count,
    long gaps,
    double mean,
    double squares,
    double least,
    double greatest,
    double @Nullable [] distinct)
    implements Serializable {
  private static final Summary EMPTY =
      new Summary(0, 0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, new double[0]);

  public double sum() {
    return mean * (double) count;
  }

  private static Summary of(double[] entries, int mostDistinct) {
    double[] finite =
        Vectors.isFinite(entries)
            ? entries
            : Arrays.stream(entries).filter(Double::isFinite).toArray();
    double mean = Vectors.sum(finite) / Math.max(1, finite.length);
    double squares = 0;
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (double entry : finite) {
      squares += (entry - mean) * (entry - mean);
      least = Math.min(least, entry);
      greatest = Math.max(greatest, entry);
    }
    return new Summary(
        finite.length,
        entries.length - finite.length,
        mean,
        squares,
        least,
        greatest,
        distinct(Arrays.stream(finite), mostDistinct));
  }

  private static double @Nullable [] distinct(DoubleStream entries, int most) {
    double[] found =
        entries.map(entry -> entry + 0.0).distinct().limit(most + 1L).sorted().toArray();
    return found.length > most ? null : found;
  }

  /** Chan, Golub and LeVeque's update, which does not cancel. */
  private Summary plus(Summary other, int mostDistinct) {
    long total = count + other.count;
    double share = total == 0 ? 0 : (double) other.count / (double) total;
    double step = other.mean - mean;
    return new Summary(
        total,
        gaps + other.gaps,
        mean + share * step,
        squares + other.squares + step * step * share * (double) count,
        Math.min(least, other.least),
        Math.max(greatest, other.greatest),
        distinct == null || other.distinct == null
            ? null
            : distinct(
                DoubleStream.concat(Arrays.stream(distinct), Arrays.stream(other.distinct)),
                mostDistinct));
  }

  /** Summarises each of the values over the rows that pass the filter. */
  public record Query(RowValue filter, List<RowValue> values, int mostDistinct)
      implements Fold<Batch, Summary[]> {
    @Override
    public Summary[] over(Iterator<Batch> batches, int partition) {
      Summary[] sums = new Summary[values.size()];
      Arrays.fill(sums, EMPTY);
      while (batches.hasNext()) {
        Batch batch = batches.next();
        int[] rows = batch.select(filter);
        Arrays.setAll(
            sums,
            k ->
                sums[k].plus(
                    of(Vectors.pick(batch.values(values.get(k)), rows), mostDistinct),
                    mostDistinct));
      }
      return sums;
    }

    @Override
    public Summary[] merge(Summary[] one, Summary[] other) {
      Arrays.setAll(one, k -> one[k].plus(other[k], mostDistinct));
      return one;
    }
  }
}
