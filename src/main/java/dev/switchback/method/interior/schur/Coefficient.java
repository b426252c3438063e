package dev.switchback.method.interior.schur;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One symmetric coefficient matrix, A = Σ_p h_p·(e_i·e_jᵀ + e_j·e_iᵀ) over entries with i ≥ j. */
final class Coefficient {
  /** Rank one is used on at least so many rows. Fewer are quicker entry by entry. */
  private static final int LEAST_SUPPORT = 3;

  /** An entry of ±vvᵀ may be off by this share of itself. */
  private static final double ROUNDING = 32 * Math.ulp(1.0);

  final int[] rows;
  final int[] columns;
  final double[] halves;

  /** The v of A = sign·vvᵀ, if there is one. */
  final double @Nullable [] vector;

  final double sign;
  private final int n;

  /** A few indices, of which each entry has one; and for each entry, the position of its own. */
  private final int[] cover;

  private final int[] covering;

  /** Reads a row that holds a triangle. */
  Coefficient(int n, SparseMatrix triangles, int row) {
    this.n = n;
    int first = triangles.start(row);
    int count = triangles.start(row + 1) - first;
    rows = new int[count];
    columns = new int[count];
    halves = new double[count];
    int[] degrees = new int[n];
    for (int p = 0, j = 0; p < count; p++) {
      int place = triangles.column(first + p);
      while (j + 1 < n && Symmetric.place(n, j + 1, j + 1) <= place) {
        j++;
      }
      rows[p] = j + place - Symmetric.place(n, j, j);
      columns[p] = j;
      halves[p] = triangles.value(first + p) / (rows[p] == j ? 2 : Symmetric.ROOT_2);
      degrees[rows[p]]++;
      degrees[j]++;
    }
    covering = new int[count];
    Arrays.setAll(covering, p -> degrees[rows[p]] > degrees[columns[p]] ? rows[p] : columns[p]);
    Arrays.fill(degrees, 0);
    Arrays.stream(covering).forEach(index -> degrees[index] = 1);
    cover = IntStream.range(0, n).filter(index -> degrees[index] > 0).toArray();
    IntStream.range(0, cover.length).forEach(k -> degrees[cover[k]] = k);
    Arrays.setAll(covering, p -> degrees[covering[p]]);
    sign = count == 0 ? 1 : Math.signum(halves[0]);
    vector = cover.length >= LEAST_SUPPORT ? rankOne() : null;
  }

  int size() {
    return halves.length;
  }

  /** A's first column gives v, and all other entries must agree. */
  private double @Nullable [] rankOne() {
    if (size() != (long) cover.length * (cover.length + 1) / 2 || rows[0] != columns[0]) {
      return null;
    }
    double[] v = new double[n];
    double pivot = Math.sqrt(2 * Math.abs(halves[0]));
    int support = 0;
    for (; support < size() && columns[support] == columns[0]; support++) {
      v[rows[support]] = support == 0 ? pivot : sign * halves[support] / pivot;
    }
    for (int p = 0; p < size(); p++) {
      double entry = rows[p] == columns[p] ? 2 * halves[p] : halves[p];
      if (!(Math.abs(entry - sign * v[rows[p]] * v[columns[p]]) <= ROUNDING * Math.abs(entry))) {
        return null;
      }
    }
    return support == cover.length ? v : null;
  }

  /** The time of {@link #congruence}. */
  double congruenceSeconds() {
    return Machine.BLAS_CALL + Machine.SPARSE_ENTRY * n * n + Math.min(byCover(), inFull());
  }

  private double byCover() {
    return Machine.DENSE_ENTRY * size() * n + 2 * Machine.FLOP * n * n * cover.length;
  }

  private double inFull() {
    return Machine.BLAS_CALL + 3 * Machine.FLOP * n * n * n;
  }

  /**
   * Writes the lower triangle of FAFᵀ. With the cover's columns of F in U, that is UTᵀ + TUᵀ, so a
   * matrix such as BᵀE + EB, for an E of one entry, costs what its rank does.
   */
  void congruence(double[] f, double[] out, double[] work) {
    if (inFull() < byCover()) {
      Arrays.fill(out, 0);
      for (int p = 0; p < halves.length; p++) {
        out[columns[p] * n + rows[p]] = rows[p] == columns[p] ? 2 * halves[p] : halves[p];
      }
      Lapack.congruence(n, f, out, work);
      return;
    }
    int rank = Math.max(1, cover.length);
    double[] chosen = new double[rank * n];
    double[] sums = new double[rank * n];
    for (int k = 0; k < cover.length; k++) {
      System.arraycopy(f, cover[k] * n, chosen, k * n, n);
    }
    for (int p = 0; p < halves.length; p++) {
      int source = (rows[p] + columns[p] - cover[covering[p]]) * n;
      int target = covering[p] * n;
      for (int i = 0; i < n; i++) {
        sums[target + i] += halves[p] * f[source + i];
      }
    }
    Lapack.symmetricProduct(n, rank, chosen, sums, out);
  }

  /** ⟨A,B⟩, from B's lower triangle. */
  double dot(double[] b) {
    double sum = 0;
    for (int p = 0; p < halves.length; p++) {
      sum += halves[p] * b[columns[p] * n + rows[p]];
    }
    return 2 * sum;
  }

  /** yᵀAy, for the y that starts at a position. */
  double quadratic(double[] y, int at) {
    double sum = 0;
    for (int p = 0; p < halves.length; p++) {
      sum += halves[p] * y[at + rows[p]] * y[at + columns[p]];
    }
    return 2 * sum;
  }

  /** ⟨B, GAG⟩ entry by entry, for a symmetric G with both triangles. */
  double pair(Coefficient b, double[] g) {
    double sum = 0;
    for (int p = 0; p < halves.length; p++) {
      int i = rows[p] * n;
      int j = columns[p] * n;
      double inner = 0;
      for (int q = 0; q < b.halves.length; q++) {
        int k = b.rows[q];
        int l = b.columns[q];
        inner += b.halves[q] * (g[i + k] * g[j + l] + g[i + l] * g[j + k]);
      }
      sum += halves[p] * inner;
    }
    return 2 * sum;
  }
}
