package dev.switchback.problem.objective;

import dev.switchback.method.Status;
import dev.switchback.model.Objectives.Blend;
import dev.switchback.model.Objectives.Fraction;
import dev.switchback.model.Objectives.Objective;
import dev.switchback.model.Objectives.Ratio;
import dev.switchback.problem.fault.Words;
import dev.switchback.solve.Accuracy;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Minimises offset + p/q by Dinkelbach's method. The ratio is at least t everywhere if and only if
 * p + (offset − t)·q is at least 0 everywhere, which one convex solve decides. Each level t lies a
 * little below the best ratio so far, so a solve either finds a better point or proves that one.
 * Where a solve is unbounded, or has no point to offer, the levels are bisected.
 */
final class RatioSearch {
  private static final int MOST_SOLVES = 60;

  /** Each solve's gap, as a share of the ratio's; and the same for a last attempt at a proof. */
  private static final double MARGIN = 0.1;

  private static final double LAST_MARGIN = 1e-4;

  /** The least share of the answer's denominator that a proof may be limited to. */
  private static final double LEAST_REACH = 0.05;

  /** A ratio this far below its offset has no bound. */
  private static final double FAR = 1e12;

  /** A denominator that is this share of an earlier one, or this small, is 0 to rounding. */
  private static final double VANISHING = 1e-7;

  private static final double TINY = 1e-9;

  /** Below this share of the best one, a denominator may be made of the solver's tolerances. */
  private static final double DOUBTFUL = 1e-3;

  private final Solves solves;
  private final int at;
  private final Objective objective;
  private final Ratio ratio;
  private final List<Blend> held;

  private double relativeGap;

  /** A bound below q, and the largest q of a point that was taken. */
  private double leastQ;

  private double largestQ;

  private @Nullable Stage best;
  private double value = Double.POSITIVE_INFINITY;
  private @Nullable Stage proof;
  private double bound = Double.NEGATIVE_INFINITY;

  /** The highest level that had no better point, and the lowest that was unbounded. */
  private double floor = Double.NEGATIVE_INFINITY;

  private double ceiling = Double.POSITIVE_INFINITY;

  RatioSearch(Solves solves, int at, List<Blend> held) {
    this.solves = solves;
    this.at = at;
    this.held = held;
    objective = solves.objectives().get(at);
    ratio = Objects.requireNonNull(objective.ratio());
  }

  /**
   * Minimises a convex denominator.
   *
   * @throws ProblemException if a feasible point makes it negative
   */
  Stage leastDenominator() {
    Stage least = solves.solve(new Blend(at, 0, 1, 0), held, solves.accuracy());
    double noise = Math.max(10 * least.allowed(), least.result().method().feasibilityTolerance());
    boolean unbounded = least.status() == Status.UNBOUNDED;
    if (!ratio.signKnown() && (unbounded || (least.isFeasible() && least.value() < -noise))) {
      throw objective
          .origin()
          .refuse(
              "The denominator `%1$s` can be negative within the constraints: it %2$s. A ratio's denominator must keep its sign. If only its positive values count, add the constraint `%1$s >= 0`; if it is always negative, negate both sides of the ratio."
                  .formatted(
                      ratio.denominator(),
                      unbounded
                          ? "falls without limit"
                          : "reaches " + Words.rounded(least.value())));
    }
    return least;
  }

