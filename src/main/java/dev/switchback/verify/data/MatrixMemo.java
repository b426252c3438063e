package dev.switchback.verify.data;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.sparse.PatternMemo;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;

/**
 * What was computed from a matrix alone, kept for later solves on the same unchanged matrix, as in
 * a sweep. It serves one thread, and forgets a matrix that nobody else refers to.
 */
public final class MatrixMemo {
  private final Map<Matrix, Map<BitSet, Boolean>> dependence = new WeakHashMap<>();

  private final PatternMemo patterns;

  public MatrixMemo() {
    this(new PatternMemo());
  }

  public MatrixMemo(PatternMemo patterns) {
    this.patterns = patterns;
  }

  /** What holds for all matrices of one pattern, and so may outlast these. */
  public PatternMemo patterns() {
    return patterns;
  }

  /** Whether those columns are nearly dependent, from the check unless it has been made before. */
  boolean nearlyDependent(Matrix matrix, int[] columns, BooleanSupplier check) {
    BitSet key = new BitSet();
    Arrays.stream(columns).forEach(key::set);
    return dependence
        .computeIfAbsent(matrix, each -> new HashMap<>())
        .computeIfAbsent(key, each -> check.getAsBoolean());
  }
}
