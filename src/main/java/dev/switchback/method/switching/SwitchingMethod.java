package dev.switchback.method.switching;

import dev.switchback.Internal;
import dev.switchback.function.Rounds;
import dev.switchback.geometry.Mirror;
import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.method.Tolerance;
import dev.switchback.verify.running.RunningCut;
import dev.switchback.verify.running.RunningEvidence;
import dev.switchback.verify.running.RunningOracle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The one loop: where no constraint is above the threshold, a productive step on the objective, and
 * otherwise a step on a constraint. A step allocates nothing.
 */
public final class SwitchingMethod implements Method {
  /** The warning for a Θ² that a feasible point has refuted. */
  public static final String BEYOND_THETA =
      "thetaSquared is too small: a feasible point beyond it is better than every point within it."
          + " Raise thetaSquared.";

  private final Program program;
  private final RunningOracle oracle;
  private final Scan scan;
  private final Goal goal;
  private final StepRule rule;
  private final Mirror mirror;
  private final RunningCut cut;
  private final @Nullable Rounds rounds;

  /** Why a given M is wrong. The online method plays on, so this can outlive a step. */
  private final List<String> refutations = new ArrayList<>();

  private @Nullable StopReason claim;

  /**
   * When a method that seeks a minimum may end.
   *
   * @param early whether a certified gap ends the run before the theorem's rule does
   * @param remote whether a client evaluates. Each step is then reviewed, and the state can be
   *     saved
   * @param valueError how far the true objective may lie above a reported value
   */
  public record Ending(Tolerance tolerance, boolean early, boolean remote, double valueError) {}

  /** Algorithms 1, 2, 3, 6 and 7, and the adaptive method. */
  public static SwitchingMethod deterministic(Program program, Scheme scheme, Ending ending) {
    RunningOracle oracle = new RunningOracle(program, scheme.start(), 0, 0);
    Scan scan = new Scan(program, scheme, !ending.remote());
    Goal goal = new Minimum(program, scheme, oracle, ending);
    return new SwitchingMethod(program, oracle, scan, goal, null);
  }

  /** Algorithm 4. A few of its steps, the last among them, also evaluate exactly at the answer. */
  public static SwitchingMethod stochastic(
      Program program, Scheme scheme, Ending ending, int batchSize, long seed) {
    RunningOracle oracle = new RunningOracle(program, scheme.start(), batchSize, seed);
    Scan scan = new Scan(program, scheme, true);
    Goal goal = new ExpectedMinimum(program, scheme, oracle, scan, ending);
    return new SwitchingMethod(program, oracle, scan, goal, null);
  }

  /**
   * Algorithm 5. The program's objective is the loss of the present round: that of {@code rounds},
   * or without them one that the caller changes after each productive step, for ever.
   */
  public static SwitchingMethod online(Program program, Scheme scheme, @Nullable Rounds rounds) {
    RunningOracle oracle = new RunningOracle(program, scheme.start(), 0, 0);
    Scan scan = new Scan(program, scheme, rounds != null);
    Goal goal =
        new Regret(program, scheme, oracle, rounds == null ? Long.MAX_VALUE : rounds.count());
    return new SwitchingMethod(program, oracle, scan, goal, rounds);
  }

  private SwitchingMethod(
      Program program, RunningOracle oracle, Scan scan, Goal goal, @Nullable Rounds rounds) {
    this.program = program;
    this.oracle = oracle;
    this.scan = scan;
    this.goal = goal;
    this.rounds = rounds;
    rule = StepRule.of(goal.scheme);
    mirror = goal.scheme.reference().mirror(goal.scheme.start());
    cut = new RunningCut(program.dimension());
  }

  @Override
  public double[] point() {
    return mirror.point();
  }

  /** Whether the next step will be on the objective. This evaluates the constraints. */
  public boolean nextIsProductive() {
    return scan.passes(mirror.point());
  }

