package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/** L-BFGS on top of another model, without a penalty. It does not close that model. */
public final class LimitedMemoryBfgs implements StepModel {
  /** The most pairs that are kept. */
  public static final int MEMORY = 20;

  private record Pair(double[] step, double[] change, double product) {}

  private final StepModel base;
  private final List<Pair> pairs = new ArrayList<>();

  /** The factor on the base's inverse that fits the latest pair. */
  private double scale = 1;

  public LimitedMemoryBfgs(StepModel base) {
    this.base = base;
  }

  @Override
  public Step minimise(double[] x, double[] gradient) {
    double[] rest = gradient.clone();
    double[] shares = new double[pairs.size()];
    for (int k = shares.length - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      shares[k] = Vectors.dot(pair.step, rest) / pair.product;
      Vectors.addScaled(-shares[k], pair.change, rest);
    }
    double[] direction = base.minimise(x, rest).direction();
    Vectors.scale(scale, direction);
    for (int k = 0; k < shares.length; k++) {
      Pair pair = pairs.get(k);
      double back = Vectors.dot(pair.change, direction) / pair.product;
      Vectors.addScaled(-shares[k] - back, pair.step, direction);
    }
    return Step.along(x, gradient, direction);
  }

  @Override
  public void update(double[] step, double[] change) {
    double product = Vectors.dot(step, change);
    double fitted = product / (2 * base.minimise(step, change).decrease());
    if (product > 0 && fitted > 0 && Double.isFinite(fitted)) {
      scale = fitted;
      pairs.add(new Pair(step, change, product));
      if (pairs.size() > MEMORY) {
        pairs.remove(0);
      }
    }
  }
}
