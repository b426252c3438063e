package dev.switchback.bench.comparison;

import java.util.Arrays;
import java.util.List;

/** The Chebyshev fit: min ‖Ax − b‖∞. */
record Chebyshev(Sample sample) implements Workload.Linear {
  @Override
  public String fields() {
    return """
        "objective": [{"type": "absolute", "reduce": "max", %s}]"""
        .formatted(Workload.rows(0, "b"));
  }

  @Override
  public List<Sample> samples() {
    return List.of(sample);
  }

  @Override
  public double objective(double[] x) {
    return Arrays.stream(sample.residuals(x)).map(Math::abs).max().orElseThrow();
  }

  /** min t with ±Ax + t ≥ ±b. */
  @Override
  public LinearProgram program() {
    LinearProgram lp = new LinearProgram(sample.columns(), LinearProgram.FREE);
    int largest = lp.variable(1, LinearProgram.FREE);
    for (int i = 0; i < sample.rows(); i++) {
      lp.atLeast(sample.targets()[i]).plus(1, sample.values()[i]).plus(1, largest);
      lp.atLeast(-sample.targets()[i]).plus(-1, sample.values()[i]).plus(1, largest);
    }
    return lp;
  }
}
