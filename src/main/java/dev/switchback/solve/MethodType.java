package dev.switchback.solve;

import java.util.Locale;

/** The methods. */
public enum MethodType {
  LEVEL,
  ADAPTIVE,
  SWITCHING,
  NORMALIZED,
  MODEL,
  STOCHASTIC,
  ONLINE;

  /** The name that users write. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
