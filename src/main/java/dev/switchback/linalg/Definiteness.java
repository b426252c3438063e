package dev.switchback.linalg;

/** Whether a symmetric matrix is positive semidefinite up to rounding. */
public enum Definiteness {
  SEMIDEFINITE,
  INDEFINITE,
  /** The matrix is sparse, large and too widely coupled to factor. */
  UNDECIDED;

  /** Each diagonal entry may be short by this share of itself. */
  private static final double SLACK = 1e-9;

  private static final int DENSE_LIMIT = 2000;
  private static final double ENVELOPE_ENTRIES = 1e7;

  /** Tests the matrix by factoring it, with its diagonal raised by the rounding allowed. */
  public static Definiteness of(Matrix matrix) {
    int n = matrix.rows();
    double[] diagonal = new double[n];
    double[] others = new double[n];
    int[] first = new int[n];
    for (int i = 0; i < n; i++) {
      int row = i;
      first[i] = i;
      matrix.forEachEntry(
          i,
          (j, value) -> {
            first[row] = Math.min(first[row], j);
            diagonal[row] += j == row ? value : 0;
            others[row] += j == row ? 0 : Math.abs(value);
          });
    }
    double noise = 4 * n * Math.ulp(1.0) * Vectors.maxAbs(diagonal);
    boolean dominant = true;
    double envelope = 0;
    for (int i = 0; i < n; i++) {
      diagonal[i] += SLACK * Math.abs(diagonal[i]) + noise;
      dominant &= diagonal[i] >= others[i];
      envelope += i + 1 - first[i];
    }
    if (dominant) {
      return SEMIDEFINITE;
    }
    if (n <= DENSE_LIMIT || matrix instanceof DenseMatrix) {
      return factorDense(matrix, diagonal);
    }
    return envelope <= ENVELOPE_ENTRIES ? factorEnvelope(matrix, diagonal, first) : UNDECIDED;
  }

  private static Definiteness factorDense(Matrix matrix, double[] diagonal) {
    int n = diagonal.length;
    double[] raised = new double[Math.multiplyExact(n, n)];
    for (int i = 0; i < n; i++) {
      int start = i * n;
      matrix.forEachEntry(i, (j, value) -> raised[start + j] = value);
      raised[start + i] = diagonal[i];
    }
    return Cholesky.of(raised, n).isPresent() ? SEMIDEFINITE : INDEFINITE;
  }

  /** Cholesky's factor has no entries left of each row's first, so only the rest is kept. */
  private static Definiteness factorEnvelope(Matrix matrix, double[] diagonal, int[] first) {
    double[][] lower = new double[diagonal.length][];
    for (int i = 0; i < diagonal.length; i++) {
      int left = first[i];
      int width = i - left;
      double[] row = new double[width + 1];
      matrix.forEachEntry(i, (j, value) -> row[Math.min(j - left, width)] = value);
      for (int j = left; j < i; j++) {
        for (int k = Math.max(left, first[j]); k < j; k++) {
          row[j - left] -= row[k - left] * lower[j][k - first[j]];
        }
        row[j - left] /= lower[j][j - first[j]];
      }
      double pivot = diagonal[i] - Vectors.dot(row, row, width);
      if (!(pivot > 0)) {
        return INDEFINITE;
      }
      row[width] = Math.sqrt(pivot);
      lower[i] = row;
    }
    return SEMIDEFINITE;
  }
}
