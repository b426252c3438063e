package dev.switchback.formula.canonical;

import java.util.List;

/** A part whose functions may need some of their arguments to be at least 0. */
interface RestrictedPart extends ConvexPart {
  /** The arguments that must be at least 0, with an entry for each of the part's. */
  List<LinearForm> nonNegative();

  /** The same functions at the chosen entries alone. */
  ConvexPart select(int[] entries);
}