  Outcome run() {
    Stage last =
        ratio.convex()
            ? leastDenominator()
            : solves.solve(blend(ratio.offset()), held, solves.accuracy());
    relativeGap = last.result().method().relativeGap();
    if (last.status() == Status.INFEASIBLE || last.status() == Status.LIMIT_REACHED) {
      return Outcome.unproved(last.status(), last);
    } else if (!ratio.convex()) {
      learn(last, ratio.offset(), 1);
    } else if (!ratio.signKnown() && last.status() != Status.OPTIMAL && last.bound() < 0) {
      return end(
          Status.NUMERICAL_ERROR,
          last,
          "its denominator could not be shown to keep its sign. Add the constraint `%s >= 0`."
              .formatted(ratio.denominator()));
    } else if (last.bound() > last.value() / 2 && last.value() > 0) {
      leastQ = last.bound();
      take(last);
    }
    for (int k = 0; k < MOST_SOLVES; k++) {
      if (best != null && value - bound <= tolerance()) {
        return optimal(tolerance());
      } else if (isOutOfReach()) {
        return end(
            Status.ASSUMPTION_FAILED,
            last,
            "it is quasiconvex only while its numerator has the sign that makes it so, and the optimum lies on the other side of %s. Optimise the numerator alone, or change its constant."
                .formatted(Words.number(objective.signed(ratio.offset()))));
      } else if (ceiling < ratio.offset() - FAR) {
        return Outcome.unproved(Status.UNBOUNDED, last);
      } else if (Double.isFinite(ceiling - floor)
          && ceiling - floor <= relativeGap * Math.abs(ceiling)) {
        break;
      }
      double level = nextLevel();
      double scale = scale();
      boolean aimed = level == value - tolerance() / 2;
      last = solve(level, MARGIN);
      if (last.status() == Status.INFEASIBLE) {
        break;
      } else if (hasPole(last, level)) {
        return Outcome.unproved(
            Status.UNBOUNDED,
            last,
            about(
                "its denominator reaches 0 where its numerator does not. Keep the denominator above 0 with a constraint."));
      }
      boolean improved = learn(last, level, scale);
      if (last.status() == Status.LIMIT_REACHED) {
        return new Outcome(last.status(), best == null ? last : best, proof, bound, 0, List.of());
      } else if (aimed && isZero(last)) {
        proof = last;
        bound = Math.max(bound, last.bound());
        return optimal(20 * last.allowed());
      } else if (aimed
          && !improved
          && last.status() != Status.UNBOUNDED
          && value - bound > tolerance()) {
        return lastAttempt(last, level);
      }
    }
    return end(
        Status.NUMERICAL_ERROR,
        last,
        Double.isFinite(ceiling)
            ? "no point was found that attains its best value, near %s. Bound the variables, or fix their scale with a constraint such as sum(w) == 1."
                .formatted(Words.rounded(objective.signed(ceiling)))
            : "its solves did not close the gap. Keep the denominator away from 0 with a constraint.");
  }

  /** Scaled and shifted to be the ratio near the best point, so that tolerances carry over. */
  private Blend blend(double level) {
    return new Blend(at, 1 / scale(), (ratio.offset() - level) / scale(), level);
  }

  private Stage solve(double level, double margin) {
    Accuracy given = solves.accuracy();
    Double epsilon = given.epsilon();
    return solves.solve(
        blend(level),
        held,
        new Accuracy(
            epsilon == null ? null : epsilon * margin,
            given.delta(),
            relativeGap > 0 ? relativeGap * margin : null,
            given.feasibilityTolerance()));
  }

  private double scale() {
    return best == null ? 1 : best.fractions().get(at).q();
  }

  private double tolerance() {
    double epsilon = Objects.requireNonNullElse(solves.accuracy().epsilon(), 0.0);
    return best == null ? 0 : Math.max(epsilon, relativeGap * Math.abs(value));
  }

  private double nextLevel() {
    double level = value - tolerance() / 2;
    if (level >= ceiling || best == null) {
      boolean down = Double.isFinite(ceiling);
      if (down && Double.isFinite(floor)) {
        level = (floor + ceiling) / 2;
      } else if (down || Double.isFinite(floor)) {
        double from = down ? ceiling : floor;
        double step = from == ratio.offset() ? 1 : 3 * Math.abs(from - ratio.offset());
        level = down ? from - step : from + step;
      } else {
        level = ratio.offset();
      }
    }
    level = ratio.concave() ? level : Math.min(level, ratio.offset());
    return ratio.convex() ? level : Math.max(level, ratio.offset());
  }

  /** Whether the optimum lies among the levels whose solves are not convex. */
  private boolean isOutOfReach() {
    return (!ratio.concave() && floor >= ratio.offset())
        || (!ratio.convex() && (ceiling <= ratio.offset() || value < ratio.offset()));
  }

