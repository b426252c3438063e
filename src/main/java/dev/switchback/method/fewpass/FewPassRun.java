package dev.switchback.method.fewpass;

import dev.switchback.function.structure.TallTerm;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.level.LevelEngine;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Substitution;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The first step solves the program on a sample. Each later step makes a pass at the point on
 * offer, which measures it on all rows and keeps those where the terms bend. Two small programs
 * follow:
 *
 * <ul>
 *   <li>In the estimate, each kept row stands for those like it. Its answer is the next point. This
 *       is a heuristic.
 *   <li>In the relaxation, each kept row stands for itself, and every other row is replaced by its
 *       tangent. It lies below the program, so its bound or conflict holds for all rows.
 * </ul>
 *
 * <p>If the points stop improving, more rows are kept. If no more can be, the level method takes
 * over, with a pass for each evaluation.
 */
final class FewPassRun implements EngineRun {
  private static final Engine LEVEL = new LevelEngine();

  /** The relaxation is tried once the estimate promises no more than so many allowed gaps. */
  private static final double NEAR = 100;

  /** A proved point is followed by one more if that promises this share of the allowed gap. */
  private static final double WORTH_A_PASS = 1e-3;

  /** So many steps may pass without halving the distance to the estimate's answer. */
  private static final int PATIENCE = 2;

  private static final int MOST_RETREATS = 8;

  private final Engine inner;
  private final Task task;
  private final Verifier verifier;
  private final List<TallTerm> terms;
  private final List<String> warnings = new ArrayList<>();
  private double[] point;
  private String engine;
  private boolean sampled;

  /** The point that was nearest to its estimate's answer, and how near. */
  private double @Nullable [] nearest;

  private double leastDistance = Double.POSITIVE_INFINITY;
  private int stalls;
  private int retreats;
  private long productiveSteps;

  /** The last assessment that had a status. */
  private @Nullable Assessment claim;

  private @Nullable Status verdict;
  private @Nullable EngineRun level;

  FewPassRun(Engine inner, Task task) {
    this.inner = inner;
    this.task = task;
    verifier = task.verifier();
    terms = Substitution.tallTerms(task.program());
    point = task.start().clone();
    engine = new FewPassEngine(inner).first(task.program()).name();
  }

  @Override
  public void step() {
    try {
      if (level != null) {
        level.step();
      } else if (sampled) {
        refine();
      } else {
        solveSample();
      }
    } catch (CancellationException interrupted) {
      // The driver sees the same interruption, and ends the run.
      return;
    }
    if (verdict() != null) {
      terms.forEach(TallTerm::requireUnchanged);
    }
  }

  private void solveSample() {
    Subproblem.Builder program =
        owner -> Substitution.of(task.program(), point, (term, x) -> term.sample(owner));
    Tolerance tolerance = Subproblem.tighter(verifier.tolerance(), 0.1, 1);
    Subproblem sample = keptShare() == 1 ? relaxed(tolerance, point) : solve(tolerance, program);
    sampled = true;
    if (keptShare() == 1) {

      Assessment assessment = assess(measure(sample.point().x()));
      if (assessment.status() != null && assessment.status() == sample.status()) {
        warnings.addAll(sample.warnings());
        verdict = assessment.status();
        return;
      }
    }
    if (sample.status() == Status.INFEASIBLE) {
      sample =
          solve(verifier.tolerance(), owner -> Subproblem.leastViolation(program.build(owner)));
    }
    point = sample.failed() ? point : sample.point().x();
  }

  private void refine() {
    boolean proved = claim != null && claim.conclusive();
    Measurement here = measure(point);
    if (!Double.isFinite(here.objective() + here.violation())) {
      retreat();
      return;
    }
    Assessment assessment = assess(here);
    productiveSteps += here.feasible() ? 1 : 0;
    if (proved || assessment.conclusive()) {
      verdict = Objects.requireNonNull(claim).status();
      return;
    }
    // The relaxation bends less by the kept share, so it needs a point that much more exact.
    Tolerance exact = Subproblem.tighter(verifier.tolerance(), 0.01 * keptShare(), 0.01);
    Subproblem.Builder estimate =
        owner -> Substitution.of(task.program(), here.x(), (term, x) -> term.estimate(x, owner));
    Subproblem next = solve(exact, estimate);
    boolean infeasible =
        !here.feasible()
            && (next.status() == Status.INFEASIBLE
                || (!next.point().feasible()
                    && next.point().violation() > verifier.tolerance().violation()));
    double distance = next.failed() ? Double.POSITIVE_INFINITY : next.distanceOf(here);
    if (infeasible || distance <= NEAR * assessment.gapAllowed()) {
      assessment = relax(here);
    }
    if (assessment.conclusive()) {
      boolean improvable =
          assessment.status() == Status.OPTIMAL
              && !next.failed()
              && distance > WORTH_A_PASS * assessment.gapAllowed();
      verdict = improvable ? null : assessment.status();
      point = improvable ? next.point().x() : point;
      return;
    }
    if (infeasible) {
      next = solve(exact, owner -> Subproblem.leastViolation(estimate.build(owner)));
      distance =
          next.failed()
              ? Double.POSITIVE_INFINITY
              : Math.abs(here.violation() - next.point().objective());
    }
    advance(next, distance);
  }

