package dev.switchback.remote.pass;

import java.io.Serializable;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Weighted values in eight bins for each doubling of their distance from a centre, so that it is
 * finest where a guess was made. Only the bins in use are kept.
 */
public record Histogram(TreeMap<Integer, Bin> bins) implements Serializable {
  /** A double's exponent and the first three bits of its fraction name its bin. */
  private static final int SHIFT = 49;

  private static final int BINS_A_SIDE = 1 << (Long.SIZE - 1 - SHIFT);
  private static final int BISECTIONS = 60;

  /** The values in one bin. */
  public record Bin(double weight, double least, double greatest) implements Serializable {
    Bin plus(Bin other) {
      return new Bin(
          weight + other.weight, Math.min(least, other.least), Math.max(greatest, other.greatest));
    }
  }

  Histogram plus(Histogram other) {
    other.bins.forEach((key, bin) -> bins.merge(key, bin, Bin::plus));
    return this;
  }

  /**
   * About where the largest values reach this weight. It is exact if that is among equal values.
   */
  public Pivot pivot(double weight) {
    double left = weight;
    Pivot pivot = Pivot.NONE;
    for (Bin bin : bins.descendingMap().values()) {
      double share = Math.min(1, left / bin.weight);
      pivot =
          bin.least == bin.greatest || share == 1
              ? new Pivot(bin.least, share)
              : new Pivot(bin.greatest - share * (bin.greatest - bin.least), 0);
      left -= bin.weight;
      if (left <= 0) {
        break;
      }
    }
    return pivot;
  }

  /** About the c for which Σ weight·min(1, c·value) is the count, for values above 0. */
  public double rate(double count) {
    double low = Math.log(Double.MIN_NORMAL);
    double high = -low;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      if (count(Math.exp(middle)) > count) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return Math.exp(low);
  }

  /** About Σ weight·min(1, rate·value). */
  public double count(double rate) {
    return bins.values().stream()
        .mapToDouble(bin -> bin.weight * Math.min(1, rate * bin.greatest))
        .sum();
  }

  /** Takes values one by one, without allocating. */
  static final class Builder {
    private final double center;
    private final double[] @Nullable [] sums = new double[2 * BINS_A_SIDE + 1][];

    Builder(double center) {
      this.center = center;
    }

    void add(double value, double weight) {
      int distance = (int) (Double.doubleToRawLongBits(Math.abs(value - center)) >>> SHIFT) + 1;
      int key = BINS_A_SIDE + (value > center ? distance : value < center ? -distance : 0);
      double[] bin = sums[key];
      if (bin == null) {
        bin = new double[] {0, value, value};
        sums[key] = bin;
      }
      bin[0] += weight;
      bin[1] = Math.min(bin[1], value);
      bin[2] = Math.max(bin[2], value);
    }

    Histogram build() {
      TreeMap<Integer, Bin> bins = new TreeMap<>();
      for (int key = 0; key < sums.length; key++) {
        double[] bin = sums[key];
        if (bin != null && bin[0] > 0) {
          bins.put(key, new Bin(bin[0], bin[1], bin[2]));
        }
      }
      return new Histogram(bins);
    }
  }
}
