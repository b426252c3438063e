package dev.switchback.verify.running;

import dev.switchback.geometry.Reference;
import dev.switchback.method.RowId;
import org.jspecify.annotations.Nullable;

/**
 * What a switching method's theorem assumes and promises.
 *
 * @param thetaSquared the bound on V(x*,x⁰) that the stopping rule uses
 * @param assumed whether that bound rests on the user's word
 * @param proved a bound that follows from the problem, or +∞
 * @param provedBy the constraint that its proof rests on, if any
 * @param threshold the violation that the theorem allows
 * @param objectiveGap what it promises of f − f*
 */
public record Premises(
    Reference reference,
    double[] start,
    double thetaSquared,
    boolean assumed,
    double proved,
    @Nullable RowId provedBy,
    double threshold,
    double objectiveGap) {}
