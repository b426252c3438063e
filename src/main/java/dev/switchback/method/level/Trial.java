package dev.switchback.method.level;

/**
 * An evaluated point.
 *
 * @param violation the largest one, in the user's units
 * @param excesses by part: how far beyond its limit; for linear rows, as a distance
 */
record Trial(double[] x, double objective, double violation, double[] excesses) {}