  /** Takes a solve's bound and its point, and returns whether that is the best so far. */
  private boolean learn(Stage stage, double level, double scale) {
    if (stage.status() == Status.UNBOUNDED) {
      ceiling = Math.min(ceiling, level);
      return false;
    }
    // p + (offset − t)·q ≥ −deficit·scale, so the ratio is at least t − deficit·scale/q.
    double deficit = level - stage.bound();
    double proved = deficit <= 0 ? level : level - deficit * scale / leastQ;
    if (proved > bound) {
      bound = proved;
      proof = stage;
    }
    double q = stage.fractions().get(at).q();
    boolean gains = gains(stage, level);
    boolean improved = (gains || leastQ > 0 || q >= DOUBTFUL * scale) && take(stage);
    if (!gains && stage.status() == Status.OPTIMAL) {
      floor = Math.max(floor, level);
    } else if (!improved && stage.status() != Status.OPTIMAL) {
      // Near the levels that are unbounded, a solve may end with no verdict.
      ceiling = Double.isFinite(ceiling) ? Math.min(ceiling, level) : ceiling;
    }
    return improved;
  }

  /** Whether the solve went below its level by more than its tolerances could. */
  private boolean gains(Stage stage, double level) {
    double noise = best == null ? stage.result().method().feasibilityTolerance() : 0;
    return stage.isFeasible() && level - stage.value() > Math.max(noise, 10 * stage.allowed());
  }

  private boolean take(Stage stage) {
    Fraction own = stage.fractions().get(at);
    double reached = ratio.offset() + own.p() / own.q();
    if (!stage.isFeasible() || !(own.q() > 0) || !(reached < value)) {
      return false;
    }
    best = stage;
    value = reached;
    largestQ = Math.max(largestQ, own.q());
    return true;
  }

  private boolean hasPole(Stage stage, double level) {
    return leastQ == 0
        && stage.status() == Status.OPTIMAL
        && gains(stage, level)
        && stage.fractions().get(at).p() < 0
        && stage.fractions().get(at).q() <= Math.max(TINY, VANISHING * largestQ);
  }

  /** An optimum of 0 has no digits to count, so there the solver's own allowance holds. */
  private boolean isZero(Stage stage) {
    return best != null
        && stage.status() == Status.OPTIMAL
        && Math.max(Math.abs(value), Math.abs(stage.bound())) <= 10 * stage.allowed();
  }

  /**
   * Where p and q vanish together, no solve's bound is above its level. A more exact one still
   * bounds the ratio wherever q is not nearly 0.
   */
  private Outcome lastAttempt(Stage first, double level) {
    double scale = scale();
    Stage exact = solve(level, LAST_MARGIN);
    learn(exact, level, scale);
    if (value - bound <= tolerance()) {
      return optimal(tolerance());
    } else if (exact.status() == Status.LIMIT_REACHED) {
      return new Outcome(exact.status(), Objects.requireNonNull(best), proof, bound, 0, List.of());
    }
    Stage better = exact.bound() > first.bound() ? exact : first;
    double reach = (level - better.bound()) / (level - (value - tolerance()));
    if (!(reach > 0 && reach <= LEAST_REACH)) {
      return end(
          Status.NUMERICAL_ERROR,
          exact,
          "its solves did not close the gap. Keep the denominator away from 0 with a constraint.");
    }
    return new Outcome(
        Status.OPTIMAL,
        Objects.requireNonNull(best),
        null,
        value - tolerance(),
        tolerance(),
        List.of(
            about(
                String.format(
                    Locale.ROOT,
                    "its denominator can come near 0, so its bound is proved only where that is at least %.1e. To prove it everywhere, keep the denominator above 0 with a constraint.",
                    reach * scale))));
  }

  private Outcome optimal(double allowed) {
    return new Outcome(
        Status.OPTIMAL, Objects.requireNonNull(best), proof, bound, allowed, List.of());
  }

  private Outcome end(Status status, Stage last, String reason) {
    return new Outcome(status, best == null ? last : best, proof, bound, 0, List.of(about(reason)));
  }

  private String about(String reason) {
    return "Line %d is a ratio, and %s".formatted(objective.origin().line(), reason);
  }
}
