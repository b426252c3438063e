package dev.switchback.bench.race;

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
record Event<W extends Workload>(
    String key,
    String title,
    double gap,
    int rows,
    IntFunction<W> workload,
    List<Entrant<? super W>> peers,
    List<Entrant<? super W>> others) {

  /** Switchback first. */
  List<Entrant<? super W>> entrants(boolean everyForm) {
    List<Entrant<? super W>> all = new ArrayList<>(List.of(Ours.entrant(gap)));
    all.addAll(peers);
    others.stream()
        .filter(
            other ->
                everyForm && peers.stream().noneMatch(peer -> peer.name().equals(other.name())))
        .forEach(all::add);
    return all;
  }

  static Event<Workload.Linear> linear(
      String key,
      String title,
      IntFunction<Workload.Linear> workload,
      List<Entrant<? super Workload.Linear>> peers) {
    List<Entrant<? super Workload.Linear>> others = new ArrayList<>();
    Stream.<LinearPeer>concat(Stream.of(OrTools.values()), Stream.of(OjAlgo.values()))
        .forEach(peer -> others.addAll(List.of(peer.dual(), peer.primal())));
    return new Event<>(key, title, 1e-6, 20_000, workload, peers, others);
  }

  Event<W> shrunk(int factor) {
    return new Event<>(key, title, gap, rows / factor, workload, peers, others);
  }

  String heading() {
    return title.formatted(rows);
  }

  boolean isLinear() {
    return !others.isEmpty();
  }
}
