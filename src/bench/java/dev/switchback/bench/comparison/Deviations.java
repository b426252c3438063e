package dev.switchback.bench.comparison;

import java.util.Arrays;
import java.util.List;

/** Least absolute deviations: min ‖Ax − b‖₁. */
record Deviations(Sample sample) implements Workload.Linear {
  @Override
  public String fields() {
    return """
        "objective": [{"type": "absolute", %s}]"""
        .formatted(Workload.rows(0, "b"));
  }

  @Override
  public List<Sample> samples() {
    return List.of(sample);
  }

  @Override
  public double objective(double[] x) {
    return Arrays.stream(sample.residuals(x)).map(Math::abs).sum();
  }

  /** min Σ p + q with Ax + p − q = b. The dual has one row a column of A. */
  @Override
  public LinearProgram program() {
    LinearProgram lp = new LinearProgram(sample.columns(), LinearProgram.FREE);
    for (int i = 0; i < sample.rows(); i++) {
      lp.equalTo(sample.targets()[i])
          .plus(1, sample.values()[i])
          .plus(1, lp.variable(1, 0))
          .plus(-1, lp.variable(1, 0));
    }
    return lp;
  }
}
