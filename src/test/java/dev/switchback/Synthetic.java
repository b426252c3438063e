package dev.switchback;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded tables of the kinds that users bring, for tests and benchmarks. */
public record Synthetic(Random random) {

  /** Rows, and a response or a label for each. */
  public record Rows(double[][] a, double[] b) {
    public Rows labelled(double label) {
      double[][] own =
          IntStream.range(0, a.length)
              .filter(i -> b[i] == label)
              .mapToObj(i -> a[i])
              .toArray(double[][]::new);
      return new Rows(own, Vectors.filled(own.length, label));
    }

    /** A tenth of the least λ at which the mean squared error plus λ‖x‖₁ is least at 0. */
    public double lassoWeight() {
      double[] slope = new double[a[0].length];
      for (int i = 0; i < a.length; i++) {
        Vectors.addScaled(2 * b[i] / a.length, a[i], slope);
      }
      return Vectors.maxAbs(slope) / 10;
    }
  }

  /** Each asset's loss in each scenario, and its expected return. */
  public record Market(double[][] losses, double[] returns) {
    /** A tenth above the assets' average. */
    public double wantedReturn() {
      return 1.1 * Vectors.sum(returns) / returns.length;
    }
  }

  public double[] normal(int length) {
    double[] vector = new double[length];
    Arrays.setAll(vector, j -> random.nextGaussian());
    return vector;
  }

  public double[][] normal(int rows, int columns) {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, i -> normal(columns));
    return matrix;
  }

  public static double[] times(double[][] a, double[] x) {
    return Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, x)).toArray();
  }

  /** Correlated columns, the first an intercept. */
  public double[][] features(int rows, int n) {
    double[][] a = normal(rows, n);
    for (double[] row : a) {
      for (int j = 1; j < n; j++) {
        row[j] = 0.5 * row[j - 1] + row[j];
      }
      row[0] = 1;
    }
    return a;
  }

  /** A linear response with heavy-tailed noise, on columns five decades apart. */
  public Rows regression(int rows, int n) {
    double[][] a = features(rows, n);
    double[] b = times(a, normal(n));
    Arrays.setAll(b, i -> b[i] + random.nextGaussian() * (random.nextDouble() < 0.1 ? 10 : 1));
    double[] scales =
        IntStream.range(0, n).mapToDouble(j -> Math.pow(10, 5.0 * j / n - 2)).toArray();
    for (double[] row : a) {
      Arrays.setAll(row, j -> row[j] * scales[j]);
    }
    return new Rows(a, b);
  }

  /** The rows with labels ±1 from a noisy linear rule. */
  public Rows classes(double[][] a) {
    double[] scores = times(a, normal(a[0].length));
    double noise = 0.5 * Math.sqrt(a[0].length);
    Arrays.setAll(scores, i -> Math.signum(scores[i] + noise * random.nextGaussian()));
    return new Rows(a, scores);
  }

  /** Assets that share one market factor, and pay more for more risk. */
  public Market market(int rows, int n) {
    double[][] losses = normal(rows, n);
    double[] risk = random.doubles(n, 0.5, 2).toArray();
    double[] mean = Arrays.stream(risk).map(r -> 1e-3 * (r + random.nextGaussian() / 4)).toArray();
    for (double[] row : losses) {
      double market = random.nextGaussian();
      Arrays.setAll(row, j -> 0.01 * risk[j] * (row[j] + 0.5 * market) - mean[j]);
    }
    return new Market(losses, mean);
  }

  /** A linear response in which one coefficient in a hundred is not zero. */
  public Rows fewCauses(int rows, int n) {
    double[][] a = normal(rows, n);
    double[] truth = normal(n);
    Arrays.setAll(truth, j -> j % 100 == 0 ? truth[j] : 0);
    double[] b = times(a, truth);
    Arrays.setAll(b, i -> b[i] + 0.5 * random.nextGaussian());
    return new Rows(a, b);
  }
}
