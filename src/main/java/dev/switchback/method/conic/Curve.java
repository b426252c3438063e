package dev.switchback.method.conic;

import dev.switchback.function.structure.ConicLoss;

/**
 * Σ weights_k·ℓ(factors_k·x[columns_k] − offsets_k), a part of the objective that has no cones.
 * Weights are above 0, and no factor is 0.
 */
public record Curve(
    ConicLoss loss, int[] columns, double[] factors, double[] offsets, double[] weights) {}
