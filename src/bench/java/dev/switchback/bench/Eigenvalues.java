package dev.switchback.bench;

import dev.switchback.function.spectral.LargestEigenvalue;
import dev.switchback.function.spectral.SpectralTerm;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.Program;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Minimises λ_max(Σ w_k·A_k) over the simplex, for dense symmetric A_k with normal entries, by
 * {@code auto} and by the interior method, on one core. Arguments: the order and the weights.
 */
public final class Eigenvalues {
  private Eigenvalues() {}

  public static void main(String[] args) {
    int order = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
    int weights = args.length > 1 ? Integer.parseInt(args[1]) : 20;
    Shards.limitThreads(1);
    compare(60, weights, false);
    compare(order, weights, true);
  }

  private static void compare(int n, int weights, boolean shown) {
    Random random = new Random(1);
    try (DenseMatrix data = DenseMatrix.zeros(n * n, weights)) {
      for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++) {
          double[] entries = random.doubles(weights).map(u -> random.nextGaussian()).toArray();
          data.setRow(i * n + j, entries);
          data.setRow(j * n + i, entries);
        }
      }
      double auto = seconds(data, n, MethodType.AUTO, shown);
      double interior = seconds(data, n, MethodType.INTERIOR, shown);
      if (shown) {
        System.out.printf(Locale.ROOT, "auto is %.1f times as fast%n", interior / auto);
      }
    }
  }

  /** The processor time of one solve. */
  private static double seconds(DenseMatrix data, int n, MethodType type, boolean shown) {
    Program program =
        new Program(
            new SpectralTerm(new LargestEigenvalue(n), data, new double[n * n]),
            List.of(),
            new Simplex(data.columns(), 1));
    MethodSettings method =
        new MethodSettings(type, null, null, null, null, null, null, null, null, null, null, null);
    Limits limits = new Limits(3600, Limits.DEFAULT.iterations());
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    Problem problem =
        new Problem(program, null, method, ReferenceSettings.AUTO, Accuracy.DEFAULT, null, limits);
    Result result = Solver.solve(Planner.plan(problem), Monitor.NONE).result();
    double seconds = (clock.getCurrentThreadCpuTime() - start) / 1e9;
    if (shown) {
      System.out.printf(
          Locale.ROOT,
          "%-9s %-30s %-8s %.8f %5d steps %7.2f s%n",
          type.label(),
          result.method().route(),
          result.status(),
          result.objective(),
          result.iterations(),
          seconds);
    }
    return seconds;
  }
}
