package dev.switchback.method.reduction;

import dev.switchback.verify.duality.Multipliers;
import org.jspecify.annotations.Nullable;

/** The rows and columns that a {@link WorkingSetRun} keeps. Every rule for them is a heuristic. */
public interface WorkingSets extends AutoCloseable {
  /** How far the choice of the first sets has come. */
  enum Choice {
    OPEN,
    MADE,
    FAILED
  }

  /** Does a bounded amount of work on the first sets. */
  Choice choose();

  /** The best guess at the answer, inside the domain. */
  double[] point();

  /** The program on the present sets, or null if that is too large to pay or to fit. */
  @Nullable Chain reduce();

  /** Takes more after a reduced program had no minimum. False if that is futile. */
  boolean widen(boolean unbounded);

  /**
   * Prices the fixed columns at an answer, both mapped back to the whole program.
   *
   * @return the multipliers to offer, or null if a fixed variable should move
   */
  @Nullable Multipliers price(double[] point, Multipliers multipliers);

  /** Takes in what the reduced program's answer violates. False if nothing does, or too much. */
  boolean grow(double[] reducedPoint);

  /** Prepares a more cautious choice, and says whether there is one. */
  default boolean restart() {
    return false;
  }

  @Override
  default void close() {}
}
