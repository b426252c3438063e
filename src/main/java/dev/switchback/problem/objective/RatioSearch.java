package dev.switchback.problem.objective;

import dev.switchback.method.Status;
import dev.switchback.model.Objectives.Blend;
import dev.switchback.model.Objectives.Fraction;
import dev.switchback.model.Objectives.Objective;
import dev.switchback.model.Objectives.Ratio;
import dev.switchback.problem.fault.Words;
import dev.switchback.solve.Accuracy;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises offset + p/q by Dinkelbach's method. The ratio is at least t everywhere if and only if
 * p + (offset − t)·q is at least 0 everywhere, which one convex solve decides. Each level t lies a
 * little below the best ratio so far, so a solve either finds a better point or proves that one.
 * Where a solve is unbounded, or has no point to offer, the levels are bisected.
 */
final class RatioSearch {
  private static final int MOST_SOLVES = 80;

  /** Each solve's gap, as a share of the ratio's; and the same for a last attempt at a proof. */
  private static final double MARGIN = 0.1;

  private static final double LAST_MARGIN = 1e-4;

  /** A proof may leave out denominators up to this share of the answer's. */
  private static final double LEAST_REACH = 0.05;

  /** What it leaves out is searched at its own scale, down to denominators of this size. */
  private static final double SMALLEST_SEARCHED = 1e-6;

  /** A ratio this far below its offset has no bound. */
  private static final double FAR = 1e12;

  /** A denominator that is this share of the last one, or this small, is 0 to rounding. */
  private static final double VANISHING = 1e-7;

  private static final double TINY = 1e-9;

  /** Below this share of the best one, a denominator may be made of the solver's tolerances. */
  private static final double DOUBTFUL = 1e-3;

  private static final String OPEN_GAP =
      "its solves did not close the gap. Bound the variables, and keep the denominator away from 0.";

  private final Solves solves;
  private final int at;
  private final Objective objective;
  private final Ratio ratio;
  private final List<Blend> held;
  private final Bracket bracket;

  private double relativeGap;

  /** A bound below q. */
  private double leastQ;

  private boolean sawUnbounded;
  private @Nullable Stage best;
  private double value = Double.POSITIVE_INFINITY;
  private @Nullable Stage proof;
  private double bound = Double.NEGATIVE_INFINITY;

  RatioSearch(Solves solves, int at, List<Blend> held) {
    this.solves = solves;
    this.at = at;
    this.held = held;
    objective = solves.objectives().get(at);
    ratio = Objects.requireNonNull(objective.ratio());
    bracket = new Bracket(ratio);
  }

  Outcome run() {
    Stage first =
        ratio.convex()
            ? Denominator.minimize(solves, at, held)
            : solves.solve(blend(ratio.offset(), 1), held, solves.accuracy());
    relativeGap = first.result().method().relativeGap();
    if (first.status() == Status.INFEASIBLE || first.status() == Status.LIMIT_REACHED) {
      return Outcome.unproved(first.status(), first);
    } else if (!ratio.convex()) {
      learn(first, ratio.offset(), 1);
    } else if (!ratio.signKnown() && first.status() != Status.OPTIMAL && first.trustedBound() < 0) {
      return end(
          Status.NUMERICAL_ERROR,
          first,
          "its denominator could not be shown to keep its sign. Add the constraint `%s >= 0`."
              .formatted(ratio.denominator()));
    } else if (first.value() > 0 && first.trustedBound() > first.value() / 2) {
      leastQ = first.bound();
      take(first);
    }
    return search(first);
  }

