package dev.switchback.linalg.sparse;

import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import dev.switchback.linalg.parallel.Pipeline;
import dev.switchback.linalg.parallel.Shards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A factor's panels, and which of them update which. Each panel is one task of a {@link Pipeline},
 * and takes its updates in a fixed order, so no result depends on the number of threads.
 */
final class PanelGraph {
  /** Less work than this is not worth sharing with another thread. */
  private static final double SHARED_FLOPS = 2e6;

  private static final long SHARED_ENTRIES = 100_000;

  /** In a solve, a panel of so many entries serves its parent before the rest. */
  private static final int SPLIT_ENTRIES = 10_000;

  private final int simplicial;
  private final Node[] byColumn;

  /** By the length of the longest chain of work up to them, which interleaves the subtrees. */
  private final Node[] schedule;

  private final Pipeline pipeline;
  private final boolean sharesFactor;
  private final boolean sharesSolve;

  /** The rows from ≤ i &lt; to of a panel are columns of a later one. */
  private record Update(Node source, int from, int to) {}

  private static final class Node {
    final Panel panel;
    final List<Update> updates = new ArrayList<>();

    /** The marks of the near rows, which end at {@code split}, and of all. */
    final int near;

    final int whole;
    int split;
    double finish;

    Node(Panel panel, int number) {
      this.panel = panel;
      near = 2 * number;
      whole = near + 1;
      split = panel.height;
    }
  }

  PanelGraph(SymbolicFactor symbolic, FactorPattern pattern, NativeBuffer storage) {
    simplicial = symbolic.supernodes().simplicial();
    byColumn = new Node[symbolic.size() - simplicial];
    List<Supernodes.Run> runs = symbolic.supernodes().runs();
    List<Node> nodes = new ArrayList<>();
    long offset = 0;
    for (int s = 0; s < runs.size(); s++) {
      Supernodes.Run run = runs.get(s);
      int step = Panel.widthFor(run);
      for (int done = 0; done < run.width(); done += step) {
        int width = Math.min(step, run.width() - done);
        Panel panel = new Panel(pattern.supernodeRows[s], done, width, storage, offset);
        Node node = new Node(panel, nodes.size());
        Arrays.fill(byColumn, panel.first - simplicial, panel.first - simplicial + width, node);
        nodes.add(node);
        offset += Panel.size(panel.height, width);
      }
    }
    nodes.forEach(this::link);
    nodes.sort(Comparator.comparingDouble(node -> node.finish));
    schedule = nodes.toArray(Node[]::new);
    pipeline = new Pipeline(2 * schedule.length);
    sharesFactor = symbolic.flops() >= SHARED_FLOPS;
    sharesSolve = offset >= SHARED_ENTRIES;
  }

  /** Lists a panel's updates with their targets, once all of its own are listed. */
  private void link(Node node) {
    Panel panel = node.panel;
    node.updates.sort(Comparator.comparingDouble(update -> update.source.finish));
    node.finish += (double) panel.width * panel.height * panel.height;
    int to;
    for (int from = panel.width; from < panel.height; from = to) {
      Node target = ownerOf(panel, from);
      to = from + 1;
      while (to < panel.height && panel.row(to) < target.panel.first + target.panel.width) {
        to++;
      }
      target.updates.add(new Update(node, from, to));
      target.finish = Math.max(target.finish, node.finish);
      if (from == panel.width && panel.width * (panel.height - to) >= SPLIT_ENTRIES) {
        node.split = to;
      }
    }
  }

  private Node ownerOf(Panel panel, int i) {
    return byColumn[panel.row(i) - simplicial];
  }

  Panel panelOf(int column) {
    return byColumn[column - simplicial].panel;
  }

  /** Left-looking, so that a panel is assembled, updated and factored while it is in the cache. */
  void factor(Consumer<Panel> assemble, Pivots pivots, BooleanSupplier interrupted) {
    pipeline.run(
        schedule.length,
        sharesFactor,
        task -> {
          Node node = schedule[task];
          Shards.check(interrupted);
          assemble.accept(node.panel);
          int[] places = node.panel.places(simplicial + byColumn.length);
          for (Update update : node.updates) {
            pipeline.await(update.source.whole);
            if (update.source.split < update.source.panel.height) {
              Shards.check(interrupted);
            }
            update.source.panel.update(node.panel, update.from, update.to, places, pivots);
          }
          node.panel.factor(pivots);
          pipeline.set(node.whole);
        });
  }

  /** The panels' part of x = L⁻¹x. */
  void forward(double[] x) {
    pipeline.run(schedule.length, sharesSolve, task -> forward(schedule[task], x));
  }

  private void forward(Node node, double[] x) {
    for (Update update : node.updates) {
      Node source = update.source;
      pipeline.await(update.to <= source.split ? source.near : source.whole);
      source.panel.subtractProducts(update.from, update.to, x);
    }
    Panel panel = node.panel;
    Blas blas = Blas.current();
    NativeBuffer vector = panel.load(blas, x);
    panel.solveSquare(blas, false, vector, x);
    panel.multiply(blas, panel.width, node.split, vector);
    pipeline.set(node.near);
    panel.multiply(blas, node.split, panel.height, vector);
    pipeline.set(node.whole);
  }

  /** The panels' part of x = L⁻ᵀx. */
  void backward(double[] x) {
    int last = schedule.length - 1;
    pipeline.run(schedule.length, sharesSolve, task -> backward(schedule[last - task], x));
  }

  private void backward(Node node, double[] x) {
    Panel panel = node.panel;
    Blas blas = Blas.current();
    NativeBuffer vector = panel.load(blas, x);
    subtractRows(blas, panel, node.split, panel.height, vector, x);
    subtractRows(blas, panel, panel.width, node.split, vector, x);
    panel.solveSquare(blas, true, vector, x);
    pipeline.set(node.whole);
  }

  /** The first row's panel ends after those of the later rows, which are its ancestors. */
  private void subtractRows(
      Blas blas, Panel panel, int from, int to, NativeBuffer vector, double[] x) {
    if (from < to) {
      pipeline.await(ownerOf(panel, from).whole);
      panel.subtractTransposed(blas, from, to, vector, x);
    }
  }
}
