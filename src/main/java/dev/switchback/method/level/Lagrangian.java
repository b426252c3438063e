package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A weighted sum of cuts and of their parts' exact terms, less the constraints' limits. At the
 * centre c plus d it is value + Σ_j (slope_j·d_j + ridge_j·d_j² + l1_j·(|c_j + d_j| − |c_j|)). For
 * any weights ≥ 0 it is at most W·f at every feasible point, where W weighs the objective's cuts.
 */
final class Lagrangian {

  /** A cut with its weight. */
  record Share(Cut cut, double weight) {}

  final Model model;
  final List<Share> shares = new ArrayList<>();

  /** The total weight of each part. */
  final double[] weights;

  final double[] slope;

  /** The magnitudes that were summed into each entry of the slope. */
  final double[] mass;

  private final double[] objectiveMass;
  final double[] l1;
  final double[] ridge;
  double[] centre;
  double value;

  Lagrangian(Model model) {
    this.model = model;
    weights = new double[model.parts.size()];
    slope = new double[model.dimension];
    mass = new double[model.dimension];
    objectiveMass = new double[model.dimension];
    l1 = new double[model.dimension];
    ridge = new double[model.dimension];
    centre = slope;
  }

  void reset(double[] newCentre) {
    centre = newCentre;
    value = 0;
    shares.clear();
    for (double[] array : List.of(weights, slope, mass, objectiveMass, l1, ridge)) {
      Arrays.fill(array, 0);
    }
  }

  void add(Cut cut, double weight) {
    shares.add(new Share(cut, weight));
    weights[cut.part.index] += weight;
    double limit = cut.part.isObjective() ? 0 : cut.part.limit;
    value += weight * (cut.atCentre(centre) - limit - cut.error(centre));
    cut.addTo(weight, slope, cut.part.isObjective() ? objectiveMass : mass);
  }

  /** Adds the exact terms, once all cuts are in. */
  void addExactTerms() {
    for (Part part : model.parts) {
      double weight = weights[part.index];
      ExactPart exact = part.exact;
      if (exact != null && weight != 0) {
        double[] magnitudes = part.isObjective() ? objectiveMass : mass;
        value += weight * exact.value(centre) * (1 - 4 * Cut.ROUNDING);
        for (int j = 0; j < slope.length; j++) {
          double pull = 2 * weight * exact.ridge()[j] * (centre[j] - exact.origin()[j]);
          slope[j] += pull;
          l1[j] += weight * exact.l1()[j];
          ridge[j] += weight * exact.ridge()[j];
          magnitudes[j] += Math.abs(pull) + weight * exact.l1()[j];
        }
      }
    }
    Vectors.addScaled(1, objectiveMass, mass);
  }

  /** W. */
  double objectiveWeight() {
    return weights[0];
  }

  /** W times the level. */
  double levelTerm() {
    return weights[0] == 0 ? 0 : weights[0] * model.objective().limit;
  }

  /** The largest of the slope's magnitudes, in the columns' scales. */
  double overallMass(double[] scales) {
    return largest(mass, scales);
  }

  /** The same for the objective's share of them. */
  double objectiveMass(double[] scales) {
    return largest(objectiveMass, scales);
  }

  private static double largest(double[] magnitudes, double[] scales) {
    double largest = 0;
    for (int j = 0; j < scales.length; j++) {
      largest = Math.max(largest, magnitudes[j] / scales[j]);
    }
    return largest;
  }

  /** The longest move that the box allows a variable. */
  double room(int j) {
    return Math.max(model.upper[j] - centre[j], centre[j] - model.lower[j]);
  }

  /** Whether a move ends at neither a bound nor a kink. */
  boolean isFree(int j, double move) {
    return move != model.lower[j] - centre[j]
        && move != model.upper[j] - centre[j]
        && (l1[j] == 0 || move != -centre[j]);
  }

  /** The d_j in the box that minimises {@link #change}. It may be infinite. */
  double bestMove(int j, double linear, double quadratic, double kink) {
    double move = -centre[j];
    // Without curvature the quotients are infinite or NaN, and the comparisons still choose well.
    double right = -(linear + kink) / (2 * quadratic);
    double left = -(linear - kink) / (2 * quadratic);
    if (right > move) {
      move = right;
    } else if (left < move) {
      move = left;
    }
    double least = model.lower[j] - centre[j];
    double most = model.upper[j] - centre[j];
    return move < least ? least : move > most ? most : move;
  }

  /** linear·d + quadratic·d² + l1_j·(|c_j + d| − |c_j|). */
  double change(int j, double linear, double quadratic, double move) {
    double kink = l1[j] == 0 ? 0 : l1[j] * (Math.abs(centre[j] + move) - Math.abs(centre[j]));
    return (linear + quadratic * move) * move + kink;
  }

  /** The weights over W, by constraint and row; negative on a lower bound. */
  double[][] multipliers() {
    double[][] multipliers = model.program.zeroMultipliers();
    for (Share share : shares) {
      Cut.Side side = share.cut.side;
      if (share.cut.part.constraint != Part.NONE) {
        multipliers[share.cut.part.constraint][side == null ? 0 : side.row()] +=
            (side == null ? 1 : side.sign()) * share.weight / objectiveWeight();
      }
    }
    return multipliers;
  }

  /** The magnitudes that cancelled within the cuts' terms, over W. */
  double[] inner() {
    double[] sizes = new double[slope.length];
    shares.forEach(
        share -> Vectors.addScaled(share.weight / objectiveWeight(), share.cut.inner, sizes));
    return sizes;
  }

  /** What a unit of each part's excess in a {@link Trial} is worth in the objective. */
  double[] prices() {
    double[] prices = new double[weights.length];
    for (Share share : shares) {
      Cut.Side side = share.cut.side;
      prices[share.cut.part.index] +=
          (side == null ? 1 : side.length()) * share.weight / objectiveWeight();
    }
    return prices;
  }
}
