package dev.switchback.method.interior.form;

import dev.switchback.function.structure.Cone;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of one kind.
 *
 * @param cone the cone of each group of rows, or null for linear rows
 * @param equality for linear rows, whether their slacks are 0 and not merely at least 0
 */
public record Segment(int from, int to, @Nullable Cone cone, boolean equality) {}
