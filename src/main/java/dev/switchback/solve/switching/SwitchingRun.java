package dev.switchback.solve.switching;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.SwitchingMethod;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Result;
import dev.switchback.solve.run.Report;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.running.RunningEvidence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A switching method's loop, with the cross-checks of its assumptions and its theorem's figures.
 */
public final class SwitchingRun implements EngineRun {
  /** After this many steps with none productive, it is worth asking whether any can be. */
  private static final long FRUITLESS_STEPS = 1 << 16;

  private final SwitchingEngine engine;
  private final SwitchingMethod loop;
  private final Scheme scheme;
  private final LevelCrossCheck crossCheck;
  private final boolean remote;
  private boolean infeasible;

  SwitchingRun(SwitchingEngine engine, SwitchingMethod loop, Task task, boolean remote) {
    this.engine = engine;
    this.loop = loop;
    this.remote = remote;
    scheme = engine.scheme();
    crossCheck = new LevelCrossCheck(task, scheme);
  }

  @Override
  public boolean polishable() {
    return false;
  }

  @Override
  public String engine() {
    return engine.name();
  }

  @Override
  public double[] point() {
    return loop.point();
  }

  /** Whether the next step will be on the objective. This evaluates the constraints. */
  public boolean nextIsProductive() {
    return loop.nextIsProductive();
  }

  @Override
  public void step() {
    loop.step();
    boolean fruitless = loop.steps() == FRUITLESS_STEPS && loop.productiveSteps() == 0;
    if (fruitless || loop.boundWithinTheta() == Double.POSITIVE_INFINITY) {
      infeasible = crossCheck.provesInfeasible();
    }
  }

  @Override
  public @Nullable Status verdict() {
    return infeasible ? Status.INFEASIBLE : loop.verdict();
  }

  /** What an online study may say while it goes on, as κ holds after every round. */
  public @Nullable Status verdictSoFar() {
    if (loop.refuted()) {
      return Status.ASSUMPTION_FAILED;
    }
    return loop.productiveSteps() >= engine.horizon() ? Status.GUARANTEED : null;
  }

  @Override
  public Standing standing() {
    Standing own = loop.standing();
    return infeasible
        ? new Standing(
            own.x(),
            own.objective(),
            own.violation(),
            null,
            List.of(),
            own.productiveSteps(),
            List.of())
        : own;
  }

  @Override
  public double fraction() {
    return loop.fraction();
  }

  /** A claim that rests on Θ², at an answer beyond Θ² and below all within it, is cross-checked. */
  @Override
  public Verdict conclude(Verifier verifier, Measurement answer, @Nullable Status asked) {
    RunningEvidence evidence = loop.evidence(engine.horizon());
    verifier.offer(evidence);
    Verdict verdict = verifier.conclude(answer, asked);
    boolean restsOnTheta =
        verdict.status() == Status.GUARANTEED
            || (verdict.status() == Status.OPTIMAL
                && verdict.bound() != null
                && verdict.bound().region() != null);
    if (!(restsOnTheta
        && answer.objective() < loop.boundWithinTheta()
        && Vectors.distance(answer.x(), scheme.start())
            > scheme.reference().radius(scheme.theta().squared(), scheme.start()))) {
      return verdict;
    }
    return switch (remote
        ? LevelCrossCheck.Finding.UNDECIDED
        : crossCheck.searchBelow(loop.boundWithinTheta())) {
      case NONE_BETTER -> verdict;
      case BETTER -> verdict.withdrawn(SwitchingMethod.BEYOND_THETA);
      case UNDECIDED ->
          verdict.after(
              List.of(
                  "The answer lies beyond thetaSquared, which may be too small. The claim holds only if an optimum lies within it."));
    };
  }

  /** The theorem's promise. An early stop keeps it where the certificate shows that it does. */
  public Result.@Nullable Guarantee guarantee(Verdict verdict, double valueError) {
    boolean shown =
        verdict.status() == Status.OPTIMAL
            && verdict.point().objective() - verdict.lowerBound() <= scheme.objectiveGap()
            && verdict.point().violation() <= scheme.threshold();
    if (verdict.status() != Status.GUARANTEED && !shown) {
      return null;
    }
    return new Result.Guarantee(
        engine.type() == MethodType.ONLINE
            ? null
            : Report.finite(scheme.objectiveGap() + valueError),
        scheme.threshold() + valueError,
        engine.type() == MethodType.STOCHASTIC);
  }

  /** The online method's record, or null for any other. */
  public Result.@Nullable Online online(@Nullable Status status) {
    if (engine.type() != MethodType.ONLINE) {
      return null;
    }
    boolean holds = status == null || status == Status.GUARANTEED || status == Status.LIMIT_REACHED;
    return new Result.Online(
        loop.productiveSteps(),
        Report.finite(loop.meanValue()),
        holds && !loop.refuted() ? Report.finite(loop.regretBound()) : null);
  }

  @Override
  public boolean transferable() {
    return true;
  }

  @Override
  public void transfer(Tape tape) {
    loop.transfer(tape);
  }
}
