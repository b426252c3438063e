package dev.switchback.dataset.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.switchback.dataset.storage.SharedCache.Held;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedCacheTest {
  private static final long SIZE = 1_000_000;

  private final List<String> loads = new ArrayList<>();

  private Held<Matrix> hold(SharedCache cache, String dataset) {
    return cache.hold(
        dataset,
        "all",
        Matrix.class,
        () -> {
          loads.add(dataset);
          return DenseMatrix.of(new double[][] {{7}});
        },
        matrix -> SIZE);
  }

  private static double read(Held<Matrix> held) {
    double[] product = new double[1];
    held.value().multiply(new double[] {1}, product);
    return product[0];
  }

  @Test
  void theLongestIdleMakesRoom() {
    try (SharedCache cache = new SharedCache(5 * SIZE / 2)) {
      List.of("a", "b", "a", "c", "a", "b").forEach(dataset -> hold(cache, dataset).close());
    }
    assertThat(loads).containsExactly("a", "b", "c", "b");
  }

  @Test
  void aMatrixIsFreedByItsLastHolderAlone() {
    try (SharedCache cache = new SharedCache(5 * SIZE)) {
      Held<Matrix> first = hold(cache, "a");
      Held<Matrix> second = hold(cache, "a");
      cache.forget("a");
      first.close();
      first.close();
      assertThat(read(second)).isEqualTo(7);
      second.close();
      assertThatIllegalStateException().isThrownBy(() -> read(second));
    }
    assertThat(loads).containsExactly("a");
  }
}
