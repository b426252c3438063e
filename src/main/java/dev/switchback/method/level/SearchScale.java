package dev.switchback.method.level;

import dev.switchback.function.Norm;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.level.projection.Metric;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Trial;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.data.DataExtent;
import dev.switchback.verify.data.Rounding;

/** The lengths by which the search judges near and far, in the columns' scales. */
final class SearchScale {
  private final Norm norm;

  /** About how far the answer is from the start. */
  final double firstLength;

  /** Whether the start is the origin, or was moved from it only to get into the domain. */
  final boolean cold;

  private final LevelProblem problem;
  private final Metric metric;
  final double[] start;
  private final double startLength;
  private double extent = Double.NaN;

  /** The guess is the distance over which the first subgradient would use up the objective. */
  SearchScale(LevelProblem problem, Metric metric, double[] start, double guess) {
    this.problem = problem;
    this.metric = metric;
    this.start = start;
    norm = metric.columnNorm();
    problem.linear.values().forEach(rows -> rows.measureIn(norm));
    double[] origin = new double[start.length];
    startLength = metric.plainDistance(start, origin);
    double length = metric.distance(start, origin);
    cold = isCold(problem.program, start);
    if (guess > 0 && guess < (length > 0 ? length : Double.POSITIVE_INFINITY)) {
      length = guess;
    }
    double unit = Vectors.norm(metric.scales);
    firstLength = length > 0 ? length : extent() > 0 ? Math.min(extent(), unit) : unit;
  }

  static boolean isCold(Program program, double[] start) {
    double[] origin = new double[start.length];
    program.domain().project(origin);
    return Vectors.distance(start, origin) == 0;
  }

  /** The length of the longest step. */
  double horizon(double[] centre) {
    return Tuning.HORIZON * (firstLength + startLength + metric.plainDistance(centre, start));
  }

  /** Whether the trial breaks only linear rows, and lies within rounding of them. */
  boolean withinRounding(Trial trial) {
    double blur = Rounding.CANCELLED * norm.primal(trial.x());
    return problem.parts.stream()
        .allMatch(
            part ->
                trial.excesses()[part.index]
                    <= (problem.linear.containsKey(part) ? blur : trial.allowed()[part.index]));
  }

  /** Whether x lies beyond so many times the scale of the data. */
  boolean beyond(double[] x, double times) {
    double distance = metric.plainDistance(x, start);
    return distance > times * firstLength && distance > times * extent();
  }

  /** It reads every linear row, and most runs never ask. */
  private double extent() {
    if (Double.isNaN(extent)) {
      extent =
          Math.max(startLength, new DataExtent(problem.program, metric.scales, false).farthest());
    }
    return extent;
  }
}
