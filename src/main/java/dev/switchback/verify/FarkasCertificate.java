package dev.switchback.verify;

import dev.switchback.method.RowId;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.Rounding;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Weights on the constraints alone whose sum is positive on the whole domain, so that no point is
 * feasible.
 *
 * @param beyondTolerance whether the rows conflict by more than they may be violated
 */
record FarkasCertificate(List<RowId> conflict, boolean beyondTolerance) {
  /** Evidence is pruned at most so many times. */
  private static final int PRUNINGS = 100;

  /** Evidence with no weight on the objective, from which rows can be dropped. */
  interface Source {
    DomainMinimum minimum();

    /** Drops the rows that read any of the variables. False if there are none. */
    boolean drop(BitSet variables);
  }

  /** The least value of a sum of constraints on the points that could be feasible, or −∞. */
  static double margin(DomainMinimum minimum, FeasibleReach reach) {
    double margin =
        DomainMinimum.larger(minimum.onDomain(), minimum.leftover.within(reach.radius()));
    return Double.isFinite(margin) ? margin : Double.NEGATIVE_INFINITY;
  }

  /**
   * The proof, or null if the evidence gives none. A gradient that is tiny only beside other
   * columns may come from weights that are mere rounding, and then the proof holds without those
   * rows. In a chain of rows that leads to a distant feasible point, dropping them leaves nothing.
   */
  static @Nullable FarkasCertificate of(
      DomainMinimum first,
      Source source,
      FeasibleReach reach,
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
      minimum = source.minimum();
    }
    return null;
  }

  private static @Nullable FarkasCertificate of(
      DomainMinimum minimum, FeasibleReach reach, DataProfile data, PointEvaluator evaluator) {
    double margin = margin(minimum, reach);
    double blur =
        Rounding.CANCELLED_OVERALL * data.largest(minimum.minorant.magnitudes()) * minimum.size;
    int confining = margin > minimum.onDomain() ? reach.constraint() : -1;
    List<RowId> conflict = RowId.withWeight(minimum.rowWeights, confining);
    if (!(margin > blur) || conflict.isEmpty()) {
      return null;
    }
    return new FarkasCertificate(
        conflict, margin > evaluator.allowedTotal(minimum.minorant.anchor(), minimum.rowWeights));
  }
}