  @Override
  public void step() {
    double[] x = mirror.point();
    if (!evaluate(x)) {
      claim = StopReason.OVERFLOW;
      return;
    }
    rule.propose(mirror, cut);
    if (!(Double.isFinite(rule.cost) && rule.credit > 0 && Double.isFinite(rule.credit))) {
      claim = StopReason.OVERFLOW;
      return;
    }
    boolean refuted = rule.tooCostly(mirror, cut);
    if (refuted && refutations.isEmpty()) {
      refutations.add(refutation());
    }
    goal.tally.record(cut, x, rule);
    claim = goal.after(cut, rule.size, x, scan.excess());
    boolean playsOn = goal instanceof Regret && cut.productive();
    if (claim == null ? refuted && !playsOn : !refutations.isEmpty() && !restsOnCuts(claim)) {
      claim = new StopReason(Status.ASSUMPTION_FAILED, List.of(), List.of());
    }
    scan.moved(mirror, cut, rule.size);
    mirror.accept();
  }

  private static boolean restsOnCuts(StopReason reached) {
    return reached.status() == Status.OPTIMAL || reached.status() == Status.INFEASIBLE;
  }

  private boolean evaluate(double[] x) {
    if (scan.passes(x)) {
      if (rounds != null) {
        rounds.select((int) goal.tally.productive());
      }
      oracle.objective(x, !oracle.samples(), cut);
    } else {
      scan.cut(oracle, x, !oracle.samples(), cut);
    }
    return cut.finite();
  }

  private String refutation() {
    String constant =
        cut.productive()
            ? "objectiveLipschitz is too small"
            : "constraintLipschitz is too small for row %d of \"%s\""
                .formatted(
                    scan.rowInConstraint(), program.constraints().get(scan.constraint()).name());
    return String.format(
        Locale.ROOT,
        "%s: step %d cost %.3g, where that constant allows %.3g. Raise it, or use the adaptive"
            + " method, which needs none.",
        constant,
        steps() + 1,
        rule.cost,
        rule.costAllowed);
  }

  @Override
  public @Nullable Status verdict() {
    return claim == null ? null : claim.status();
  }

  @Override
  public Standing standing() {
    Standing answer =
        goal.tally.productive() > 0
            ? goal.standing(claim)
            : goal.standingAt(point().clone(), Double.NaN, Double.NaN, null);
    List<String> warnings = new ArrayList<>(refutations);
    warnings.addAll(claim == null ? List.of() : claim.warnings());
    return new Standing(
        answer.x(),
        answer.objective(),
        answer.violation(),
        answer.bound(),
        claim == null ? List.of() : claim.conflict(),
        answer.productiveSteps(),
        warnings);
  }

  /** What the run has to show the verifier. The online method's rule is a number of rounds. */
  @Internal
  public RunningEvidence evidence(long roundsNeeded) {
    boolean ruleMet = goal instanceof Regret ? productiveSteps() >= roundsNeeded : goal.ruleMet();
    return new RunningEvidence(
        goal.certificate,
        goal.theorem(),
        ruleMet,
        !refuted(),
        StopReason.BETTER_BEYOND_THETA.equals(claim));
  }

  /** I + J. */
  public long steps() {
    return goal.tally.steps();
  }

  /** I. */
  public long productiveSteps() {
    return goal.tally.productive();
  }

  /** The share of the stopping rule that has been met. */
  public double fraction() {
    return goal.fraction();
  }

  /** The mean of the objective's values at the productive steps; NaN before the first. */
  public double meanValue() {
    return goal.tally.meanValue();
  }

  /** Whether a step has shown a given M to be too small. */
  public boolean refuted() {
    return !refutations.isEmpty();
  }

  /** The online method's κ, and otherwise NaN. */
  public double regretBound() {
    return goal instanceof Regret regret ? regret.bound() : Double.NaN;
  }

  /** What the cuts prove of the feasible points within an assumed Θ²: +∞ if there are none. */
  public double boundWithinTheta() {
    return StopReason.NOTHING_WITHIN_THETA.equals(claim)
        ? Double.POSITIVE_INFINITY
        : goal.certificate.regionalBound();
  }

  /** Saves a method that a client drives and that has no verdict, or restores it into a new one. */
  public void transfer(Tape tape) {
    mirror.state().forEach(tape::numbers);
    rule.transfer(tape);
    goal.transfer(tape);
    tape.texts(refutations);
  }
}
