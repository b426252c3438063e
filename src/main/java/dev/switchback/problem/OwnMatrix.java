package dev.switchback.problem;

import dev.switchback.linalg.Matrix;

/** A matrix that nobody else shares. */
record OwnMatrix(Matrix matrix) implements Datasets.Lease {
  @Override
  public void close() {
    matrix.close();
  }
}
