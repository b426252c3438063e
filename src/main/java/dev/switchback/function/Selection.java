package dev.switchback.function;

import dev.switchback.Internal;
import java.util.Arrays;

/** The variables that a term or a constraint reads, in its own order. Serves one thread. */
public final class Selection {
  private final int dimension;
  private final int[] indices;
  private final boolean whole;
  private final double[] point;
  private final double[] slope;

  private Selection(int dimension, int[] indices) {
    this.dimension = dimension;
    this.indices = indices;
    int inOrder = 0;
    while (inOrder < indices.length && indices[inOrder] == inOrder) {
      inOrder++;
    }
    whole = indices.length == dimension && inOrder == dimension;
    point = new double[whole ? 0 : indices.length];
    slope = new double[point.length];
  }

  public static Selection all(int dimension) {
    int[] indices = new int[dimension];
    for (int j = 0; j < dimension; j++) {
      indices[j] = j;
    }
    return of(dimension, indices);
  }

  /** The given distinct variables, out of {@code dimension}. */
  public static Selection of(int dimension, int... indices) {
    return new Selection(dimension, indices);
  }

  public int size() {
    return indices.length;
  }

  /** The variable that is read at the given position. */
  public int index(int position) {
    return indices[position];
  }

  /** Whether every variable is read, in order. */
  public boolean whole() {
    return whole;
  }

  /** Whether every variable is read, in any order. */
  public boolean covers() {
    return indices.length == dimension;
  }

  /** So many of these variables, from the given position on. */
  @Internal
  public Selection range(int from, int count) {
    return of(dimension, Arrays.copyOfRange(indices, from, from + count));
  }

  /** The variables that {@code inner} picks out of these. */
  Selection then(Selection inner) {
    if (whole || inner.whole) {
      return of(dimension, whole ? inner.indices : indices);
    }
    return of(dimension, Arrays.stream(inner.indices).map(j -> indices[j]).toArray());
  }

  /** The selected entries of x, valid until the next call. */
  public double[] gather(double[] x) {
    if (whole) {
      return x;
    }
    for (int j = 0; j < indices.length; j++) {
      point[j] = x[indices[j]];
    }
    return point;
  }

  /** An array to add to in the selection's order. {@link #scatter} passes the sums to target. */
  public double[] open(double[] target) {
    if (whole) {
      return target;
    }
    Arrays.fill(slope, 0);
    return slope;
  }

  public void scatter(double[] target) {
    for (int j = 0; j < slope.length; j++) {
      target[indices[j]] += slope[j];
    }
  }
}
