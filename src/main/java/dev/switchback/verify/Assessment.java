package dev.switchback.verify;

import dev.switchback.method.Status;
import org.jspecify.annotations.Nullable;

/**
 * What the evidence so far proves of one point.
 *
 * @param status what could be claimed if the run ended here, or null
 * @param shortfall what more work could still improve. A run should go on until that is nothing,
 *     and settle for the status before then only if it can make no more progress
 * @param lowerBound the bound that the status would rest on, or else the best global one, or −∞
 * @param gapAllowed at this point
 */
public record Assessment(
    @Nullable Status status,
    Shortfall shortfall,
    Measurement point,
    double lowerBound,
    double gapAllowed) {

  /** The first thing that keeps a run from ending. */
  public enum Shortfall {
    NONE,
    /** A row is outside its tolerance, or the violations are worth more than the gap allowed. */
    VIOLATION,
    /** The objective is too far above the Lagrangian's value. */
    GAP,
    /** The gap would close, but for a dual residual along unbounded variables. */
    GRADIENT
  }

  /** Whether the run should end now. */
  public boolean conclusive() {
    return shortfall == Shortfall.NONE;
  }
}
