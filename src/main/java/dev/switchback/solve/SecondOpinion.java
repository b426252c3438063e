package dev.switchback.solve;

import dev.switchback.function.SumTerm;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.LevelMethod;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.SwitchingMethod;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A short run of the level method, for what a switching method's cuts cannot settle: whether the
 * constraints hold anywhere, and whether better points lie beyond an assumed Θ².
 */
final class SecondOpinion {
  /** After this many steps with none productive, it is worth asking whether any can be. */
  static final long PATIENCE = 1 << 16;

  private static final int STEPS = 2000;

  /** No memory is set aside for this run, so a large one is not tried. */
  private static final long MEMORY_BYTES = 64 << 20;

  private final Program program;
  private final Scheme scheme;
  private final BooleanSupplier interrupted;

  SecondOpinion(Program program, Scheme scheme, BooleanSupplier interrupted) {
    this.program = program;
    this.scheme = scheme;
    this.interrupted = interrupted;
  }

  /** INFEASIBLE if some rows are proved to conflict, and otherwise the given outcome. */
  Outcome infeasibleOr(Outcome otherwise) {
    Program feasibility =
        new Program(new SumTerm(List.of()), program.constraints(), program.domain());
    Outcome outcome = run(feasibility, new Tolerance(1, 0, scheme.threshold()));
    return outcome != null && outcome.status() == Status.INFEASIBLE
        ? otherwise.infeasible(outcome.standing().conflict())
        : otherwise;
  }

  /**
   * Looks into an outcome that leans on an assumed Θ².
   *
   * @param boundWithin the cuts' bound on the feasible points within Θ²
   */
  Outcome review(Outcome outcome, Figures figures, double boundWithin) {
    if (boundWithin == Double.POSITIVE_INFINITY) {
      return infeasibleOr(outcome);
    }
    if (!doubtful(outcome, figures, scheme, boundWithin)) {
      return outcome;
    }
    // A point that breaks a constraint proves nothing, so look for one that breaks none.
    double margin = scheme.objectiveGap() / 100;
    Tolerance strict = new Tolerance(margin, 0, 1e-6 * scheme.threshold());
    Outcome other = run(program, strict);
    if (other != null
        && other.standing().violation() <= strict.violation()
        && other.standing().objective() < boundWithin - margin) {
      return outcome.withoutBound().revised(Status.ASSUMPTION_FAILED, SwitchingMethod.BEYOND_THETA);
    }
    return other != null && other.status() == Status.OPTIMAL ? outcome : doubted(outcome);
  }

  /** Whether a claim rests on Θ² while its answer lies beyond Θ² and below all that is within. */
  static boolean doubtful(Outcome outcome, Figures figures, Scheme scheme, double boundWithin) {
    Bound bound = outcome.standing().bound();
    boolean leans =
        outcome.status() == Status.GUARANTEED
            || (outcome.status() == Status.OPTIMAL && bound != null && bound.region() != null);
    return leans
        && figures.objective() < boundWithin
        && Vectors.distance(outcome.standing().x(), scheme.start())
            > scheme.reference().radius(scheme.theta().squared(), scheme.start());
  }

  static Outcome doubted(Outcome outcome) {
    return outcome.revised(
        outcome.status(),
        "The answer lies beyond thetaSquared, which may be too small. The claim holds only if an"
            + " optimum lies within it.");
  }

  private @Nullable Outcome run(Program asked, Tolerance tolerance) {
    int rows = asked.rows();
    if (LevelMethod.memoryBytes(asked.dimension(), rows, 0) > MEMORY_BYTES) {
      return null;
    }
    try (Method level = new LevelMethod(asked, scheme.start(), tolerance, interrupted)) {
      for (int k = 0; k < STEPS && level.verdict() == null && !interrupted.getAsBoolean(); k++) {
        level.step();
      }
      return new Outcome(level.verdict(), null, level.standing());
    }
  }
}
