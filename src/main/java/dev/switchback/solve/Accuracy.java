package dev.switchback.solve;

import org.jspecify.annotations.Nullable;

/** The accuracy as the user gave it; null stands for a field left out. ε is positive. */
public record Accuracy(
    @Nullable Double epsilon,
    double delta,
    @Nullable Double relativeGap,
    @Nullable Double feasibilityTolerance) {

  public static final Accuracy DEFAULT = new Accuracy(null, 0, null, null);
}
