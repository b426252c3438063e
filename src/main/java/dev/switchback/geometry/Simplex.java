package dev.switchback.geometry;

/** x ≥ 0 with Σx = total. */
public record Simplex(int dimension, double total) implements Domain {

  @Override
  public boolean bounded() {
    return true;
  }

  @Override
  public void project(double[] x) {
    WaterLevel.fill(x, null, total, false);
  }

  @Override
  public double minimum(double[] slope) {
    double least = Double.POSITIVE_INFINITY;
    for (double entry : slope) {
      least = Math.min(least, entry);
    }
    return total * least;
  }
}
