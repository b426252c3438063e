package dev.switchback.method.conic;

/**
 * A primal and dual point of the unscaled conic program.
 *
 * @param objectiveWeight 1, or 0 where z is a proof of infeasibility
 */
public record ConicPoint(double[] x, double[] z, double objectiveWeight) {}
