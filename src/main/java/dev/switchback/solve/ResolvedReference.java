package dev.switchback.solve;

import org.jspecify.annotations.Nullable;

/** The reference function that is used. What does not apply is null. */
public record ResolvedReference(
    String type, double @Nullable [] scales, double @Nullable [] coefficients) {}
