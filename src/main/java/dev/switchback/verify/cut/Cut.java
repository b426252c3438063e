package dev.switchback.verify.cut;

import dev.switchback.linalg.Vectors;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * value + ⟨gradient, x − anchor⟩, which lies below a part's function everywhere. It keeps its
 * anchor, so that a centre which moves far away and returns costs no precision.
 */
public final class Cut {
  private static final double[] NOTHING = {};

  public final Part part;

  /** Never written after the cut is made. */
  public final double[] gradient;

  /** For a side of a linear row. */
  public final @Nullable Side side;

  /** The sizes of the terms' subgradients that were summed into the gradient, up to their signs. */
  final double[] magnitudes;

  /** The same within the terms, where rows cancel. Empty if nothing does. */
  final double[] cancelled;

  private final double[] anchor;
  private final double value;
  private double @Nullable [] centre;
  private double atCentre;
  private double error;

  /** The sign is 1 for an upper bound and −1 for a lower one. */
  public record Side(int row, int sign) {}

  Cut(
      Part part,
      double[] gradient,
      double[] magnitudes,
      double[] cancelled,
      double[] anchor,
      double value) {
    this(part, gradient, magnitudes, cancelled, anchor, value, null);
  }

  private Cut(
      Part part,
      double[] gradient,
      double[] magnitudes,
      double[] cancelled,
      double[] anchor,
      double value,
      @Nullable Side side) {
    this.part = part;
    this.gradient = gradient;
    this.magnitudes = magnitudes;
    this.cancelled = cancelled;
    this.anchor = anchor;
    this.value = value;
    this.side = side;
  }

  /** A cut that is given exactly, by its value at the origin. */
  static Cut exact(
      Part part, double[] gradient, double[] origin, double value, @Nullable Side side) {
    return new Cut(part, gradient, gradient, NOTHING, origin, value, side);
  }

  /**
   * The weighted mean of some evaluated cuts of one part, anchored at a centre. It keeps all their
   * allowances for rounding: those up to that centre in its value, and the rest in its magnitudes.
   */
  public static Cut mean(List<WeightedCuts.Share> shares, double[] centre) {
    Part part = shares.get(0).cut().part;
    double total = shares.stream().mapToDouble(WeightedCuts.Share::weight).sum();
    double[] gradient = new double[centre.length];
    double[] magnitudes = new double[centre.length];
    double[] cancelled = new double[centre.length];
    double value = 0;
    for (WeightedCuts.Share share : shares) {
      Cut cut = share.cut();
      if (cut.part != part || cut.side != null || !(share.weight() > 0)) {
        throw new IllegalArgumentException(
            "A mean takes evaluated cuts of one part, with weights above 0.");
      }
      double weight = share.weight() / total;
      value += weight * (cut.atCentre(centre) - cut.error(centre));
      cut.addTo(weight, gradient, magnitudes);
      Vectors.addScaled(weight, cut.cancelled, cancelled);
    }
    return new Cut(part, gradient, magnitudes, cancelled, centre, value);
  }

  /** Where it was made. */
  public double[] anchor() {
    return anchor;
  }

  /** The value at a centre, which is never changed in place. Remembers the last one. */
  public double atCentre(double[] point) {
    if (point != centre) {
      double change = 0;
      double size = 0;
      for (int j = 0; j < gradient.length; j++) {
        change += gradient[j] * (point[j] - anchor[j]);
        size += Math.abs(magnitudes[j] * (point[j] - anchor[j]));
      }
      for (int j = 0; j < cancelled.length; j++) {
        size += cancelled[j] * Math.abs(point[j] - anchor[j]);
      }
      centre = point;
      atCentre = value + change;
      // A given row is exact, but a computed subgradient has rounding of its own.
      error = (side == null ? Rounding.EVALUATION : Rounding.ULP) * (Math.abs(value) + size);
    }
    return atCentre;
  }

  /** The allowance for rounding in {@link #atCentre}. */
  public double error(double[] point) {
    atCentre(point);
    return error;
  }

  /** Adds the weighted gradient and its magnitudes to running sums. */
  void addTo(double weight, double[] gradientSum, double[] magnitudeSum) {
    for (int j = 0; j < gradient.length; j++) {
      gradientSum[j] += weight * gradient[j];
      magnitudeSum[j] += weight * Math.abs(magnitudes[j]);
    }
  }

  /** This cut plus the tangent of its part's exact terms at x, which lies below the whole part. */
  public Cut withTangent(double[] x) {
    ExactPart exact = part.exact;
    if (exact == null) {
      return this;
    }
    double[] total = new double[gradient.length];
    Arrays.setAll(total, j -> gradient[j] + exact.derivative(j, x[j]));
    Cut moved = new Cut(part, gradient, magnitudes, cancelled, anchor, 0);
    double sum = value + exact.value(x) + moved.atCentre(x) - moved.error(x);
    return new Cut(part.withoutExactTerms(), total, total, cancelled, x, sum);
  }
}
