package dev.switchback.linalg.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dscal;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsv;

/**
 * One thread's way into ND4J's BLAS, by address, because an {@code INDArray} operation costs tens
 * of microseconds to dispatch. Unless a method says otherwise, matrices are stored by columns, and
 * {@code ld} is the distance between columns. Nothing is checked.
 */
public final class Blas {
  /** The most rows in one product with a heap vector, which bounds the scratch space. */
  public static final int MAX_ROWS = 4096;

  private static final ThreadLocal<Blas> CURRENT = ThreadLocal.withInitial(Blas::new);

  private final Cursor first = new Cursor();
  private final Cursor second = new Cursor();
  private final Cursor third = new Cursor();
  private final NativeBuffer byRow = new NativeBuffer(MAX_ROWS);
  private NativeBuffer byColumn = new NativeBuffer(1024);
  private NativeBuffer scratch = new NativeBuffer(8);
  private double[] doubles = new double[0];
  private int[] ints = new int[0];

  private Blas() {}

  public static Blas current() {
    return CURRENT.get();
  }

  /** out[from..from + rows) = Ax for the row-major block at the address. */
  public void multiply(long address, int rows, int columns, double[] x, double[] out, int from) {
    byColumn = atLeast(byColumn, columns);
    byColumn.doubles().put(0, x, 0, columns);
    gemv(true, columns, rows, 1, address, columns, byColumn.address(0), 0, byRow.address(0));
    byRow.doubles().get(0, out, from, rows);
  }

  /** out += Aᵀ·u[from..from + rows) for the row-major block at the address. */
  public void addTransposed(
      long address, int rows, int columns, double[] u, int from, double[] out) {
    byColumn = atLeast(byColumn, columns);
    byRow.doubles().put(0, u, from, rows);
    byColumn.doubles().put(0, out, 0, columns);
    gemv(false, columns, rows, 1, address, columns, byRow.address(0), 1, byColumn.address(0));
    byColumn.doubles().get(0, out, 0, columns);
  }

  /** y = alpha·Ax + beta·y, or the same with Aᵀ, for A of m × n. */
  public void gemv(
      boolean transposed, int m, int n, double alpha, long a, int ld, long x, double beta, long y) {
    int op = transposed ? CblasTrans : CblasNoTrans;
    cblas_dgemv(
        CblasColMajor, op, m, n, alpha, first.at(a), ld, second.at(x), 1, beta, third.at(y), 1);
  }

  /** y = Ax, from the lower triangle of a symmetric A. */
  public void symv(int n, long a, long x, long y) {
    cblas_dsymv(
        CblasColMajor, CblasLower, n, 1, first.at(a), n, second.at(x), 1, 0, third.at(y), 1);
  }

  /** C = alpha·ABᵀ + beta·C, for A of m × k and B of n × k. */
  public void gemm(
      int m,
      int n,
      int k,
      double alpha,
      long a,
      int lda,
      long b,
      int ldb,
      double beta,
      long c,
      int ldc) {
    cblas_dgemm(
        CblasColMajor,
        CblasNoTrans,
        CblasTrans,
        m,
        n,
        k,
        alpha,
        first.at(a),
        lda,
        second.at(b),
        ldb,
        beta,
        third.at(c),
        ldc);
  }

  /** The lower triangle of C = AAᵀ + beta·C, for A of n × k. */
  public void syrk(int n, int k, long a, int lda, double beta, long c, int ldc) {
    cblas_dsyrk(
        CblasColMajor, CblasLower, CblasNoTrans, n, k, 1, first.at(a), lda, beta, third.at(c), ldc);
  }

  /** B = B·L⁻ᵀ, for B of m × n and a unit lower triangular L. */
  public void trsm(int m, int n, long l, int ldl, long b, int ldb) {
    cblas_dtrsm(
        CblasColMajor,
        CblasRight,
        CblasLower,
        CblasTrans,
        CblasUnit,
        m,
        n,
        1,
        first.at(l),
        ldl,
        second.at(b),
        ldb);
  }

  /** x = L⁻¹x or L⁻ᵀx, for a unit lower triangular L. */
  public void trsv(boolean transposed, int n, long l, int ld, long x) {
    int op = transposed ? CblasTrans : CblasNoTrans;
    cblas_dtrsv(CblasColMajor, CblasLower, op, CblasUnit, n, first.at(l), ld, second.at(x), 1);
  }

  /** x = factor·x. */
  public void scale(int n, double factor, long x) {
    cblas_dscal(n, factor, first.at(x), 1);
  }

  /** This thread's native scratch space, with arbitrary values, valid until the next call. */
  public NativeBuffer scratch(int length) {
    scratch = atLeast(scratch, length);
    return scratch;
  }

  /** The same on the heap. */
  public double[] doubles(int length) {
    doubles = doubles.length < length ? new double[length] : doubles;
    return doubles;
  }

  /** The same for indices. */
  public int[] ints(int length) {
    ints = ints.length < length ? new int[length] : ints;
    return ints;
  }

  private static NativeBuffer atLeast(NativeBuffer buffer, int length) {
    if (buffer.capacity() >= length) {
      return buffer;
    }
    NativeBuffer larger = new NativeBuffer(Math.max(length, 2 * buffer.capacity()));
    buffer.free();
    return larger;
  }
}
