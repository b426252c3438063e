package dev.switchback.bench;

import dev.switchback.function.Draw;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.method.Program;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Setup;
import dev.switchback.solve.Solver;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;

/**
 * A stochastic step on least absolute deviations of more and more rows, beside one exact
 * evaluation. The figures are the least processor time of several solves.
 */
public final class StochasticStep {
  private static final int COLUMNS = 50;
  private static final int STEPS = 300_000;
  private static final int TRIALS = 4;

  private StochasticStep() {}

  public static void main(String[] arguments) {
    System.out.println("| Rows | Data, MB | A step, µs | An exact evaluation, µs |");
    System.out.println("|--:|--:|--:|--:|");
    for (int rows = 1000; rows <= 1_000_000; rows *= 10) {
      try (Draw draw = new Draw(1);
          DenseMatrix a = DenseMatrix.zeros(rows, COLUMNS)) {
        for (int i = 0; i < rows; i++) {
          a.setRow(i, draw.normal(COLUMNS, 1));
        }
        LossRows losses = new LossRows(a, draw.normal(rows, 1), KinkedLoss.ABSOLUTE);
        report(rows, new RowTerm(losses, Reduction.MEAN, null), draw);
      }
    }
  }

  private static void report(int rows, Term objective, Draw draw) {
    Program program = new Program(objective, List.of(), new Ball(new double[COLUMNS], 1));
    Plan plan = Setup.endless(MethodType.STOCHASTIC, STEPS).plan(program);
    System.out.printf(
        Locale.ROOT,
        "| %,d | %,.1f | %.2f | %,.0f |%n",
        rows,
        8e-6 * rows * COLUMNS,
        micros(() -> Solver.solve(plan, Monitor.NONE)) / STEPS,
        micros(() -> objective.evaluate(draw.normal(COLUMNS, 1), 1, new double[COLUMNS])));
  }

  private static double micros(Runnable work) {
    long least = Long.MAX_VALUE;
    for (int trial = 0; trial < TRIALS; trial++) {
      long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      work.run();
      least =
          Math.min(least, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before);
    }
    return least / 1e3;
  }
}