  private Outcome search(Stage first) {
    Stage last = first;
    for (int k = 0;
        k < MOST_SOLVES && !isProved() && !bracket.isNarrowerThan(relativeGap / 4);
        k++) {
      if (isOutOfReach()) {
        return end(
            Status.ASSUMPTION_FAILED,
            last,
            "its best value lies on the side of %s where its level sets are not convex, as when no portfolio gains. Optimise the numerator alone, or change its constant."
                .formatted(Words.number(objective.signed(ratio.offset()))));
      } else if (last.status() == Status.UNBOUNDED && bracket.ceiling() < ratio.offset() - FAR) {
        return Outcome.unproved(Status.UNBOUNDED, last);
      }
      double aim = value - tolerance() / 2;
      double level = bracket.next(aim);
      double scale = scale();
      last = solve(level, scale, MARGIN, held);
      if (hasPole(last, level)) {
        return Outcome.unproved(
            Status.UNBOUNDED,
            last,
            about(
                "its denominator reaches 0 where its numerator does not. Keep the denominator above 0 with a constraint."));
      }
      boolean improved = learn(last, level, scale);
      if (last.status() == Status.LIMIT_REACHED) {
        return stopped(last);
      } else if (last.status() == Status.INFEASIBLE) {
        break;
      } else if (level == aim && isZero(last)) {
        proof = last;
        bound = Math.max(bound, last.bound());
        return optimal(20 * last.allowed());
      } else if (level == aim
          && !improved
          && !isProved()
          && level - last.trustedBound() <= tolerance()) {
        Outcome outcome = nearZero(last, level);
        if (outcome != null) {
          return outcome;
        }
      } else if (last.status() != Status.OPTIMAL
          && value > level - Math.abs(level - ratio.offset()) / 100) {
        // A solve whose optimum lies very far out fails, and so acts like an unbounded one.
        bracket.lower(level);
      }
    }
    return isProved()
        ? optimal(tolerance())
        : end(
            Status.NUMERICAL_ERROR,
            last,
            sawUnbounded
                ? "no point was found that attains its best value, near %s. Bound the variables, or fix their scale with a constraint such as sum(w) == 1."
                    .formatted(Words.rounded(objective.signed(bracket.ceiling())))
                : OPEN_GAP);
  }

  private boolean isProved() {
    return best != null && value - bound <= tolerance();
  }

  /** It is the ratio itself near a point whose q is the scale, so tolerances carry over. */
  private Blend blend(double level, double scale) {
    return new Blend(at, 1 / scale, (ratio.offset() - level) / scale, level);
  }

  private Stage solve(double level, double scale, double margin, List<Blend> constraints) {
    Accuracy given = solves.accuracy();
    Double epsilon = given.epsilon();
    return solves.solve(
        blend(level, scale),
        constraints,
        new Accuracy(
            epsilon == null ? null : epsilon * margin,
            given.delta(),
            relativeGap > 0 ? relativeGap * margin : null,
            given.feasibilityTolerance()));
  }

  private double q(Stage stage) {
    return stage.fractions().get(at).q();
  }

  private double scale() {
    return best == null ? 1 : q(best);
  }

  private double tolerance() {
    double epsilon = Objects.requireNonNullElse(solves.accuracy().epsilon(), 0.0);
    return best == null ? 0 : Math.max(epsilon, relativeGap * Math.abs(value));
  }

  /** Whether the optimum lies among the levels whose solves are not convex. */
  private boolean isOutOfReach() {
    return (!ratio.concave() && bracket.floor() >= ratio.offset())
        || (!ratio.convex()
            && ((sawUnbounded && bracket.ceiling() <= ratio.offset()) || value < ratio.offset()));
  }

  /** Takes a solve's bound and its point, and returns whether that is the best so far. */
  private boolean learn(Stage stage, double level, double scale) {
    if (stage.status() == Status.UNBOUNDED) {
      sawUnbounded = true;
      bracket.lower(level);
      return false;
    }
    // p + (offset − t)·q ≥ −deficit·scale, so the ratio is at least t − deficit·scale/q.
    double deficit = level - stage.trustedBound();
    double proved = deficit <= 0 ? level : level - deficit * scale / leastQ;
    if (proved > bound) {
      bound = proved;
      proof = stage;
    }
    boolean gains = gains(stage, level);
    if (!gains && stage.status() == Status.OPTIMAL) {
      bracket.raise(level);
    }
    boolean improved = (gains || leastQ > 0 || q(stage) >= DOUBTFUL * scale) && take(stage);
    if (value < bound - Math.max(tolerance(), stage.allowed())) {
      // A feasible point below a bound refutes it.
      bound = Double.NEGATIVE_INFINITY;
      proof = null;
    }
    return improved;
  }

