package dev.switchback.solve;

import dev.switchback.function.Rounds;
import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.LevelMethod;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.SwitchingMethod;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A problem with its method and every constant settled. It serves one run at a time. */
public final class Plan {
  private final Problem problem;
  private final MethodType type;
  private final ResolvedMethod method;
  private final ResolvedReference reference;
  private final double[] start;
  private final @Nullable Theory theory;
  private final List<String> warnings;
  private final double seconds;

  /**
   * What a switching method adds to a plan.
   *
   * @param program the problem's own, or for an online job the one whose objective is a round's
   *     loss
   */
  record Theory(
      Program program, Scheme scheme, @Nullable Rounds rounds, @Nullable Double worstCaseSteps) {}

  Plan(
      Problem problem,
      ResolvedMethod method,
      ResolvedReference reference,
      double[] start,
      @Nullable Theory theory,
      List<String> warnings,
      double seconds) {
    this.problem = problem;
    this.method = method;
    this.reference = reference;
    this.start = start;
    this.theory = theory;
    this.warnings = List.copyOf(warnings);
    this.seconds = seconds;
    type = Planner.type(problem.method(), problem.reference());
  }

  public Problem problem() {
    return problem;
  }

  public ResolvedMethod method() {
    return method;
  }

  public ResolvedReference reference() {
    return reference;
  }

  /** The most steps that the theorem allows, or null if there is no such bound. */
  public @Nullable Double worstCaseSteps() {
    return theory == null ? null : theory.worstCaseSteps();
  }

  MethodType type() {
    return type;
  }

  double[] start() {
    return start;
  }

  /** Null for the level method. */
  @Nullable Scheme scheme() {
    return theory == null ? null : theory.scheme();
  }

  List<String> warnings() {
    return warnings;
  }

  /** How long planning took. */
  double seconds() {
    return seconds;
  }

  Tolerance tolerance() {
    return new Tolerance(
        method.epsilon() + method.delta(), method.relativeGap(), method.feasibilityTolerance());
  }

  /** The method of a job. */
  Method open(BooleanSupplier interrupted) {
    return theory == null
        ? new LevelMethod(problem.program(), start, tolerance(), interrupted)
        : openSwitching(false, 0);
  }

  /** A switching method, which with {@code remote} a client drives. */
  SwitchingMethod openSwitching(boolean remote, double valueError) {
    Theory settled = Objects.requireNonNull(theory);
    Program program = settled.program();
    boolean early = problem.method().stop() != MethodSettings.Stop.THEOREM;
    SwitchingMethod.Ending ending =
        new SwitchingMethod.Ending(tolerance(), early, remote, valueError);
    return switch (type) {
      case ONLINE -> SwitchingMethod.online(program, settled.scheme(), settled.rounds());
      case STOCHASTIC ->
          SwitchingMethod.stochastic(
              program,
              settled.scheme(),
              ending,
              Objects.requireNonNull(method.batchSize()),
              Objects.requireNonNull(method.seed()));
      default -> SwitchingMethod.deterministic(program, settled.scheme(), ending);
    };
  }
}
