package dev.switchback.model.data;

import dev.switchback.linalg.Vectors;
import dev.switchback.problem.ProblemException;

/** A vector that is not loaded yet. */
@FunctionalInterface
public interface VectorSource {

  /**
   * The entries, which nobody may change.
   *
   * @throws ProblemException if the data has a fault
   */
  double[] read();

  static VectorSource of(double... entries) {
    return () -> entries;
  }

  static VectorSource filled(int length, double value) {
    return () -> Vectors.filled(length, value);
  }
}
