package dev.switchback.bench.comparison;

import java.util.Arrays;
import java.util.List;

/** The ridge SVM: the mean hinge loss plus (λ/2)‖x‖². */
record Svm(Sample sample, double lambda) implements Workload {
  @Override
  public String fields() {
    return """
        "objective": [{"type": "hinge", "reduce": "mean", %s}, {"type": "squared", "weight": %s}]"""
        .formatted(Workload.rows(0, "y"), lambda / 2);
  }

  @Override
  public List<Sample> samples() {
    return List.of(sample);
  }

  @Override
  public double objective(double[] x) {
    return sample.meanHinge(x) + lambda / 2 * Arrays.stream(x).map(v -> v * v).sum();
  }
}
