package dev.switchback.bench.comparison;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * One row of the benchmark.
 *
 * @param title with a place for the number of rows
 * @param gap the relative accuracy to reach
 * @param workload the problem with so many rows; the warm-up takes fewer
 * @param peers each peer, in the formulation that suits it best
 * @param others the remaining formulations and back ends
 */
record BenchmarkCase<W extends Workload>(
    String key,
    String title,
    double gap,
    int rows,
    IntFunction<W> workload,
    List<TimedSolver<? super W>> peers,
    List<TimedSolver<? super W>> others) {

  /** Switchback first. */
  List<TimedSolver<? super W>> solvers(boolean everyForm) {
    List<TimedSolver<? super W>> all = new ArrayList<>(List.of(Ours.solver(gap)));
    all.addAll(peers);
    others.stream()
        .filter(
            other ->
                everyForm && peers.stream().noneMatch(peer -> peer.name().equals(other.name())))
        .forEach(all::add);
    return all;
  }

  static BenchmarkCase<Workload.Linear> linear(
      String key,
      String title,
      IntFunction<Workload.Linear> workload,
      List<TimedSolver<? super Workload.Linear>> peers) {
    List<TimedSolver<? super Workload.Linear>> others = new ArrayList<>();
    Stream.<LinearPeer>concat(Stream.of(OrTools.values()), Stream.of(OjAlgo.values()))
        .forEach(peer -> others.addAll(List.of(peer.dual(), peer.primal())));
    return new BenchmarkCase<>(key, title, 1e-6, 20_000, workload, peers, others);
  }

  BenchmarkCase<W> shrunk(int factor) {
    return new BenchmarkCase<>(key, title, gap, rows / factor, workload, peers, others);
  }

  String heading() {
    return title.formatted(rows);
  }

  boolean isLinear() {
    return !others.isEmpty();
  }
}
