package dev.switchback.model.data;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.problem.Datasets.Lease;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Matrix sources for data that does not come straight from a dataset. */
public final class MatrixSources {
  private MatrixSources() {}

  public static MatrixSource identity(int size) {
    return lazy(size, size, Memory.NONE, () -> SparseMatrix.identity(size));
  }

  /** A matrix that is made when it is opened, and closed with its lease. */
  public static MatrixSource lazy(int rows, int columns, Memory memory, Supplier<Matrix> maker) {
    return new Source(rows, columns, memory, () -> owned(maker.get()));
  }

  /** A matrix that exists already. Its owner closes it, and accounts for dense memory. */
  public static MatrixSource borrowed(Matrix matrix) {
    return new Source(
        matrix.rows(), matrix.columns(), Memory.NONE, () -> new Held(matrix, () -> {}));
  }

  /** The lease of a matrix that nobody else shares. */
  public static Lease owned(Matrix matrix) {
    return new Held(matrix, matrix::close);
  }

  private record Held(Matrix matrix, Runnable release) implements Lease {
    @Override
    public void close() {
      release.run();
    }
  }

  @SuppressWarnings("UnusedVariable") // The components are the interface's methods.
  private record Source(int rows, int columns, Memory memory, Supplier<Lease> opener)
      implements MatrixSource {
    @Override
    public @Nullable List<String> names() {
      return null;
    }

    @Override
    public Lease open() {
      return opener.get();
    }
  }
}
