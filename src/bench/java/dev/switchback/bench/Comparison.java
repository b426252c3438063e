package dev.switchback.bench;

import dev.switchback.bench.comparison.BenchmarkSuite;
import java.io.IOException;
import java.util.List;

/** Switchback against other solvers on seeded problems. docs/performance.md has the arguments. */
public final class Comparison {
  private Comparison() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.exit(BenchmarkSuite.of(List.of(arguments)).run() ? 0 : 1);
  }
}
