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
 * A minorant minimised over the domain, variable by variable. Where nothing holds a variable back,
 * its gradient is forgiven if it is rounding, and is otherwise left over for the caller to charge.
 */
final class DomainMinimum {
  /** A bound or a ridge that acts only beyond so many times the size counts as absent. */
  static final double HORIZON = 1e8;

  /** A forgiven gradient is not charged to a bound that lies beyond so many times the size. */
  static final double NEAR = 100;

  /** An ℓ1 term holds a variable back if it is so many times the gradient that is forgiven. */
  private static final double PENALISED = 1e3;

  final Minorant minorant;

  /** The length that near and far are judged by: the anchor's, and that of the value's reach. */
  final double size;

  final Leftover leftover;

  /** The size of each entry of the gradient that was put down to rounding. */
  final double[] forgiven;

  /** The minorant's weights, with those of the rows that served as bounds. */
  final double[][] rowWeights;

  /** The weight of each variable's own bounds, negative on a lower one. */
  final double[] boundWeights;

  /** The variables that no near bound or penalty holds back. */
  final BitSet open = new BitSet();

  private final DataProfile data;
  final Domain domain;
  private final Box box;
  private final double[] scales;
  private final double[] noise;
  private final double mostNoise;
  private final double[] left;
  private boolean signed = true;
  private double value;

  /** What charging the leftover gradient to bounds beyond the horizon would add. */
  private double farCharge;

  DomainMinimum(Minorant minorant, Domain domain, Box box, DataProfile data) {
    this.minorant = minorant;
    this.domain = domain;
    this.box = box;
    this.data = data;
    scales = data.scales();
    int n = scales.length;
    double overall = data.largest(minorant.magnitudes());
    double objective = data.largest(minorant.objectiveMagnitudes());
    boolean bound = minorant.objectiveWeight() > 0;
    mostNoise = bound ? Rounding.OF_OBJECTIVE * objective : Double.MAX_VALUE;
    double reach =
        Math.abs(minorant.value())
            / (bound ? objective + data.largest(minorant.cancelled()) : overall);
    size = data.length(minorant.anchor()) + (Double.isFinite(reach) ? reach : 0);
    double typical = typicalSlope();
    double slight = NEAR * Rounding.CANCELLED_OVERALL * work();
    noise = new double[n];
    for (int j = 0; j < n; j++) {
      // The slope of log x is tiny far out, but its product with x is not.
      double spread =
          Math.min(
              Rounding.CANCELLED_OVERALL * overall * scales[j],
              bound && slight > 0 ? slight / Math.abs(minorant.anchor()[j]) : Double.MAX_VALUE);
      double cancelled = Rounding.CANCELLED * minorant.magnitudes()[j] + spread;
      double ordinary =
          Math.max(
              Rounding.OF_OBJECTIVE * typical * scales[j],
              Rounding.CANCELLED * minorant.magnitudes()[j]);
      noise[j] = Math.min(Math.min(mostNoise * scales[j], cancelled), ordinary);
    }
    forgiven = new double[n];
    left = new double[n];
    boundWeights = new double[n];
    rowWeights = minorant.rowWeights();
    value = minorant.value();
    boolean forgiving = mayForgive();
    for (int j = 0; j < n; j++) {
      minimise(j, forgiving);
    }
    // Huge terms that cancel, as under a penalty of 1e11, excuse a slope that is real beside them.
    value -= bound ? data.dualLength(forgiven) * size : 0;
    leftover = new Leftover(value, left, signed, minorant.anchor());
    if (domain instanceof Simplex) {
      weighSimplexBounds();
    }
  }

