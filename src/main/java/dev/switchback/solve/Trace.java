package dev.switchback.solve;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Method;
import dev.switchback.method.Standing;
import dev.switchback.method.switching.SwitchingMethod;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run's history. The gaps between its entries grow by a 32nd, so it never has 1,400 of them. */
final class Trace {
  /** The share of the time that may go on evaluating what a method does not know. */
  private static final double EVALUATION_SHARE = 0.05;

  private final Plan plan;
  private final List<Progress> entries = new ArrayList<>();
  private long next;
  private double fraction;
  private double firstShortfall = Double.NaN;
  private double evaluationSeconds;

  Trace(Plan plan) {
    this.plan = plan;
  }

  /** Records the method's state if an entry is due. */
  void offer(Method method, long iteration, double seconds) {
    if (iteration >= next) {
      next = iteration + 1 + iteration / 32;
      entries.add(observe(method, iteration, seconds));
    }
  }

  Progress observe(Method method, long iteration, double seconds) {
    Standing standing = method.standing();
    double objective = standing.objective();
    double violation = standing.violation();
    if (Double.isNaN(objective)
        && iteration > 0
        && evaluationSeconds <= EVALUATION_SHARE * seconds) {
      long began = System.nanoTime();
      Figures figures = Figures.at(plan.problem().program(), standing.x());
      objective = figures.objective();
      violation = figures.violation();
      evaluationSeconds += Planner.since(began);
    }
    Bound bound = standing.bound();
    double lowerBound = bound == null ? Double.NaN : bound.value();
    double gap = Math.max(0, objective - lowerBound);
    Limits limits = plan.problem().limits();
    advance(method instanceof SwitchingMethod loop ? loop.fraction() : digits(objective, gap));
    advance(Math.max(seconds / limits.seconds(), (double) iteration / limits.iterations()));
    return new Progress(
        iteration,
        seconds,
        fraction,
        Figures.finite(objective),
        Figures.finite(lowerBound),
        Figures.finite(gap),
        Figures.finite(violation),
        planar(method.point()));
  }

  /** The share of the wanted digits that have been won since the first gap. */
  private double digits(double objective, double gap) {
    double shortfall = Math.log(gap / plan.tolerance().gapAllowed(objective));
    if (!(firstShortfall > 0 && Double.isFinite(firstShortfall))) {
      firstShortfall = shortfall;
    }
    return shortfall > 0 ? 1 - shortfall / firstShortfall : Double.NaN;
  }

  private void advance(double estimate) {
    fraction = estimate > fraction ? Math.min(0.99, estimate) : fraction;
  }

  private static double @Nullable [] planar(double[] x) {
    return x.length == 2 && Vectors.isFinite(x) ? x.clone() : null;
  }

  List<Progress> entries() {
    return List.copyOf(entries);
  }

  /** The history, ending in the result. */
  List<Progress> finish(Result result) {
    entries.removeIf(entry -> entry.iteration() == result.iterations());
    entries.add(
        new Progress(
            result.iterations(),
            result.seconds(),
            result.limit() == Result.Limit.CANCELLED ? fraction : 1,
            result.objective(),
            result.lowerBound(),
            result.gap(),
            result.maxViolation(),
            planar(result.x())));
    return entries();
  }
}
