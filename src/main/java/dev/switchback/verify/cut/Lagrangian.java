package dev.switchback.verify.cut;

import dev.switchback.geometry.Separable;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.data.Rounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A weighted sum of cuts and of their parts' exact terms, less the constraints' bounds. At the
 * centre c plus d it is value + Σ_j (gradient_j·d_j + ridge_j·d_j² + l1_j·(|c_j + d_j| − |c_j|)).
 * For weights ≥ 0 it is at most W·f at every feasible point, where W weighs the objective's cuts.
 */
public final class Lagrangian {
  public final double[] gradient;

  /** The magnitudes that were summed into each entry of the gradient. */
  public final double[] magnitudes;

  /** The objective's share of them. */
  public final double[] objectiveMagnitudes;

  public final double[] l1;
  public final double[] ridge;
  private final CutOracle oracle;
  private final double[] lower;
  private final double[] upper;
  private final List<WeightedCuts.Share> shares = new ArrayList<>();

  /** The total weight of each part. */
  private final double[] weights;

  private double[] centre;
  private double value;

  public Lagrangian(CutOracle oracle) {
    this.oracle = oracle;
    lower = oracle.box().lower();
    upper = oracle.box().upper();
    weights = new double[oracle.parts().size()];
    gradient = new double[lower.length];
    magnitudes = new double[lower.length];
    objectiveMagnitudes = new double[lower.length];
    l1 = new double[lower.length];
    ridge = new double[lower.length];
    centre = gradient;
  }

  /** Begins an empty sum. */
  public void reset(double[] newCentre) {
    centre = newCentre;
    value = 0;
    shares.clear();
    for (double[] array : List.of(weights, gradient, magnitudes, objectiveMagnitudes, l1, ridge)) {
      Arrays.fill(array, 0);
    }
  }

  public void add(WeightedCuts.Share share) {
    Cut cut = share.cut();
    shares.add(share);
    weights[cut.part.index] += share.weight();
    value +=
        share.weight()
            * (cut.atCentre(centre) - (cut.part.bound + share.relaxation()) - cut.error(centre));
    cut.addTo(share.weight(), gradient, cut.part.isObjective() ? objectiveMagnitudes : magnitudes);
  }

  /** Adds the exact terms, once all cuts are in. */
  public void addExactTerms() {
    for (Part part : oracle.parts()) {
      double weight = weights[part.index];
      ExactPart exact = part.exact;
      if (exact != null && weight != 0) {
        double[] sizes = part.isObjective() ? objectiveMagnitudes : magnitudes;
        value += weight * exact.value(centre) * (1 - Rounding.EVALUATION);
        for (int j = 0; j < gradient.length; j++) {
          double pull = 2 * weight * exact.ridge()[j] * (centre[j] - exact.origin()[j]);
          gradient[j] += pull;
          l1[j] += weight * exact.l1()[j];
          ridge[j] += weight * exact.ridge()[j];
          sizes[j] += Math.abs(pull) + weight * exact.l1()[j];
        }
      }
    }
    Vectors.addScaled(1, objectiveMagnitudes, magnitudes);
  }

  public double[] centre() {
    return centre;
  }

  /** The value at the centre, less the allowances for rounding. */
  public double value() {
    return value;
  }

  /** W. */
  public double objectiveWeight() {
    return weights[0];
  }

  /** The cuts and weights that were summed. */
  public WeightedCuts cuts() {
    return new WeightedCuts(centre, List.copyOf(shares));
  }

  /** Whether a move ends at neither a bound nor a kink. */
  public boolean isFree(int j, double move) {
    return move != lower[j] - centre[j]
        && move != upper[j] - centre[j]
        && (l1[j] == 0 || move != -centre[j]);
  }

  /** The d_j in the box that minimises {@link #change}. It may be infinite. */
  public double bestMove(int j, double linear, double quadratic, double kink) {
    return Separable.bestMove(centre[j], lower[j], upper[j], linear, quadratic, kink);
  }

  /** linear·d + quadratic·d² + l1_j·(|c_j + d| − |c_j|). */
  public double change(int j, double linear, double quadratic, double move) {
    return Separable.change(centre[j], move, linear, quadratic, l1[j]);
  }

  /** The weights by constraint and row; negative on a lower bound. */
  public double[][] rowWeights() {
    double[][] rows = oracle.program().zeroMultipliers();
    for (WeightedCuts.Share share : shares) {
      Cut cut = share.cut();
      if (cut.part.constraint != Part.NONE) {
        rows[cut.part.constraint][cut.side == null ? 0 : cut.side.row()] +=
            (cut.side == null ? 1 : cut.side.sign()) * share.weight();
      } else if (objectiveWeight() == 0 && oracle.keepsFinite(cut.part) != Part.NONE) {
        // A conflict with a constraint's logarithm is a conflict with that constraint.
        rows[oracle.keepsFinite(cut.part)][0] += share.weight();
      }
    }
    return rows;
  }

  /** The signed weight of a simplex's total. */
  public double totalWeight() {
    double total = 0;
    for (WeightedCuts.Share share : shares) {
      Cut cut = share.cut();
      if (cut.side != null
          && cut.part.constraint == Part.NONE
          && !oracle.arguments().contains(cut.part)) {
        total += cut.side.sign() * share.weight();
      }
    }
    return total;
  }

  /** The magnitudes that cancelled within the cuts' terms. */
  public double[] cancelled() {
    double[] sizes = new double[gradient.length];
    shares.forEach(share -> Vectors.addScaled(share.weight(), share.cut().cancelled, sizes));
    return sizes;
  }
}