  /**
   * The objective's slope where it has something to act on, or its least slope. One steep column
   * whose variable rests at 0, as under a huge penalty or a root, must not excuse all the others.
   */
  private double typicalSlope() {
    double[] slopes = minorant.objectiveMagnitudes();
    double work = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < slopes.length; j++) {
      work += slopes[j] * Math.abs(minorant.anchor()[j]);
      least = slopes[j] > 0 ? Math.min(least, slopes[j] / scales[j]) : least;
    }
    return work > 0 ? Math.max(least, NEAR * work / data.length(minorant.anchor())) : least;
  }

  /** |value| + Σ magnitude_j·|anchor_j|. */
  private double work() {
    double work = Math.abs(minorant.value());
    for (int j = 0; j < scales.length; j++) {
      work += minorant.magnitudes()[j] * Math.abs(minorant.anchor()[j]);
    }
    return work;
  }

  /** Along nearly dependent columns that nothing holds back, a tiny gradient may be real. */
  private boolean mayForgive() {
    boolean needed = false;
    for (int j = 0; j < noise.length && (domain instanceof Box); j++) {
      double move = Math.min(room(j), noise[j] / (2 * minorant.ridge()[j]));
      if (minorant.l1()[j] <= PENALISED * noise[j] && !(move * scales[j] <= NEAR * size)) {
        open.set(j);
        needed |= Math.abs(unheld(j)) <= noise[j] && minorant.magnitudes()[j] > 0;
      }
    }
    return !(needed && data.nearlyDependent(open));
  }

  /** The part of the gradient that the ℓ1 term does not take up. */
  private double unheld(int j) {
    double gradient = minorant.gradient()[j];
    return gradient - Math.max(-minorant.l1()[j], Math.min(minorant.l1()[j], gradient));
  }

  private double room(int j) {
    return Math.max(box.upper()[j] - minorant.anchor()[j], minorant.anchor()[j] - box.lower()[j]);
  }

  private void minimise(int j, boolean forgiving) {
    double c = minorant.anchor()[j];
    double gradient = minorant.gradient()[j];
    double ridge = minorant.ridge()[j];
    double l1 = minorant.l1()[j];
    double unheld = unheld(j);
    boolean rounding = Math.abs(unheld) <= noise[j];
    boolean forgive = forgiving && rounding;
    double doubt = Rounding.GRADIENT * minorant.magnitudes()[j];
    double move = Separable.bestMove(c, box.lower()[j], box.upper()[j], gradient, ridge, l1);
    double change = Separable.change(c, move, gradient, ridge, l1);
    boolean far = !(Math.abs(move) * scales[j] <= (forgive ? NEAR : HORIZON) * size);
    ImpliedBounds.Limit limit = far && !forgive ? data.impliedBounds().of(j, move > 0) : null;
    if (limit != null
        && move * (limit.value() - c - move) < 0
        && Math.abs(limit.value() - c) * scales[j] <= HORIZON * size) {
      // The minimum lies beyond the row's limit, so on the feasible side it lies at that limit.
      move = limit.value() - c;
      change =
          Separable.change(c, move, gradient, ridge, l1)
              - Rounding.ULP * Math.abs(gradient * limit.value());
      rowWeights[limit.row().constraint()][limit.row().row()] -=
          derivative(j, move) / limit.coefficient();
    } else if (far) {
      double charged =
          Double.isFinite(move) ? change - doubt * Math.abs(move) : Double.NEGATIVE_INFINITY;
      double held = Math.max(-l1, Math.min(l1, gradient));
      move = Separable.bestMove(c, box.lower()[j], box.upper()[j], held, 0, l1);
      change = Separable.change(c, move, held, 0, l1);
      (forgive ? forgiven : left)[j] = forgive ? Math.abs(unheld) : unheld;
      farCharge += forgive ? 0 : charged - change;
      // If the bound is what proves the value, it holds the leftover gradient.
      boundWeights[j] = !rounding && ridge == 0 && Double.isFinite(charged) ? -unheld : 0;
    } else if (!rounding && (move == box.lower()[j] - c || move == box.upper()[j] - c)) {
      boundWeights[j] = -derivative(j, move);
    }
    // Against a ridge, an error e in the gradient costs at most e·|move| + e²/(4·ridge).
    if (ridge > 0 && !far && doubt / ridge * scales[j] <= size) {
      value += change - doubt * (Math.abs(move) + doubt / (4 * ridge));
      return;
    }
    // The gradient is uncertain by its own rounding. If that could hide the objective, or a nearly
    // dependent direction, it is charged in full.
    boolean hides =
        doubt > 2 * mostNoise * scales[j]
            || (!forgiving && Math.abs(unheld) < doubt && l1 < doubt && ridge == 0);
    boolean boxed = room(j) * scales[j] <= HORIZON * size;
    if (hides && !boxed) {
      left[j] = Math.abs(left[j]) + forgiven[j] + doubt;
      signed = false;
    }
    value += change - doubt * (hides && boxed ? room(j) : Math.abs(move));
  }

  /** The subgradient of least size after a move. */
  private double derivative(int j, double move) {
    double smooth = minorant.gradient()[j] + 2 * minorant.ridge()[j] * move;
    double l1 = minorant.l1()[j];
    double at = minorant.anchor()[j] + move;
    return smooth + (at == 0 ? Math.max(-l1, Math.min(l1, -smooth)) : Math.copySign(l1, at));
  }

  /** The least entry of the gradient is the multiplier of the sum, and the rest belong to x ≥ 0. */
  private void weighSimplexBounds() {
    Arrays.setAll(boundWeights, j -> minorant.gradient()[j] + minorant.l1()[j]);
    double least = Arrays.stream(boundWeights).min().orElseThrow();
    Arrays.setAll(
        boundWeights,
        j ->
            minorant.totalWeight()
                - (boundWeights[j] - least <= noise[j] ? least : boundWeights[j]));
  }

  /** A lower bound over the whole domain, which may be −∞. */
  double onDomain() {
    if (leftover.flat() && domain instanceof Box) {
      return value;
    }
    double least =
        larger(signed ? value + farCharge : Double.NEGATIVE_INFINITY, leftover.on(domain));
    if (domain instanceof Box
        || Vectors.maxAbs(minorant.l1()) + Vectors.maxAbs(minorant.ridge()) > 0) {
      return least;
    }
    // An affine minorant is minimised over a simplex or a ball directly.
    double[] doubts = minorant.magnitudes().clone();
    Vectors.scale(-Rounding.GRADIENT, doubts);
    double doubt =
        Math.abs(domain.minimum(doubts)) + Math.abs(Vectors.dot(doubts, minorant.anchor()));
    return larger(
        least,
        new Leftover(minorant.value() - doubt, minorant.gradient(), true, minorant.anchor())
            .on(domain));
  }

  /** The larger number, where NaN counts as −∞. */
  static double larger(double a, double b) {
    return b > a || Double.isNaN(a) ? b : a;
  }

  /** The variables whose gradient was forgiven though it did not cancel within its own column. */
  BitSet uncancelled() {
    BitSet loose = new BitSet();
    for (int j = 0; j < forgiven.length; j++) {
      loose.set(j, forgiven[j] > Rounding.CANCELLED_ALONE * minorant.magnitudes()[j]);
    }
    return loose;
  }
}
