package dev.switchback.solve;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;

/**
 * The experiment of Titov et al. (2021): the mean distance to 100 points, under 200 rows ⟨α,x⟩ ≤ 0,
 * on the unit ball of 500 variables.
 */
public record PaperExperiment(double[][] points, double[][] rows) {
  private static final int VARIABLES = 500;

  /** Normal data. The paper's table fits the mean 0 and the deviation 1. */
  public static PaperExperiment of(double mean, double deviation) {
    // This generator's algorithm is specified, so every Java release draws the same data.
    Random random = new Random(2021);
    double[][] all = new double[300][VARIABLES];
    for (double[] row : all) {
      Arrays.setAll(row, j -> mean + deviation * random.nextGaussian());
    }
    return new PaperExperiment(Arrays.copyOf(all, 100), Arrays.copyOfRange(all, 100, 300));
  }

  /** The problem for the paper's Algorithm 2, 3, 6 or 7. Θ² = 2, M_f and each M_p are derived. */
  public String json(int algorithm, int inverseEpsilon) {
    return """
        {"objective": [{"type": "distance", "points": %s, "reduce": "mean"}],
         "constraints": [{"type": "linear", "A": %s, "atMost": 0}],
         "domain": {"type": "ball", "radius": 1}, "start": %s, "epsilon": %s,
         "method": {"type": "%s", "constraintRule": "%s", "stop": "theorem"}}"""
        .formatted(
            Arrays.deepToString(points),
            Arrays.deepToString(rows),
            Arrays.toString(Vectors.filled(VARIABLES, 1 / Math.sqrt(VARIABLES))),
            1.0 / inverseEpsilon,
            algorithm == 2 || algorithm == 6 ? "normalized" : "switching",
            algorithm < 6 ? "max" : "first");
  }
}