  /** Whether the solve went below its level by more than its tolerances could. */
  private boolean gains(Stage stage, double level) {
    double noise = best == null ? stage.result().method().feasibilityTolerance() : 0;
    return stage.isFeasible() && level - stage.value() > Math.max(noise, 10 * stage.allowed());
  }

  private boolean take(Stage stage) {
    double reached = ratio.offset() + stage.fractions().get(at).p() / q(stage);
    if (!stage.isFeasible() || !(q(stage) > 0) || !(reached < value)) {
      return false;
    }
    best = stage;
    value = reached;
    return true;
  }

  /** Whether q has vanished, and the ratio leapt with it. */
  private boolean hasPole(Stage stage, double level) {
    Fraction own = stage.fractions().get(at);
    return leastQ == 0
        && stage.status() == Status.OPTIMAL
        && gains(stage, level)
        && own.q() <= (best == null ? TINY : Math.max(TINY, VANISHING * scale()))
        && own.p() < -Math.max(0, own.q()) * Math.abs(level - ratio.offset()) / VANISHING;
  }

  /** An optimum of 0 has no digits to count, so there the solver's own allowance holds. */
  private boolean isZero(Stage stage) {
    return stage.status() == Status.OPTIMAL
        && Math.max(Math.abs(value), Math.abs(stage.bound())) <= 10 * stage.allowed();
  }

  /**
   * Where p and q vanish together, no solve's bound is above its level. A more exact one still
   * bounds the ratio wherever q is not nearly 0, and what that leaves is searched at its own scale.
   *
   * @return null if a better point turned up, so that the search goes on
   */
  private @Nullable Outcome nearZero(Stage first, double level) {
    double scale = scale();
    Stage exact = solve(level, scale, LAST_MARGIN, held);
    learn(exact, level, scale);
    double deficit = level - Math.max(first.trustedBound(), exact.trustedBound());
    double reach = deficit * scale / (tolerance() / 2);
    boolean near = reach <= LEAST_REACH * scale;
    while (near
        && ratio.convex()
        && reach > SMALLEST_SEARCHED
        && value > level
        && !isProved()
        && exact.status() != Status.LIMIT_REACHED) {
      double within = reach;
      exact =
          solve(
              level,
              within,
              LAST_MARGIN,
              Stream.concat(held.stream(), Stream.of(new Blend(at, 0, 1 / within, -1))).toList());
      // The point's violations must have shrunk with it.
      if (gains(exact, level)
          && exact.violation()
              <= exact.result().method().feasibilityTolerance() * q(exact) / scale) {
        take(exact);
      }
      reach = Math.min(within, (level - exact.trustedBound()) * within / (tolerance() / 2));
      if (!(reach < within / 2)) {
        break;
      }
    }
    if (exact.status() == Status.LIMIT_REACHED) {
      return stopped(exact);
    } else if (isProved() || value <= level) {
      return null;
    } else if (!near) {
      return end(Status.NUMERICAL_ERROR, exact, OPEN_GAP);
    }
    String warning =
        "its denominator can come near 0, so its bound is proved only where that is at least %s. To prove it everywhere, keep the denominator above 0 with a constraint."
            .formatted(Words.rounded(Math.max(0, reach)));
    return new Outcome(
        Status.OPTIMAL,
        Objects.requireNonNull(best),
        null,
        level - tolerance() / 2,
        tolerance(),
        List.of(about(warning)));
  }

  private Outcome optimal(double allowed) {
    return new Outcome(
        Status.OPTIMAL, Objects.requireNonNull(best), proof, bound, allowed, List.of());
  }

  private Outcome stopped(Stage last) {
    return new Outcome(
        Status.LIMIT_REACHED, best == null ? last : best, proof, bound, 0, List.of());
  }

  private Outcome end(Status status, Stage last, String reason) {
    return new Outcome(status, best == null ? last : best, proof, bound, 0, List.of(about(reason)));
  }

  private String about(String reason) {
    return "Line %d is a ratio, and %s".formatted(objective.origin().line(), reason);
  }
}
