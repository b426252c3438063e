package dev.switchback.method.level;

import dev.switchback.function.Norm;
import dev.switchback.linalg.Vectors;

/** The lengths by which near and far are judged, in the columns' scales. */
final class Scale {
  /** A gap is sought within so many times the size. Farther out, rounding swamps six digits. */
  private static final double HORIZON = 1e8;

  /** A gap that holds within fewer times the size than this proves too little to stop. */
  private static final double LEAST_RADIUS = 100;

  final Norm norm;

  /** About how far the answer is from the start. */
  final double firstLength;

  /** Whether the start is the origin, or was moved from it only to get into the domain. */
  final boolean cold;

  private final Model model;
  private final Metric metric;
  final double[] start;
  private final double startLength;
  private double extent = Double.NaN;

  /** The guess is the distance over which the first slope would use up the objective. */
  Scale(Model model, Metric metric, double[] start, double guess) {
    this.model = model;
    this.metric = metric;
    this.start = start;
    norm = metric.columnNorm();
    model.linear.values().forEach(rows -> rows.measureIn(norm));
    double[] origin = new double[start.length];
    startLength = metric.plainDistance(start, origin);
    double length = metric.distance(start, origin);
    model.program.domain().project(origin);
    cold = Vectors.distance(start, origin) == 0;
    if (guess > 0 && guess < (length > 0 ? length : Double.POSITIVE_INFINITY)) {
      length = guess;
    }
    double unit = Vectors.norm(metric.scales);
    firstLength = length > 0 ? length : extent() > 0 ? Math.min(extent(), unit) : unit;
  }

  double size(double[] centre) {
    return firstLength + startLength + metric.plainDistance(centre, start);
  }

  double horizon(double[] centre) {
    return HORIZON * size(centre);
  }

  double leastRadius(double[] centre) {
    return LEAST_RADIUS * size(centre);
  }

  /** Whether the trial breaks only linear rows, and lies within rounding of them. */
  boolean withinRounding(Trial trial) {
    double blur = 1e-12 * norm.primal(trial.x());
    return model.parts.stream()
        .allMatch(
            part ->
                trial.excesses()[part.index]
                    <= (model.linear.containsKey(part) ? blur : model.tolerance));
  }

  /** Whether x lies beyond so many times the scale of the data. */
  boolean beyond(double[] x, double times) {
    double distance = metric.plainDistance(x, start);
    return distance > times * firstLength && distance > times * extent();
  }

  /** It takes passes over the data, and most runs never ask. */
  private double extent() {
    if (Double.isNaN(extent)) {
      extent = Extent.of(model, metric, start);
    }
    return extent;
  }
}
