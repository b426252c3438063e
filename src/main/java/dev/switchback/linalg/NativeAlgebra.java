package dev.switchback.linalg;

import dev.switchback.Internal;
import dev.switchback.linalg.blas.NativeBufferPool;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;

/** Loads ND4J and its BLAS. */
public final class NativeAlgebra {

  static {
    // JavaCPP would cap native memory at the heap's size. Jobs are admitted by their own estimate.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxBytes", "0");
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
    System.getProperties().putIfAbsent("org.nd4j.log.initialization", "false");
    System.getProperties().putIfAbsent("org.nd4j.avx.ignore", "true");
    Nd4j.setDefaultDataTypes(DataType.DOUBLE, DataType.DOUBLE);
    Nd4j.getBlasWrapper();
    // BLAS's own threads would oversubscribe the cores and change the order of sums.
    openblas_nolapack.blas_set_num_threads(1);
  }

  private NativeAlgebra() {}

  /** Pays the seconds that the first call into each native library takes. */
  public static void warmUp() {
    try (DenseMatrix matrix = DenseMatrix.of(new double[][] {{2, 1}, {1, 2}})) {
      matrix.multiply(new double[2], new double[2]);
      Cholesky.of(Gram.of(matrix, new double[] {1, 1}), 2);
    }
  }

  /** The bytes that open dense matrices and factors hold outside the heap. */
  public static long offHeapBytes() {
    return NativeBufferPool.takenBytes() + Pointer.totalBytes();
  }

  /** Runs the class's initialiser. Called before any use of BLAS or LAPACK. */
  @Internal
  public static void load() {}
}
