package dev.switchback.verify;

import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Separable;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.ImpliedBounds;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The dual function: a {@link Minorant} minimised over the domain, variable by variable. Where no
 * bound or penalty confines x_j, the part r_j of the gradient that its ℓ1 term does not absorb must
 * be 0. It counts as 0 within the {@link DualTolerance}, and otherwise stays in the {@link
 * DualResidual}.
 */
final class DomainMinimum {
  /** A bound or a ridge that acts only beyond so many times the size counts as absent. */
  static final double HORIZON = 1e8;

  /** The same for an r_j within its tolerance. */
  static final double NEAR = 100;

  /** An ℓ1 term confines its variable if it is so many times the tolerance. */
  private static final double PENALISED = 1e3;

  final Minorant minorant;
  final Domain domain;
  final double size;
  final DualResidual residual;

  /** |r_j| where it counted as 0. */
  final double[] neglected;

  /** The minorant's multipliers, with those of the rows that served as bounds. */
  final double[][] rowMultipliers;

  /** The multiplier of each variable's own bounds, negative on a lower one. */
  final double[] boundMultipliers;

  /** The variables that no near bound or penalty confines. */
  final BitSet free = new BitSet();

  private final DataProfile data;
  private final Box box;
  private final double[] scales;
  private final DualTolerance tolerance;
  private final double[] remaining;
  private boolean signed = true;
  private double value;

  /** What minimising the residual over bounds beyond the horizon would add to the value. */
  private double atFarBounds;

  DomainMinimum(Minorant minorant, Domain domain, Box box, DataProfile data) {
    this.minorant = minorant;
    this.domain = domain;
    this.box = box;
    this.data = data;
    scales = data.scales();
    tolerance = new DualTolerance(minorant, data);
    size = tolerance.size;
    neglected = new double[scales.length];
    remaining = new double[scales.length];
    boundMultipliers = new double[scales.length];
    rowMultipliers = minorant.rowMultipliers();
    value = minorant.value();
    boolean tolerant = !nearlyDependent();
    for (int j = 0; j < scales.length; j++) {
      minimise(j, tolerant);
    }
    // A neglected r may be real, so the bound loses ‖r‖·size.
    value -= minorant.objectiveWeight() > 0 ? data.dualLength(neglected) * size : 0;
    residual = new DualResidual(value, remaining, signed, minorant.anchor());
    if (domain instanceof Simplex) {
      findSimplexMultipliers();
    }
  }

  /** Along nearly dependent free columns a tiny r is real, and no tolerance applies. */
  private boolean nearlyDependent() {
    BitSet cancelled = new BitSet();
    boolean inexact = false;
    for (int j = 0; j < scales.length && (domain instanceof Box); j++) {
      double move = Math.min(room(box, j), tolerance.of(j) / (2 * minorant.ridge()[j]));
      if (minorant.l1()[j] <= PENALISED * tolerance.of(j) && !(move * scales[j] <= NEAR * size)) {
        free.set(j);
        if (Math.abs(unabsorbed(j)) <= tolerance.of(j) && minorant.magnitudes()[j] > 0) {
          cancelled.set(j);
          inexact |= tolerance.exceedsRounding(j, unabsorbed(j));
        }
      }
    }
    return !cancelled.isEmpty()
        && (data.dependence().inTerms(free, minorant.lagrangian())
            || (inexact && data.dependence().inActiveRows(cancelled, minorant.lagrangian())));
  }

  /** r_j: the distance of the gradient's entry from [−l1_j, l1_j]. */
  private double unabsorbed(int j) {
    double gradient = minorant.gradient()[j];
    return gradient - Math.max(-minorant.l1()[j], Math.min(minorant.l1()[j], gradient));
  }

  private double room(Box within, int j) {
    return Math.max(
        within.upper()[j] - minorant.anchor()[j], minorant.anchor()[j] - within.lower()[j]);
  }

