package dev.switchback.method.level;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Seeded problems of the kinds that users bring. */
record Workloads(Data data) {

  private static Program free(Term objective, int n, Constraint... constraints) {
    return new Program(objective, List.of(constraints), Box.free(n));
  }

  /** The mean distance to 100 points in the unit ball, under 200 linear rows. */
  Program paper() {
    Term mean =
        new RowTerm(new DistanceRows(data.matrix(data.normal(100, 500))), Reduction.MEAN, null);
    Constraint rows =
        data.linear(data.normal(200, 500), Vectors.filled(200, -Data.INF), new double[200]);
    return new Program(mean, List.of(rows), new Ball(new double[500], 1));
  }

  /** Correlated columns, the first an intercept. */
  private double[][] features(int rows, int n) {
    double[][] a = data.normal(rows, n);
    for (double[] row : a) {
      for (int j = 1; j < n; j++) {
        row[j] = 0.5 * row[j - 1] + row[j];
      }
      row[0] = 1;
    }
    return a;
  }

  /** A fit with heavy-tailed noise, on columns five decades apart. */
  Program fit(int rows, int n, KinkedLoss loss, Reduction reduction) {
    double[][] a = features(rows, n);
    double[] b = Data.times(a, data.normal(n));
    Arrays.setAll(b, i -> b[i] + data.random.nextGaussian() * (data.chance(0.1) ? 10 : 1));
    for (double[] row : a) {
      Arrays.setAll(row, j -> row[j] * Math.pow(10, 5.0 * j / n - 2));
    }
    return free(data.rows(a, b, loss, reduction), n);
  }

  private double[] labels(double[][] a) {
    double[] scores = Data.times(a, data.normal(a[0].length));
    double noise = 0.5 * Math.sqrt(a[0].length);
    return Arrays.stream(scores)
        .map(s -> Math.signum(s + noise * data.random.nextGaussian()))
        .toArray();
  }

  private Term meanHinge(double[][] a, double[] labels) {
    return new RowTerm(LossRows.hinge(data.matrix(a), labels), Reduction.MEAN, null);
  }

  /** The positives' hinge loss, with a cap on the negatives'. */
  Program falseAlarm(int rows, int n) {
    double[][] a = features(rows, n);
    double[] labels = labels(a);
    Term[] losses = new Term[2];
    for (int k = 0; k < 2; k++) {
      double label = 1 - 2 * k;
      double[][] own =
          IntStream.range(0, rows)
              .filter(i -> labels[i] == label)
              .mapToObj(i -> a[i])
              .toArray(double[][]::new);
      losses[k] = meanHinge(own, Vectors.filled(own.length, label));
    }
    return free(losses[0], n, new ConvexConstraint("false alarms", losses[1], 0.1));
  }

  Program ridgeSvm(int rows, int n, double lambda) {
    double[][] a = data.normal(rows, n);
    return free(
        Data.sum(meanHinge(a, labels(a)), Data.penalty(n, new SquaredLoss(), lambda / 2)), n);
  }

  /** The least CVaR of a portfolio's losses, with a mean return above the assets' average. */
  Program portfolio(int rows, int n) {
    double[][] losses = data.normal(rows, n);
    double[] risk = data.random.doubles(n, 0.5, 2).toArray();
    double[] mean =
        Arrays.stream(risk).map(r -> 1e-3 * (r + data.random.nextGaussian() / 4)).toArray();
    for (double[] row : losses) {
      double market = data.random.nextGaussian();
      Arrays.setAll(row, j -> 0.01 * risk[j] * (row[j] + 0.5 * market) - mean[j]);
    }
    Constraint gain =
        data.linear(
            new double[][] {mean},
            new double[] {1.1 * Vectors.sum(mean) / n},
            new double[] {Data.INF});
    Term cvar = data.rows(losses, new double[rows], KinkedLoss.AFFINE, Reduction.cvar(0.95));
    return new Program(cvar, List.of(gain), new Simplex(n, 1));
  }

  Program largestQuadratic(int count, int n) {
    List<Term> branches = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double[][] p = Data.gram(data.normal(n, n));
      Arrays.stream(p).forEach(row -> Vectors.scale(1.0 / n, row));
      branches.add(new QuadraticTerm(data.matrix(p), data.normal(n), data.random.nextGaussian()));
    }
    return free(new MaxTerm(branches), n);
  }

  /** One coefficient in a hundred is not zero, and λ is a tenth of the one that gives zero. */
  Program lasso(int rows, int n) {
    double[][] a = data.normal(rows, n);
    double[] truth = data.normal(n);
    Arrays.setAll(truth, j -> j % 100 == 0 ? truth[j] : 0);
    double[] b = Data.times(a, truth);
    Arrays.setAll(b, i -> b[i] + 0.5 * data.random.nextGaussian());
    Term loss = data.rows(a, b, new SquaredLoss(), Reduction.MEAN);
    double[] slope = new double[n];
    loss.evaluate(new double[n], 1, slope);
    return free(
        Data.sum(loss, Data.penalty(n, KinkedLoss.ABSOLUTE, Vectors.maxAbs(slope) / 10)), n);
  }
}
