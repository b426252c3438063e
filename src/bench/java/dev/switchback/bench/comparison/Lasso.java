package dev.switchback.bench.comparison;

import dev.switchback.Synthetic;
import java.util.Arrays;
import java.util.List;

/** The lasso: the mean squared error plus λ‖x‖₁. */
record Lasso(Sample sample, double lambda) implements Workload {
  Lasso(Synthetic.Rows rows) {
    this(Sample.of(rows), rows.lassoWeight());
  }

  @Override
  public String fields() {
    return """
        "objective": [{"type": "squared", "reduce": "mean", %s},
          {"type": "absolute", "weight": %s}]"""
        .formatted(Workload.rows(0, "b"), lambda);
  }

  @Override
  public List<Sample> samples() {
    return List.of(sample);
  }

  @Override
  public double objective(double[] x) {
    return Arrays.stream(sample.residuals(x)).map(r -> r * r).sum() / sample.rows()
        + lambda * Arrays.stream(x).map(Math::abs).sum();
  }
}
