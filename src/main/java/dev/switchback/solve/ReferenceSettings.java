package dev.switchback.solve;

import org.jspecify.annotations.Nullable;

/**
 * The reference function as the user gave it.
 *
 * @param scales for the Euclidean one, a positive number for each variable
 * @param coefficients for the polynomial, at least 0 and not all 0
 */
public record ReferenceSettings(
    Type type, double @Nullable [] scales, double @Nullable [] coefficients) {

  public static final ReferenceSettings AUTO = new ReferenceSettings(Type.AUTO, null, null);

  /** The reference functions. */
  public enum Type {
    AUTO,
    EUCLIDEAN,
    ENTROPY,
    POLYNOMIAL
  }
}