  private Assessment relax(Measurement here) {
    relaxed(Subproblem.tighter(verifier.tolerance(), 0.01, 1), here.x());
    return assess(here);
  }

  private Subproblem relaxed(Tolerance tolerance, double[] x) {
    return noted(Subproblem.relax(inner, task.from(point), tolerance, x));
  }

  private void advance(Subproblem next, double distance) {
    stalls = distance < leastDistance / 2 ? 0 : stalls + 1;
    if (nearest == null || distance < leastDistance) {
      nearest = point;
      leastDistance = distance;
    }
    if (next.failed() || stalls >= PATIENCE || Arrays.equals(next.point().x(), point)) {
      keepMore();
    } else {
      point = next.point().x();
    }
  }

  /** Moves back from a point at which some row's loss is infinite. */
  private void retreat() {
    double[] back = nearest == null ? task.start() : nearest;
    if (claim != null && claim.conclusive()) {
      verdict = claim.status();
    } else if (++retreats > MOST_RETREATS) {
      keepMore();
    } else {
      double[] between = new double[point.length];
      Arrays.setAll(between, j -> (point[j] + back[j]) / 2);
      task.program().domain().project(between);
      point = between;
    }
  }

  /** Begins again from the nearest point with more rows, or else gives way to the level method. */
  private void keepMore() {
    long bytes = terms.stream().mapToLong(TallTerm::bytesToKeepMore).sum();
    point = nearest == null ? task.start().clone() : nearest;
    if (bytes > 0 && task.memory().reserve(bytes, bytes / 2)) {
      terms.forEach(TallTerm::keepMore);
      // Without a point that an estimate could improve on, a larger sample is the better start.
      sampled = Double.isFinite(leastDistance) && keptShare() < 1;
      leastDistance = Double.POSITIVE_INFINITY;
      stalls = 0;
      retreats = 0;
    } else if (claim != null) {
      verdict = claim.status();
    } else if (LEVEL.refusal(task.program()) == null) {
      level = LEVEL.open(task.from(point));
    } else {
      warnings.add(
          "The rows that fit in memory do not settle the answer, and the level method, which needs none, takes no cones. Loosen the tolerance, or use fewer columns.");
      verdict = Status.NUMERICAL_ERROR;
    }
  }

  private double keptShare() {
    return terms.stream().mapToDouble(TallTerm::keptShare).min().orElse(1);
  }

  private Subproblem solve(Tolerance tolerance, Subproblem.Builder program) {
    return noted(Subproblem.solve(inner, task.from(point), tolerance, program));
  }

  private Subproblem noted(Subproblem solved) {
    engine = solved.engine();
    return solved;
  }

  private Measurement measure(double[] x) {
    Measurement measured = verifier.measure(x);
    if (task.interrupted().getAsBoolean()) {
      verifier.assess(measured);
      throw new CancellationException();
    }
    return measured;
  }

  private Assessment assess(Measurement measured) {
    Assessment assessment = verifier.assess(measured);
    Assessment before = claim;
    boolean worse =
        before != null
            && before.conclusive()
            && (!assessment.conclusive()
                || (before.point().violation() == 0 && before.point().betterThan(measured)));
    claim = assessment.status() == null || worse ? before : assessment;
    return assessment;
  }

  @Override
  public double[] point() {
    return level == null ? point : level.point();
  }

  @Override
  public String engine() {
    return level == null ? engine : level.engine();
  }

  /**
   * An interrupted pass looks to the level method like an overflow, so it may not end the run then.
   */
  @Override
  public @Nullable Status verdict() {
    return level == null ? verdict : task.interrupted().getAsBoolean() ? null : level.verdict();
  }

  @Override
  public Standing standing() {
    if (level != null && verdict() != null) {
      return level.standing();
    }
    Measurement best = verdict != null && claim != null ? claim.point() : verifier.best();
    return best == null
        ? new Standing(
            point.clone(), Double.NaN, Double.NaN, null, List.of(), 0, List.copyOf(warnings))
        : new Standing(
            best.x().clone(),
            best.objective(),
            best.violation(),
            verifier.widestBound(best.x()),
            List.of(),
            productiveSteps,
            List.copyOf(warnings));
  }

  @Override
  public void close() {
    if (level != null) {
      level.close();
    }
  }
}
