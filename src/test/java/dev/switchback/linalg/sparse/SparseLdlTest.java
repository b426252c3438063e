package dev.switchback.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.linalg.parallel.Shards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseLdlTest {
  /** A diagonally dominant matrix with random signs, as its lower triangle by columns. */
  private record Sample(int n, int[] start, int[] index, double[] values, byte[] signs) {
    static Sample of(int n, Random random, BiPredicate<Integer, Integer> linked) {
      int[] start = new int[n + 1];
      List<Integer> rows = new ArrayList<>();
      for (int j = 0; j < n; j++) {
        for (int i = j; i < n; i++) {
          if (i == j || linked.test(i, j)) {
            rows.add(i);
          }
        }
        start[j + 1] = rows.size();
        Collections.shuffle(rows.subList(start[j], start[j + 1]), random);
      }
      int[] index = rows.stream().mapToInt(i -> i).toArray();
      double[] values = random.doubles(index.length, -1, 1).toArray();
      double[] sums = Vectors.filled(n, 0.1);
      byte[] signs = new byte[n];
      for (int j = 0; j < n; j++) {
        signs[j] = (byte) (random.nextBoolean() ? 1 : -1);
        for (int p = start[j]; p < start[j + 1]; p++) {
          sums[j] += Math.abs(values[p]);
          sums[index[p]] += Math.abs(values[p]);
        }
        for (int p = start[j]; p < start[j + 1]; p++) {
          values[p] = index[p] == j ? signs[j] * sums[j] : values[p];
        }
      }
      return new Sample(n, start, index, values, signs);
    }

    SymbolicFactor analyse() {
      return SymbolicFactor.of(n, start, index, () -> false);
    }

    double[] times(double[] x) {
      double[] b = new double[n];
      for (int j = 0; j < n; j++) {
        for (int p = start[j]; p < start[j + 1]; p++) {
          b[index[p]] += values[p] * x[j];
          b[j] += index[p] == j ? 0 : values[p] * x[index[p]];
        }
      }
      return b;
    }

    double[] solve(SparseLdl ldl, double[] b) {
      double[] floors = Vectors.filled(n, 1e-9);
      assertThat(ldl.factor(values, signs, floors, floors, () -> false)).isZero();
      double[] x = b.clone();
      ldl.solve(x);
      return x;
    }

    /** The entries of L, by playing the elimination game on the graph. */
    long fill(int[] order) {
      int[] position = Adjacency.inverse(order);
      BitSet[] below = IntStream.range(0, n).mapToObj(k -> new BitSet()).toArray(BitSet[]::new);
      for (int j = 0; j < n; j++) {
        for (int p = start[j]; p < start[j + 1]; p++) {
          int a = position[j];
          int b = position[index[p]];
          below[Math.min(a, b)].set(Math.max(a, b));
        }
      }
      long entries = 0;
      for (int k = 0; k < n; k++) {
        BitSet clique = below[k];
        clique.clear(0, k + 1);
        entries += 1 + clique.cardinality();
        clique.stream().forEach(i -> below[i].or(clique));
      }
      return entries;
    }
  }

  private static Sample sample(int seed) {
    Random random = new Random(seed);
    int n = random.nextInt(seed % 5 == 0 ? 500 : 120);
    int k = 1 + random.nextInt(n / 3 + 1);
    double density = Math.pow(random.nextDouble(), 3);
    return Sample.of(
        n,
        random,
        switch (seed % 7) {
          case 0 -> (i, j) -> random.nextDouble() < density;
          case 1 -> (i, j) -> random.nextDouble() * n < 6;
          case 2 -> (i, j) -> i - j == 1 || i - j == k;
          case 3 -> (i, j) -> j < k && i >= k && random.nextDouble() < 0.95;
          case 4 -> (i, j) -> i / k == j / k || random.nextDouble() * n < 0.3;
          case 5 -> (i, j) -> i - j <= k / 2 || j == 0;
          default -> (i, j) -> random.nextDouble() < 0.9;
        });
  }

  @Test
  void solvesPlantedSystemsAndCountsTheFillExactly() {
    long before = NativeBufferPool.takenBytes();
    for (int seed = 0; seed < Integer.getInteger("ldl.seeds", 140); seed++) {
      Sample sample = sample(seed);
      SymbolicFactor symbolic = sample.analyse();
      int[] order = symbolic.supernodes().tree().order();
      assertThat(Arrays.stream(order).sorted().toArray())
          .isEqualTo(IntStream.range(0, sample.n).toArray());
      if (sample.index.length < 0.35 * sample.n * sample.n) {
        assertThat(symbolic.entries()).as("seed %s", seed).isEqualTo(sample.fill(order));
      }
      try (SparseLdl ldl = new SparseLdl(symbolic)) {
        for (int round = 0; round < 2; round++) {
          double[] x = new Random(round).doubles(sample.n, -1, 1).toArray();
          assertThat(Vectors.distance(sample.solve(ldl, sample.times(x)), x))
              .as("seed %s", seed)
              .isLessThan(1e-11);
        }
      }
    }
    assertThat(NativeBufferPool.takenBytes()).isLessThanOrEqualTo(before);
  }

  @Test
  void aTreeHasNoFillAndAGridFarLessThanItsBand() {
    Random random = new Random(1);
    Sample tree = Sample.of(500, random, (i, j) -> j == (i - 1) / 3);
    assertThat(tree.analyse().entries()).isEqualTo(2 * 500 - 1);
    Sample grid = Sample.of(1600, random, (i, j) -> (i - j == 1 && i % 40 > 0) || i - j == 40);
    assertThat(grid.analyse().entries())
        .isLessThan(grid.fill(IntStream.range(0, 1600).toArray()) * 2 / 5);
  }

  @Test
  void smallAndWronglySignedPivotsAreReplacedByOriginalIndex() {
    for (int n : new int[] {3, 100}) {
      double[] values = new double[n * n];
      IntStream.range(0, n).forEach(j -> values[j * n + j] = j - 1);
      byte[] signs = new byte[n];
      Arrays.fill(signs, (byte) 1);
      signs[1] = -1;
      double[] replacements = IntStream.range(0, n).mapToDouble(j -> 4 << j % 2).toArray();
      try (SparseLdl ldl = new SparseLdl(SymbolicFactor.dense(n))) {
        assertThat(ldl.factor(values, signs, Vectors.filled(n, 0.5), replacements, () -> false))
            .isEqualTo(2);
        double[] x = Vectors.filled(n, 1);
        ldl.solve(x);
        assertThat(x).startsWith(0.25, -0.125, 1);
      }
    }
  }

  @Test
  void theResultIsTheSameOnOneThreadAndAfterAnInterruption() {
    Random random = new Random(2);
    Sample sample = Sample.of(700, random, (i, j) -> random.nextDouble() < 0.02);
    double[] b = random.doubles(700).toArray();
    assertThatThrownBy(() -> SymbolicFactor.of(700, sample.start, sample.index, () -> true))
        .isInstanceOf(CancellationException.class);
    try (SparseLdl ldl = new SparseLdl(sample.analyse())) {
      double[] x = sample.solve(ldl, b);
      AtomicInteger checks = new AtomicInteger();
      assertThatThrownBy(
              () -> ldl.factor(sample.values, sample.signs, b, b, () -> checks.addAndGet(1) > 9))
          .isInstanceOf(CancellationException.class);
      Shards.limitThreads(1);
      assertThat(sample.solve(ldl, b)).isEqualTo(x);
    } finally {
      Shards.limitThreads(0);
    }
  }
}
