package dev.switchback.verify;

import java.util.BitSet;

/** What an engine offers towards a bound or a conflict: multipliers, or weights on cuts. */
sealed interface Evidence permits DualEvidence, CutEvidence {
  /** Sums it on the program's own data. */
  Minorant minorant();

  /** Gives weight 0 to the rows that read any of the variables. False if there are none. */
  boolean drop(BitSet variables);
}
