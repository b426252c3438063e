package dev.switchback.table;

import java.util.BitSet;

/** Finds the 0/1 columns that earlier ones span, from the counts of rows that each pair shares. */
public final class IndicatorGram {
  /** Callers leave more columns than this unchecked. */
  public static final int MOST_COLUMNS = 500;

  /** A pivot is a squared distance between 0/1 columns, so a true one is far above this share. */
  private static final double TOLERANCE = 1e-10;

  private final double[][] lower;

  public IndicatorGram(int columns) {
    lower = new double[columns][columns];
  }

  /** Adds a row, given the columns of its ones in rising order. An entry of −1 is skipped. */
  public void add(int[] ones) {
    for (int g = 0; g < ones.length; g++) {
      for (int h = 0; h <= g && ones[g] >= 0; h++) {
        if (ones[h] >= 0) {
          lower[ones[g]][ones[h]]++;
        }
      }
    }
  }

  /** The columns whose pivot vanishes in Cholesky's method. It overwrites the counts. */
  public BitSet spanned() {
    BitSet zero = new BitSet();
    for (int i = 0; i < lower.length; i++) {
      double count = lower[i][i];
      for (int j = 0; j <= i; j++) {
        double rest = lower[i][j];
        for (int k = 0; k < j; k++) {
          rest -= lower[i][k] * lower[j][k];
        }
        zero.set(i, j == i && rest <= TOLERANCE * count);
        lower[i][j] = zero.get(j) ? 0 : j == i ? Math.sqrt(rest) : rest / lower[j][j];
      }
    }
    return zero;
  }
}
