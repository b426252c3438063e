package dev.switchback.method;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a method stands.
 *
 * @param x the answer so far, a copy
 * @param objective f(x) or an upper estimate of it; NaN if unknown
 * @param violation the largest violation at x or an upper estimate of it; NaN if unknown
 * @param conflict for an infeasible problem, the rows that cannot hold together
 */
public record Standing(
    double[] x,
    double objective,
    double violation,
    @Nullable Bound bound,
    List<RowId> conflict,
    long productiveSteps,
    List<String> warnings) {}
