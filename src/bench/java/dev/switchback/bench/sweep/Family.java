package dev.switchback.bench.sweep;

import dev.switchback.Synthetic;
import dev.switchback.linalg.Matrix;
import java.util.Arrays;
import java.util.Random;

/** The kinds of problem that are swept. */
enum Family {
  QUANTILE(
      "quantile",
      """
      "objective": [{"type": "quantile", "tau": 0.8, "A": $A, "b": $b}]"""),
  HINGE(
      "hinge with ridge",
      """
      "objective": [{"type": "hinge", "A": $A, "y": $b}, {"type": "squared"}]"""),
  LOGISTIC(
      "logistic with ridge",
      """
      "objective": [{"type": "logistic", "A": $A, "y": $b}, {"type": "squared"}]"""),
  CVAR(
      "CVaR with a budget",
      """
      "objective": [{"type": "affine", "A": $A, "reduce": "cvar", "alpha": 0.95}],
      "domain": {"type": "simplex"}"""),
  BOUNDED_SQUARES(
      "bounded squares",
      """
      "objective": [{"type": "squared", "A": $A, "b": $b}],
      "domain": {"type": "box", "lower": 0, "upper": 1}"""),
  LINEAR_ROWS(
      "linear rows",
      """
      "objective": [{"type": "linear", "c": -1}],
      "constraints": [{"type": "linear", "A": $A, "atMost": $b}],
      "domain": {"type": "box", "lower": -10, "upper": 10}""");

  private final String title;
  private final String fields;

  Family(String title, String fields) {
    this.title = title;
    this.fields = fields;
  }

  String title(Shape shape) {
    return title + ", " + shape;
  }

  Instance generate(Shape shape, long seed) {
    Random random = new Random(seed);
    Matrix a = shape.matrix(random);
    double[] scores = new double[shape.rows()];
    a.multiply(new Synthetic(random).normal(shape.variables()), scores);
    double noise = Math.sqrt(shape.filled()) / 2;
    Arrays.setAll(scores, i -> target(scores[i] + noise * random.nextGaussian()));
    return new Instance(fields, a, scores);
  }

  private double target(double score) {
    return switch (this) {
      case HINGE, LOGISTIC -> Math.signum(score);
      case LINEAR_ROWS -> 1 + Math.abs(score);
      case QUANTILE, CVAR, BOUNDED_SQUARES -> score;
    };
  }
}