  /** Adds min over d of g·d + ridge·d² + l1·(|c + d| − |c|), less error·|d| for g's rounding. */
  private void minimise(int j, boolean tolerant) {
    double c = minorant.anchor()[j];
    double gradient = minorant.gradient()[j];
    double ridge = minorant.ridge()[j];
    double l1 = minorant.l1()[j];
    double r = unabsorbed(j);
    boolean small = Math.abs(r) <= tolerance.of(j);
    boolean neglect = tolerant && small;
    double error = Rounding.GRADIENT * minorant.magnitudes()[j];
    double move = Separable.bestMove(c, box.lower()[j], box.upper()[j], gradient, ridge, l1);
    double change = Separable.change(c, move, gradient, ridge, l1);
    boolean far = !(Math.abs(move) * scales[j] <= (neglect ? NEAR : HORIZON) * size);
    ImpliedBounds.Limit limit = far && !neglect ? data.impliedBounds().of(j, move > 0) : null;
    if (limit != null
        && move * (limit.value() - c - move) < 0
        && Math.abs(limit.value() - c) * scales[j] <= HORIZON * size) {
      // The minimum lies beyond the row's limit, so on the feasible side it lies at that limit.
      move = limit.value() - c;
      change =
          Separable.change(c, move, gradient, ridge, l1)
              - Rounding.ULP * Math.abs(gradient * limit.value());
      rowMultipliers[limit.row().constraint()][limit.row().row()] -=
          derivative(j, move) / limit.coefficient();
      far = false;
    } else if (far) {
      double atBound =
          Double.isFinite(move) ? change - error * Math.abs(move) : Double.NEGATIVE_INFINITY;
      double absorbed = Math.max(-l1, Math.min(l1, gradient));
      move = Separable.bestMove(c, box.lower()[j], box.upper()[j], absorbed, 0, l1);
      change = Separable.change(c, move, absorbed, 0, l1);
      (neglect ? neglected : remaining)[j] = neglect ? Math.abs(r) : r;
      atFarBounds += neglect ? 0 : atBound - change;
      boundMultipliers[j] = !small && ridge == 0 && Double.isFinite(atBound) ? -r : 0;
    } else if (!small && (move == box.lower()[j] - c || move == box.upper()[j] - c)) {
      boundMultipliers[j] = -derivative(j, move);
    }
    // Against a ridge, an error e in the gradient costs at most e·|move| + e²/(4·ridge).
    if (ridge > 0 && !far && error / ridge * scales[j] <= size) {
      value += change - error * (Math.abs(move) + error / (4 * ridge));
      return;
    }
    boolean signIsCertain = !far && ridge == 0 && Math.abs(r) > error;
    boolean hides =
        tolerance.hidesSlope(j, error)
            || (!tolerant && Math.abs(r) < error && l1 < error && ridge == 0);
    value += change - error * Math.abs(move);
    if (hides && !signIsCertain) {
      chargeUnknownSign(j, error);
    }
  }

  /**
   * An error that could hide a real slope is a residual of unknown sign, which loses |r|·distance.
   */
  private void chargeUnknownSign(int j, double error) {
    if (room(box, j) * scales[j] <= HORIZON * size) {
      value -= error * room(box, j);
      return;
    }
    double r = Math.abs(remaining[j]) + neglected[j] + error;
    double distance =
        minorant.objectiveWeight() > 0 ? distanceByRows(j, r) : Double.POSITIVE_INFINITY;
    if (distance * scales[j] <= HORIZON * size) {
      value -= r * distance;
      remaining[j] = 0;
      neglected[j] = 0;
    } else {
      remaining[j] = r;
      signed = false;
    }
  }

  /**
   * How far the rows let x_j move. A row a·x_j ≤ b alone will do if its multiplier has |y·a| ≥ |r|,
   * since y − r/a then cancels r of either sign, at a cost of |r|·|b/a − c_j|.
   */
  private double distanceByRows(int j, double r) {
    for (boolean rising : new boolean[] {true, false}) {
      ImpliedBounds.Limit limit = data.impliedBounds().of(j, rising);
      if (limit != null
          && (rising ? 1 : -1)
                  * limit.coefficient()
                  * rowMultipliers[limit.row().constraint()][limit.row().row()]
              >= r) {
        return Math.abs(limit.value() - minorant.anchor()[j]);
      }
    }
    return room(data.feasibleBox(), j);
  }

  /** The subgradient of least size after a move. */
  private double derivative(int j, double move) {
    double smooth = minorant.gradient()[j] + 2 * minorant.ridge()[j] * move;
    double l1 = minorant.l1()[j];
    double at = minorant.anchor()[j] + move;
    return smooth + (at == 0 ? Math.max(-l1, Math.min(l1, -smooth)) : Math.copySign(l1, at));
  }

  /** The least entry of the gradient is the multiplier of the sum, and the rest belong to x ≥ 0. */
  private void findSimplexMultipliers() {
    double[] slopes = new double[scales.length];
    Arrays.setAll(slopes, j -> minorant.gradient()[j] + minorant.l1()[j]);
    double least = Arrays.stream(slopes).min().orElseThrow();
    Arrays.setAll(
        boundMultipliers,
        j ->
            minorant.totalMultiplier()
                - (slopes[j] - least <= tolerance.of(j) ? least : slopes[j]));
  }

  /** A lower bound over the whole domain, which may be −∞. */
  double onDomain() {
    if (residual.isZero() && domain instanceof Box) {
      return value;
    }
    double least =
        larger(signed ? value + atFarBounds : Double.NEGATIVE_INFINITY, residual.on(domain));
    if (domain instanceof Box
        || Vectors.maxAbs(minorant.l1()) + Vectors.maxAbs(minorant.ridge()) > 0) {
      return least;
    }
    // An affine minorant is minimised over a simplex or a ball directly.
    double[] errors = minorant.magnitudes().clone();
    Vectors.scale(-Rounding.GRADIENT, errors);
    double error =
        Math.abs(domain.minimum(errors)) + Math.abs(Vectors.dot(errors, minorant.anchor()));
    return larger(
        least,
        new DualResidual(minorant.value() - error, minorant.gradient(), true, minorant.anchor())
            .on(domain));
  }

  /** The larger number, where NaN counts as −∞. */
  static double larger(double a, double b) {
    return b > a || Double.isNaN(a) ? b : a;
  }

  /** The variables whose r_j is small only beside other columns, and not beside its own S_j. */
  BitSet uncancelled() {
    BitSet loose = new BitSet();
    for (int j = 0; j < neglected.length; j++) {
      loose.set(j, neglected[j] > Rounding.CANCELLED_ALONE * minorant.magnitudes()[j]);
    }
    return loose;
  }
}
