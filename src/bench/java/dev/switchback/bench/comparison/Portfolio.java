package dev.switchback.bench.comparison;

import dev.switchback.Synthetic;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The least mean of the worst twentieth of the losses, on a simplex, with a wanted return. */
record Portfolio(Synthetic.Market market) implements Workload.Linear {
  @Override
  public String fields() {
    return """
        "objective": [{"type": "affine", "A": {"dataset": "0"}, "reduce": "cvar", "alpha": 0.95}],
        "constraints": [{"type": "linear", "A": [%s], "atLeast": 1}],
        "domain": {"type": "simplex"}"""
        .formatted(Arrays.toString(gains()));
  }

  /** In units of the wanted return, so that every solver's tolerance on it is relative. */
  private double[] gains() {
    return Arrays.stream(market.returns()).map(r -> r / market.wantedReturn()).toArray();
  }

  private int tail() {
    return market.losses().length / 20;
  }

  @Override
  public List<Sample> samples() {
    return List.of(
        Sample.of(new Synthetic.Rows(market.losses(), new double[market.losses().length])));
  }

  @Override
  public double objective(double[] x) {
    double[] losses = samples().get(0).residuals(x);
    return Arrays.stream(losses).sorted().skip(losses.length - tail()).sum() / tail();
  }

  @Override
  public double violation(double[] x) {
    double outside =
        Math.max(Math.abs(Arrays.stream(x).sum() - 1), -Arrays.stream(x).min().orElseThrow());
    double[] gains = gains();
    return Math.max(
        outside, 1 - IntStream.range(0, x.length).mapToDouble(j -> gains[j] * x[j]).sum());
  }

  /** Rockafellar and Uryasev's form times the tail's size k: min kt + Σ s with s + t ≥ Lx. */
  @Override
  public LinearProgram program() {
    int n = market.returns().length;
    LinearProgram lp = new LinearProgram(n, 0);
    int threshold = lp.variable(tail(), LinearProgram.FREE);
    for (double[] losses : market.losses()) {
      lp.atLeast(0).plus(-1, losses).plus(1, threshold).plus(1, lp.variable(1, 0));
    }
    lp.atLeast(1).plus(1, gains());
    lp.equalTo(1).plus(1, Vectors.filled(n, 1));
    return lp;
  }
}
