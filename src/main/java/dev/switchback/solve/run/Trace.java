package dev.switchback.solve.run;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Standing;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.solve.Limits;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run's history. The gaps between its entries grow by a 32nd, so it never has 1,400 of them. */
public final class Trace {
  /** The share of the time that may go on evaluating what a method does not know. */
  private static final double EVALUATION_SHARE = 0.05;

  private final Limits limits;
  private final Verifier verifier;
  private final List<Progress> entries = new ArrayList<>();
  private long next;
  private double fraction;
  private double firstShortfall = Double.NaN;
  private double evaluationSeconds;

  public Trace(Limits limits, Verifier verifier) {
    this.limits = limits;
    this.verifier = verifier;
  }

  /** Records the method's state if an entry is due. */
  public void offer(EngineRun method, long iteration, double seconds) {
    if (iteration >= next) {
      next = iteration + 1 + iteration / 32;
      entries.add(observe(method, iteration, seconds));
    }
  }

  public Progress observe(EngineRun method, long iteration, double seconds) {
    Standing standing = method.standing();
    double objective = standing.objective();
    double violation = standing.violation();
    if (Double.isNaN(objective)
        && iteration > 0
        && evaluationSeconds <= EVALUATION_SHARE * seconds) {
      long began = System.nanoTime();
      Measurement figures = verifier.measure(standing.x());
      objective = figures.objective();
      violation = figures.violation();
      evaluationSeconds += (System.nanoTime() - began) / 1e9;
    }
    Bound bound = standing.bound();
    double lowerBound = bound == null ? Double.NaN : bound.value();
    double gap = Math.max(0, objective - lowerBound);
    advance(Double.isNaN(method.fraction()) ? digits(objective, gap) : method.fraction());
    advance(Math.max(seconds / limits.seconds(), (double) iteration / limits.iterations()));
    return new Progress(
        iteration,
        seconds,
        fraction,
        Report.finite(objective),
        Report.finite(lowerBound),
        Report.finite(gap),
        Report.finite(violation),
        planar(method.point()));
  }

  /** The share of the wanted digits that have been won since the first gap. */
  private double digits(double objective, double gap) {
    double shortfall = Math.log(gap / verifier.tolerance().gapAllowed(objective));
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

  public List<Progress> entries() {
    return List.copyOf(entries);
  }

  /** The history, ending in the result. */
  public List<Progress> finish(Result result) {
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
