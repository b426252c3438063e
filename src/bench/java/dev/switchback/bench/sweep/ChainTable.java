package dev.switchback.bench.sweep;

import dev.switchback.solve.MethodType;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** How the time and the memory of {@code auto} grow when a chain is ten times as long. */
public record ChainTable(SweepOptions options) {
  private static final int LENGTH = 10_000;
  private static final int GROWTH = 10;
  private static final int RUNS = 3;
  private static final double LIMIT = 60;

  public void print() {
    List<Chain> chains =
        Arrays.stream(Chain.values()).filter(chain -> options.wants(chain.title())).toList();
    if (!chains.isEmpty()) {
      System.out.printf("%nTimes are in %s. Memory is the peak in use.%n%n", options.unit());
      System.out.println(
          "| Problem | n | Time | At 10n | Ratio | MB | At 10n | Ratio | Steps | At 10n |\n"
              + "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
      chains.forEach(this::print);
    }
  }

  private void print(Chain chain) {
    int n = options.scaled(LENGTH);
    try (Instance small = chain.generate(n, options.seed());
        Instance large = chain.generate(GROWTH * n, options.seed())) {
      // The long chain goes first, which warms the code for the short one.
      Timing slow = fastest(large);
      Timing quick = fastest(small);
      double more = megabytes(large, slow);
      double less = megabytes(small, quick);
      System.out.printf(
          Locale.ROOT,
          "| %s | %,d | %s | %s | %.1f | %.1f | %.1f | %.1f | %d | %d |%n",
          chain.title(),
          n,
          quick,
          slow,
          quick.solved() && slow.solved() ? slow.seconds() / quick.seconds() : Double.NaN,
          less,
          more,
          more / less,
          quick.result().iterations(),
          slow.result().iterations());
    }
  }

  private Timing fastest(Instance instance) {
    Timing best = Timing.of(instance, MethodType.AUTO, LIMIT, options.cpu());
    for (int run = 1; run < RUNS && best.solved(); run++) {
      best = best.better(Timing.of(instance, MethodType.AUTO, LIMIT, options.cpu()));
    }
    return best;
  }

  private double megabytes(Instance instance, Timing timing) {
    Runnable solve = () -> Timing.of(instance, MethodType.AUTO, LIMIT, options.cpu());
    return LiveMemory.peakBytes(solve, timing.wallSeconds()) / 1e6;
  }
}
