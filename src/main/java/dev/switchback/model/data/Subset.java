package dev.switchback.model.data;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The distinct variables that a term or a constraint reads, in the order of its columns. */
public final class Subset {
  private final int dimension;
  private final int size;
  private final @Nullable IntUnaryOperator indices;

  private Subset(int dimension, int size, @Nullable IntUnaryOperator indices) {
    this.dimension = dimension;
    this.size = size;
    this.indices = indices;
  }

  public static Subset all(int dimension) {
    return new Subset(dimension, dimension, null);
  }

  public static Subset of(int dimension, int... indices) {
    return of(dimension, indices.length, position -> indices[position]);
  }

  /** From a rule that gives the variable at each position, so that no list is held. */
  public static Subset of(int dimension, int size, IntUnaryOperator indices) {
    return new Subset(dimension, size, indices);
  }

  /** How many variables it chooses from. */
  public int dimension() {
    return dimension;
  }

  public int size() {
    return size;
  }

  public int index(int position) {
    return indices == null ? position : indices.applyAsInt(position);
  }

  boolean isAll() {
    return indices == null;
  }
}
