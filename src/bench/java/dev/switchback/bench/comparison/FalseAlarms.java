package dev.switchback.bench.comparison;

import dev.switchback.Synthetic;
import java.util.List;

/** The positives' mean hinge loss, with a cap on the negatives'. */
record FalseAlarms(Sample positives, Sample negatives) implements Workload.Linear {
  private static final double CAP = 0.1;

  FalseAlarms(Synthetic.Rows rows) {
    this(Sample.of(rows.labelled(1)), Sample.of(rows.labelled(-1)));
  }

  @Override
  public String fields() {
    return """
        "objective": [{"type": "hinge", "reduce": "mean", %s}],
        "constraints": [{"type": "convex", "atMost": %s,
          "terms": [{"type": "hinge", "reduce": "mean", %s}]}]"""
        .formatted(Workload.rows(0, "y"), CAP, Workload.rows(1, "y"));
  }

  @Override
  public List<Sample> samples() {
    return List.of(positives, negatives);
  }

  @Override
  public double objective(double[] x) {
    return positives.meanHinge(x);
  }

  @Override
  public double violation(double[] x) {
    return Math.max(0, negatives.meanHinge(x) - CAP);
  }

  /** A slack s ≥ 1 − y·⟨a, x⟩ for each row. */
  @Override
  public LinearProgram program() {
    LinearProgram lp = new LinearProgram(positives.columns(), LinearProgram.FREE);
    for (double[] row : positives.values()) {
      lp.atLeast(1).plus(1, row).plus(1, lp.variable(1, 0));
    }
    LinearProgram.Row cap = lp.atLeast(-CAP * negatives.rows());
    for (double[] row : negatives.values()) {
      int slack = lp.variable(0, 0);
      lp.atLeast(1).plus(-1, row).plus(1, slack);
      cap.plus(-1, slack);
    }
    return lp;
  }
}
