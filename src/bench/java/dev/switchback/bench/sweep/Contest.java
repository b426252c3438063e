package dev.switchback.bench.sweep;

import dev.switchback.solve.MethodType;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The best run of each engine, and of {@code auto}, on one problem. */
record Contest(Timing level, Timing interior, Timing auto) {
  private static final List<MethodType> ORDER =
      List.of(MethodType.AUTO, MethodType.INTERIOR, MethodType.LEVEL);

  /** The methods take turns, for so many rounds or until each has had so many seconds. */
  private static final int ROUNDS = 7;

  private static final double REPEAT_SECONDS = 0.5;

  /** Before this many seconds, no engine is stopped for being slower than another. */
  private static final double LEAST_LIMIT = 0.4;

  /** Two objectives with gaps of 1e-6, at points feasible to 1e-6, agree to this share. */
  private static final double AGREEMENT = 1e-5;

  static Contest of(Instance instance, SweepOptions options) {
    Map<MethodType, Timing> best = new EnumMap<>(MethodType.class);
    Map<MethodType, Double> spent = new EnumMap<>(MethodType.class);
    double limit = options.cap();
    for (int round = 0; round < ROUNDS; round++) {
      for (MethodType method : ORDER) {
        if (round == 0 || (best.get(method).solved() && spent.get(method) < REPEAT_SECONDS)) {
          // An engine's time must not cut auto short: by how much it loses is the figure sought.
          double allowed = method == MethodType.AUTO ? options.cap() : limit;
          Timing timing = Timing.of(instance, method, allowed, options.cpu());
          best.merge(method, timing, Timing::better);
          spent.merge(method, timing.seconds(), Double::sum);
          if (timing.solved()) {
            double patience = Math.max(LEAST_LIMIT, options.patience() * timing.wallSeconds());
            limit = Math.min(limit, patience);
          }
        }
      }
    }
    return new Contest(
        best.get(MethodType.LEVEL), best.get(MethodType.INTERIOR), best.get(MethodType.AUTO));
  }

  /**
   * The time of auto over that of the better engine. It is a lower bound if auto did not solve the
   * problem, an upper bound if only auto did, and NaN if no method did.
   */
  double ratio() {
    Timing engine = level.better(interior);
    return auto.solved() || engine.solved() ? auto.seconds() / engine.seconds() : Double.NaN;
  }

  String ratioText() {
    if (Double.isNaN(ratio())) {
      return "unsolved";
    }
    String bound = !auto.solved() ? "> " : level.solved() || interior.solved() ? "" : "< ";
    return String.format(Locale.ROOT, "%s%.2f", bound, ratio());
  }

  boolean agrees() {
    DoubleSummaryStatistics optima =
        Stream.of(level, interior, auto)
            .filter(Timing::solved)
            .mapToDouble(timing -> timing.result().objective())
            .summaryStatistics();
    return optima.getCount() == 0
        || optima.getMax() - optima.getMin() <= AGREEMENT * Math.abs(optima.getMax());
  }
}
