package dev.switchback.linalg.sparse;

import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * The first levels of a nested dissection, as stages for {@link MinimumDegree} (Ashcraft and Liu,
 * 1998). The parts are eliminated first, and then the separators from the smallest up.
 */
final class Dissection {
  private static final int LEVELS = 6;
  private static final int LEAST_NODES = 200;

  /** A larger share of a part is no separator worth having. */
  private static final double LARGEST_CUT = 0.3;

  private final Adjacency graph;
  private final BooleanSupplier interrupted;
  private final int[] stage;

  private Dissection(Adjacency graph, BooleanSupplier interrupted) {
    this.graph = graph;
    this.interrupted = interrupted;
    stage = new int[graph.size()];
  }

  /** Each node's stage. All are 0 if the graph has no good separator. */
  static int[] stages(Adjacency graph, BooleanSupplier interrupted) {
    Dissection dissection = new Dissection(graph, interrupted);
    int dense = graph.denseDegree();
    dissection.split(
        IntStream.range(0, graph.size()).filter(v -> graph.degree(v) <= dense).toArray(),
        LEVELS,
        new SplittableRandom(1));
    return dissection.stage;
  }

  private void split(int[] nodes, int level, SplittableRandom random) {
    if (level == 0 || nodes.length < LEAST_NODES) {
      return;
    }
    Shards.check(interrupted);
    byte[] part = Separator.of(WeightedGraph.induced(graph, nodes), random).part;
    int[][] parts = new int[3][];
    Arrays.setAll(
        parts,
        side ->
            IntStream.range(0, nodes.length)
                .filter(a -> part[a] == side)
                .map(a -> nodes[a])
                .toArray());
    if (parts[Separator.CUT].length <= LARGEST_CUT * nodes.length) {
      Arrays.stream(parts[Separator.CUT]).forEach(v -> stage[v] = level);
      SplittableRandom[] own = {random.split(), random.split()};
      Shards.run(2, side -> split(parts[side], level - 1, own[side]));
    }
  }
}
