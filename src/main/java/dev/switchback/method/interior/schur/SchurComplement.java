package dev.switchback.method.interior.schur;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.conic.Allowance;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * M_kl = ⟨A_k, G·A_l·G⟩ for G = FᵀF, by whichever formula is cheapest for each matrix (Fujisawa,
 * Kojima and Nakata, 1997):
 *
 * <ul>
 *   <li>for A = ±vvᵀ, by products of F with the vectors alone;
 *   <li>for a sparse A, entry by entry;
 *   <li>otherwise by forming GAG once, for all the sparser matrices;
 *   <li>or, where most are dense, as the Gram matrix of all the FAFᵀ.
 * </ul>
 */
final class SchurComplement {
  /** A Gram matrix stays semidefinite under rounding, which is worth so many times the work. */
  private static final double GRAM_WORTH = 2;

  /** The most numbers in all the FAFᵀ together. */
  private static final double MOST_GRAM_ENTRIES = 2e7;

  /** Receives each M_kl once, for one order of k and l. */
  interface Sink {
    void add(int k, int l, double value);
  }

  private final int n;
  private final Allowance allowance;
  private final Coefficient[] matrices;
  private final int[] rankOne;

  /** The others, the densest first, and whether each is paired entry by entry. */
  private final int[] general;

  private final boolean[] sparse;
  private final boolean gram;
  private final double seconds;

  /** Each row holds the triangle of one matrix. */
  SchurComplement(int n, SparseMatrix triangles, Allowance allowance) {
    this.n = n;
    this.allowance = allowance;
    matrices = new Coefficient[triangles.rows()];
    Arrays.setAll(matrices, k -> new Coefficient(n, triangles, k));
    rankOne = IntStream.range(0, matrices.length).filter(k -> matrices[k].vector != null).toArray();
    general =
        IntStream.range(0, matrices.length)
            .filter(k -> matrices[k].vector == null)
            .boxed()
            .sorted(Comparator.comparingInt(k -> -matrices[k].size()))
            .mapToInt(Integer::intValue)
            .toArray();
    sparse = new boolean[general.length];
    double entries = (double) Symmetric.triangleSize(n) * general.length;
    double asGram = entries * (Machine.FLOP * general.length + Machine.SPARSE_ENTRY);
    double inTurn = 0;
    double later = 0;
    for (int a = general.length - 1; a >= 0; a--) {
      Coefficient matrix = matrices[general[a]];
      later += Machine.SPARSE_ENTRY * matrix.size();
      double formed = matrix.congruenceSeconds() + later;
      sparse[a] = 2 * matrix.size() * later < formed;
      inTurn += Math.min(2 * matrix.size() * later, formed);
      asGram += matrix.congruenceSeconds();
    }
    gram = entries <= MOST_GRAM_ENTRIES && asGram < GRAM_WORTH * inTurn;
    double r = rankOne.length;
    seconds = (gram ? asGram : inTurn) + r * (Machine.FLOP * n * (4.0 * n + r) + later);
    double squares = gram ? entries + Math.pow(general.length, 2) : 0;
    allowance.take((long) (Double.BYTES * (squares + r * (r + 4.0 * n))), 0);
  }

  /** The time of {@link #form}. */
  double seconds() {
    return seconds;
  }

  void form(double[] f, Sink sink) {
    if (rankOne.length > 0) {
      formRankOne(f, sink);
    }
    if (gram) {
      formGram(f, sink);
    } else if (general.length > 0) {
      formInTurn(f, sink);
    }
  }

  /** ⟨uuᵀ, G·vvᵀ·G⟩ = ⟨Fu, Fv⟩², and ⟨A, G·vvᵀ·G⟩ = (Gv)ᵀA(Gv). */
  private void formRankOne(double[] f, Sink sink) {
    int r = rankOne.length;
    double[] vectors = new double[n * r];
    for (int a = 0; a < r; a++) {
      System.arraycopy(Objects.requireNonNull(matrices[rankOne[a]].vector), 0, vectors, a * n, n);
    }
    double[] scaled = new double[n * r];
    Lapack.multiply(false, n, r, n, f, vectors, scaled);
    double[] products = new double[r * r];
    Lapack.gram(true, r, n, scaled, products);
    Lapack.multiply(true, n, r, n, f, scaled, vectors);
    for (int a = 0; a < r; a++) {
      allowance.checkInterrupt();
      double sign = matrices[rankOne[a]].sign;
      for (int b = a; b < r; b++) {
        double product = products[a * r + b];
        sink.add(rankOne[a], rankOne[b], sign * matrices[rankOne[b]].sign * product * product);
      }
      for (int k : general) {
        sink.add(rankOne[a], k, sign * matrices[k].quadratic(vectors, a * n));
      }
    }
  }

  private void formGram(double[] f, Sink sink) {
    int m = general.length;
    int size = Symmetric.triangleSize(n);
    double[] scaled = new double[m * size];
    double[] square = new double[n * n];
    double[] work = new double[n * n];
    for (int a = 0; a < m; a++) {
      allowance.checkInterrupt();
      matrices[general[a]].congruence(f, square, work);
      Symmetric.pack(n, square, scaled, a * size);
    }
    double[] products = new double[m * m];
    Lapack.gram(true, m, size, scaled, products);
    for (int a = 0; a < m; a++) {
      for (int b = a; b < m; b++) {
        sink.add(general[a], general[b], products[a * m + b]);
      }
    }
  }

  private void formInTurn(double[] f, Sink sink) {
    double[] g = new double[n * n];
    Lapack.gram(true, n, n, f, g);
    Symmetric.mirror(n, g);
    double[] square = new double[n * n];
    double[] work = new double[n * n];
    for (int a = 0; a < general.length; a++) {
      allowance.checkInterrupt();
      Coefficient matrix = matrices[general[a]];
      if (!sparse[a]) {
        matrix.congruence(g, square, work);
      }
      for (int b = a; b < general.length; b++) {
        Coefficient other = matrices[general[b]];
        sink.add(general[a], general[b], sparse[a] ? matrix.pair(other, g) : other.dot(square));
      }
    }
  }
}
