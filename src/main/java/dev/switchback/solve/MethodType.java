package dev.switchback.solve;

import dev.switchback.Internal;
import java.util.Locale;

/** The methods. */
public enum MethodType {
  LEVEL,
  ADAPTIVE,
  SWITCHING,
  NORMALIZED,
  MODEL,
  STOCHASTIC,
  ONLINE,
  INTERIOR,
  AUTO;

  /** Whether the user may choose its steps and the exponent. */
  @Internal
  public boolean takesSteps() {
    return this == MODEL || this == STOCHASTIC;
  }

  /** The name that users write. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
