package dev.switchback.bench.comparison;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A sparse linear program, where LP solvers are at home: min Σ x with Ax ≥ 1 and x ≥ 0. */
record Covering(Sample sample) implements Workload.Linear {
  private static final int FILLED = 5;

  static Covering of(Random random, int rows, int columns) {
    int[][] indices = new int[rows][];
    double[][] values = new double[rows][];
    Arrays.setAll(
        indices, i -> random.ints(0, columns).distinct().limit(FILLED).sorted().toArray());
    Arrays.setAll(values, i -> random.doubles(FILLED, 0.5, 1.5).toArray());
    return new Covering(new Sample(columns, indices, values, Vectors.filled(rows, 1)));
  }

  @Override
  public String fields() {
    return """
        "objective": [{"type": "linear", "c": 1}], "domain": {"type": "box", "lower": 0},
        "constraints": [{"type": "linear", "A": {"dataset": "0"}, "atLeast": 1}]""";
  }

  @Override
  public List<Sample> samples() {
    return List.of(sample);
  }

  @Override
  public double objective(double[] x) {
    return Arrays.stream(x).sum();
  }

  @Override
  public double violation(double[] x) {
    double shortfall = Arrays.stream(sample.residuals(x)).map(r -> -r).reduce(0, Math::max);
    return Arrays.stream(x).map(v -> -v).reduce(shortfall, Math::max);
  }

  @Override
  public LinearProgram program() {
    LinearProgram lp = new LinearProgram(sample.columns(), 0);
    lp.variables.replaceAll(z -> new LinearProgram.Variable(1, z.lower(), z.upper()));
    for (int i = 0; i < sample.rows(); i++) {
      LinearProgram.Row row = lp.atLeast(1);
      for (int k = 0; k < FILLED; k++) {
        row.plus(sample.values()[i][k], sample.column(i, k));
      }
    }
    return lp;
  }
}
