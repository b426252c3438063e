package dev.switchback.verify;

import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Separable;
import dev.switchback.geometry.Simplex;
import dev.switchback.method.RowId;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Multipliers y with Σ y_i·(row_i(x) − bound_i) ≥ 1 on the whole domain. A feasible x would make
 * every term of that sum at most 0, so there is none.
 *
 * @param multipliers by constraint and row; negative on a lower bound
 * @param duals by constraint, the dual vectors of its cones; empty for other constraints
 * @param boundMultipliers of each variable's own bounds, signed like the rows'
 * @param totalMultiplier of a simplex's total, or 0
 * @param beyondTolerance whether the rows conflict by more than they may be violated
 */
public record FarkasCertificate(
    List<RowId> conflict,
    double[][] multipliers,
    double[][] duals,
    double[] boundMultipliers,
    double totalMultiplier,
    boolean beyondTolerance) {
  /** Evidence is pruned at most so many times. */
  private static final int PRUNINGS = 100;

  /**
   * Rows that only touch must not be parted by rounding: a conflict passes this share of their
   * tolerance.
   */
  private static final double TOUCHING = 1e-3;

  /** A bound takes part if its multiplier is this share of the magnitudes in its column. */
  private static final double TAKES_PART = 1e-7;

  /** The least value of a sum of constraints on the points that could be feasible, or −∞. */
  static double margin(DomainMinimum minimum, FeasibleRadius reach) {
    double margin =
        DomainMinimum.larger(minimum.onDomain(), minimum.residual.within(reach.radius()));
    return Double.isFinite(margin) ? margin : Double.NEGATIVE_INFINITY;
  }

  /**
   * The proof, or null if the evidence gives none. A gradient that is tiny only beside other
   * columns may come from weights that are mere rounding, and then the proof holds without those
   * rows. In a chain of rows that leads to a distant feasible point, dropping them leaves nothing.
   */
  static @Nullable FarkasCertificate of(
      DomainMinimum first,
      Evidence source,
      FeasibleRadius reach,
      DataProfile data,
      PointEvaluator evaluator) {
    DomainMinimum minimum = first;
    for (int k = 0; k < PRUNINGS && margin(minimum, reach) > 0; k++) {
      BitSet uncancelled = minimum.uncancelled();
      if (uncancelled.isEmpty()) {
        return of(minimum, reach, data, evaluator);
      }
      if (!source.drop(uncancelled)) {
        return null;
      }
      minimum =
          new DomainMinimum(source.minorant(), first.domain, Separable.bounds(first.domain), data);
    }
    return null;
  }

  private static @Nullable FarkasCertificate of(
      DomainMinimum minimum, FeasibleRadius reach, DataProfile data, PointEvaluator evaluator) {
    double margin = margin(minimum, reach);
    double largest = data.largest(minimum.minorant.magnitudes());
    // A neglected residual r may be real, and the margin then vanishes at a distance of margin/‖r‖.
    double residual =
        Rounding.CANCELLED_OVERALL * largest
            + DomainMinimum.NEAR * data.dualLength(minimum.neglected);
    double error =
        residual
            * (minimum.size
                + (largest > 0 ? evaluator.weightedBounds(minimum.rowMultipliers) / largest : 0));
    int confining = margin > minimum.onDomain() ? reach.constraint() : -1;
    List<RowId> conflict = RowId.withWeight(minimum.rowMultipliers, confining);
    if (!(margin > error) || conflict.isEmpty()) {
      return null;
    }
    double allowed = evaluator.allowedTotal(minimum.minorant.anchor(), minimum.rowMultipliers);
    if (!(margin > TOUCHING * allowed)) {
      return null;
    }
    FarkasCertificate found = normalised(conflict, minimum, margin, margin > allowed);
    if (confining >= 0) {
      found.multipliers[confining][0] += reach.multiplier(minimum.residual) / margin;
    }
    return found;
  }

  /** The minorant's multipliers over its proved margin. */
  static FarkasCertificate normalised(
      List<RowId> conflict, DomainMinimum minimum, double margin, boolean beyondTolerance) {
    Domain domain = minimum.domain;
    double[] bounds = minimum.boundMultipliers.clone();
    double total = domain instanceof Simplex ? Arrays.stream(bounds).max().orElseThrow() : 0;
    for (int j = 0; j < bounds.length; j++) {
      double own = domain instanceof Box || domain instanceof Simplex ? bounds[j] - total : 0;
      double size = minimum.minorant.magnitudes()[j] + Math.abs(total);
      bounds[j] = Math.abs(own) > TAKES_PART * size ? own / margin : 0;
    }
    return new FarkasCertificate(
        conflict,
        LowerBounds.over(minimum.rowMultipliers, margin),
        LowerBounds.over(minimum.minorant.coneDuals(), margin),
        bounds,
        total / margin,
        beyondTolerance);
  }

  /** The same proof for a program that has further constraints after these. */
  FarkasCertificate padded(double[][] zeros) {
    double[][] rows = zeros.clone();
    double[][] cones = new double[zeros.length][0];
    System.arraycopy(multipliers, 0, rows, 0, multipliers.length);
    System.arraycopy(duals, 0, cones, 0, duals.length);
    return new FarkasCertificate(
        conflict, rows, cones, boundMultipliers, totalMultiplier, beyondTolerance);
  }
}
