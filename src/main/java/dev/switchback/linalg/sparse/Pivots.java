package dev.switchback.linalg.sparse;

import java.util.concurrent.atomic.AtomicInteger;

/** The diagonal D of one factorisation, and the rule that replaces a pivot that is too small. */
final class Pivots {
  /** In the order of elimination. */
  final double[] diagonal;

  final double[] inverse;
  private final int[] order;
  private byte[] signs = {};
  private double[] floors = {};
  private double[] replacements = {};
  private final AtomicInteger replaced = new AtomicInteger();

  Pivots(int[] order) {
    this.order = order;
    diagonal = new double[order.length];
    inverse = new double[order.length];
  }

  void begin(byte[] signs, double[] floors, double[] replacements) {
    this.signs = signs;
    this.floors = floors;
    this.replacements = replacements;
    replaced.set(0);
  }

  /** Records column k's pivot or its replacement, and returns its inverse. NaN is replaced. */
  double accept(int k, double pivot) {
    int j = order[k];
    boolean kept = signs[j] * pivot >= floors[j];
    if (!kept) {
      replaced.incrementAndGet();
    }
    diagonal[k] = kept ? pivot : signs[j] * replacements[j];
    inverse[k] = 1 / diagonal[k];
    return inverse[k];
  }

  int replaced() {
    return replaced.get();
  }
}
