package dev.switchback.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DissectionTest {
  /** The 27-point stencil on a cube, of which a share of the edges is kept. */
  private static Adjacency cube(int side, double share, SplittableRandom random) {
    int n = side * side * side;
    int[] start = new int[n + 1];
    int[] index = new int[13 * n];
    for (int v = 0; v < n; v++) {
      start[v + 1] = start[v];
      for (int k = 14; k < 27; k++) {
        int x = v % side + k % 3 - 1;
        int y = v / side % side + k / 3 % 3 - 1;
        int z = v / side / side + k / 9 - 1;
        if (Math.min(x, y) >= 0
            && Math.max(x, Math.max(y, z)) < side
            && random.nextDouble() < share) {
          index[start[v + 1]++] = x + side * (y + side * z);
        }
      }
    }
    return Adjacency.of(n, start, index, () -> false);
  }

  /** A plane of the cube is a separator, and fewer edges can only make the best one smaller. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.3, 0.05, 0})
  void aSeparatorLeavesNoEdgeBetweenTwoLargeSides(double share) {
    int side = 12;
    SplittableRandom random = new SplittableRandom(1);
    Adjacency graph = cube(side, share, random);
    int n = graph.size();
    byte[] part =
        Separator.of(WeightedGraph.induced(graph, IntStream.range(0, n).toArray()), random).part;
    int[] sizes = new int[3];
    for (int v = 0; v < n; v++) {
      sizes[part[v]]++;
      for (int p = graph.start()[v]; p < graph.start()[v + 1]; p++) {
        assertThat(part[v] + part[graph.node()[p]]).isNotEqualTo(1);
      }
    }
    assertThat(sizes[Separator.CUT]).isLessThanOrEqualTo(side * side * 6 / 5);
    assertThat(Math.min(sizes[0], sizes[1])).isGreaterThan(n / 5);
  }

  @Test
  void itsOrderIsAPermutationThatFactorsACubeInFewerOperations() {
    Adjacency graph = cube(16, 1, new SplittableRandom(1));
    int[] plain = MinimumDegree.order(graph, new int[graph.size()], () -> false);
    int[] nested = MinimumDegree.order(graph, Dissection.stages(graph, () -> false), () -> false);
    assertThat(Arrays.stream(nested).sorted().toArray())
        .isEqualTo(IntStream.range(0, graph.size()).toArray());
    assertThat(EliminationTree.of(graph, nested, () -> false).flops())
        .isLessThan(EliminationTree.of(graph, plain, () -> false).flops());
  }
}
