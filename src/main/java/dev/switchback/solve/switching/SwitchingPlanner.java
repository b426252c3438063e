package dev.switchback.solve.switching;

import dev.switchback.function.Rounds;
import dev.switchback.geometry.Euclidean;
import dev.switchback.geometry.Polynomial;
import dev.switchback.geometry.Reference;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.StepSizes;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Refusal;
import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.ResolvedReference;
import dev.switchback.solve.plan.EnginePlan;
import dev.switchback.solve.plan.Engines;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans one of the switching methods: its constants, threshold and steps. */
public final class SwitchingPlanner {
  private static final int BATCH_SIZE = 8;

  private final Problem problem;
  private final MethodSettings given;
  private final MethodType type;
  private final List<Refusal.Fault> faults;
  private final List<String> warnings;
  private final @Nullable Rounds rounds;
  private final Program program;
  private final DerivedConstants constants;
  private final double exponent;
  private final double delta;
  private final boolean first;
  private double epsilon;
  private double objectiveLipschitz = 1;
  private double largestRowLipschitz = 1;
  private double[] rowLipschitz = {};

  public SwitchingPlanner(
      Problem problem,
      MethodType type,
      boolean remote,
      List<Refusal.Fault> faults,
      List<String> warnings) {
    this.problem = problem;
    this.type = type;
    this.faults = faults;
    this.warnings = warnings;
    given = problem.method();
    Program own = problem.program();
    rounds = type == MethodType.ONLINE && !remote ? rounds(own, faults) : null;
    program = rounds == null ? own : new Program(rounds.loss(), own.constraints(), own.domain());
    constants = new DerivedConstants(problem, program, type, faults);
    exponent = type.takesSteps() ? Objects.requireNonNullElse(given.exponent(), 2.0) : 2;
    delta = problem.accuracy().delta();
    first = given.constraintRule() == MethodSettings.ConstraintRule.FIRST;
  }

  private static @Nullable Rounds rounds(Program program, List<Refusal.Fault> faults) {
    Optional<Rounds> rounds = Rounds.of(program.objective(), program.dimension());
    if (rounds.isEmpty()) {
      faults.add(
          new Refusal.Fault(
              "/objective",
              "As a job, the online method plays the rows of exactly one row term, reduced by a sum"
                  + " or a mean. Give one such term, or send the losses to a study."));
    }
    return rounds.orElse(null);
  }

  /** The faults that show without the program. */
  public static List<Refusal.Fault> check(
      MethodType type, MethodSettings method, Accuracy accuracy) {
    boolean online = type == MethodType.ONLINE;
    if (accuracy.epsilon() != null || (online && method.horizon() != null)) {
      return List.of();
    }
    String detail =
        "The %s method needs an accuracy. Give epsilon, such as 0.01%s."
            .formatted(type.label(), online ? ", or method.horizon" : "");
    return List.of(new Refusal.Fault("/epsilon", detail));
  }

  /** Settles every constant, or throws a {@link Refusal} with every fault. */
  public EnginePlan plan() {
    Reference reference = constants.reference();
    double[] start = Engines.start(problem, reference, warnings);
    if (type != MethodType.ADAPTIVE) {
      settleLipschitz();
    }
    Scheme.Theta theta = constants.theta(start, rounds);
    epsilon = Objects.requireNonNullElseGet(problem.accuracy().epsilon(), () -> forHorizon(theta));
    StepSizes steps =
        type == MethodType.ADAPTIVE ? new StepSizes.Adaptive(epsilon, delta) : fixed();
    if (!faults.isEmpty()) {
      throw new Refusal(faults);
    }
    boolean normalized = type == MethodType.NORMALIZED;
    double threshold = finite((normalized ? largestRowLipschitz : 1) * epsilon + delta);
    double gap = finite((normalized ? objectiveLipschitz : 1) * epsilon + delta);
    Scheme scheme = new Scheme(reference, start, threshold, first, steps, theta, gap);
    ResolvedMethod method = describe(scheme);
    Tolerance tolerance =
        new Tolerance(epsilon + delta, method.relativeGap(), method.feasibilityTolerance());
    Double worstCase = worstCaseSteps(scheme);
    SwitchingEngine engine = new SwitchingEngine(type, method, program, scheme, rounds, worstCase);
    return new EnginePlan(
        engine, tolerance, start, method, describe(reference), worstCase, warnings);
  }

  /** Any positive M serves for a constant function, so it borrows another function's. */
  private void settleLipschitz() {
    double objective = constants.objectiveLipschitz(exponent);
    double[] rows = constants.constraintLipschitz(exponent);
    double largest = Vectors.maxAbs(rows);
    largestRowLipschitz = largest != 0 ? largest : objective != 0 ? objective : 1;
    objectiveLipschitz = objective != 0 ? objective : largestRowLipschitz;
    rowLipschitz = Arrays.stream(rows).map(m -> m != 0 ? m : largestRowLipschitz).toArray();
  }

  /** ε = MΘ√(2/N), which makes κ least. */
  private double forHorizon(Scheme.Theta theta) {
    Long horizon = given.horizon();
    if (horizon == null || type != MethodType.ONLINE) {
      return Double.NaN;
    }
    constants.derived().add("epsilon");
    double squared = theta.squared() > 0 ? theta.squared() : 1;
    return finite(commonLipschitz() * Math.sqrt(2 * squared / horizon));
  }

  private double commonLipschitz() {
    return Math.max(objectiveLipschitz, largestRowLipschitz);
  }

  private StepSizes.Fixed fixed() {
    if (type == MethodType.ONLINE) {
      StepSizes.Step step = step(commonLipschitz(), null);
      return new StepSizes.Fixed(step, Collections.nCopies(rowLipschitz.length, step));
    }
    requireProgress("objectiveStep", given.objectiveStep(), objectiveLipschitz);
    if (rowLipschitz.length > 0) {
      requireProgress("constraintStep", given.constraintStep(), largestRowLipschitz);
    }
    Double size = given.constraintStep();
    return new StepSizes.Fixed(
        step(objectiveLipschitz, given.objectiveStep()),
        first
            ? Arrays.stream(rowLipschitz).mapToObj(m -> step(m, size)).toList()
            : Collections.nCopies(rowLipschitz.length, step(largestRowLipschitz, size)));
  }

  private StepSizes.Step step(double lipschitz, @Nullable Double chosen) {
    if (type == MethodType.NORMALIZED) {
      return StepSizes.Step.normalized(lipschitz, epsilon, delta);
    }
    double size =
        chosen != null && type.takesSteps()
            ? chosen
            : StepSizes.Step.bestSize(lipschitz, exponent, epsilon);
    return StepSizes.Step.of(size, lipschitz, exponent, epsilon, delta);
  }

  /** With εh ≤ φ*(h), a step earns no credit and the method would never stop. */
  private void requireProgress(String setting, @Nullable Double size, double lipschitz) {
    if (size == null || !type.takesSteps() || !Double.isFinite(lipschitz + epsilon)) {
      return;
    }
    if (!(step(lipschitz, size).credit() > 1e-12 * epsilon * size)) {
      double best = StepSizes.Step.bestSize(lipschitz, exponent, epsilon);
      faults.add(
          new Refusal.Fault(
              "/method/" + setting,
              String.format(
                  Locale.ROOT,
                  "With a step of %s and M = %.6g the method would never stop, as εh must exceed"
                      + " φ*(h). Give a step below %.6g, or leave it out for the best one, %.6g.",
                  size,
                  lipschitz,
                  best * Math.pow(exponent / (exponent - 1), exponent - 1),
                  best)));
    }
  }

  /** The online method's constraint steps are bounded only if its regret is not negative. */
  private @Nullable Double worstCaseSteps(Scheme scheme) {
    double leastCredit;
    if (type == MethodType.ONLINE) {
      return rounds != null && rowLipschitz.length == 0 ? Double.valueOf(rounds.count()) : null;
    } else if (scheme.steps() instanceof StepSizes.Fixed fixed) {
      leastCredit =
          Stream.concat(Stream.of(fixed.objective()), fixed.rows().stream())
              .mapToDouble(StepSizes.Step::credit)
              .min()
              .orElseThrow();
    } else {
      // Any h ≤ ε/M² passes, so halving never ends below half of that.
      double lipschitz = constants.largestLipschitz();
      if (!Double.isFinite(lipschitz)) {
        return null;
      }
      leastCredit = Math.pow(epsilon / lipschitz, 2) / 4;
    }
    return Math.max(1, finite(Math.ceil(scheme.theta().target() / leastCredit)));
  }

  private static double finite(double value) {
    return value < Double.MAX_VALUE ? value : Double.MAX_VALUE;
  }

  private ResolvedMethod describe(Scheme scheme) {
    Accuracy accuracy = problem.accuracy();
    StepSizes.Fixed fixed = scheme.steps() instanceof StepSizes.Fixed steps ? steps : null;
    boolean constrained = rowLipschitz.length > 0;
    boolean stochastic = type == MethodType.STOCHASTIC;
    boolean theorem = given.stop() == MethodSettings.Stop.THEOREM;
    DoubleStream rowSteps =
        fixed == null ? DoubleStream.empty() : fixed.rows().stream().mapToDouble(s -> s.size());
    return new ResolvedMethod(
        type.label(),
        epsilon,
        delta,
        Objects.requireNonNullElse(accuracy.relativeGap(), 0.0),
        Objects.requireNonNullElse(accuracy.feasibilityTolerance(), scheme.threshold()),
        fixed == null ? null : objectiveLipschitz,
        constrained ? rowLipschitz : null,
        scheme.theta().squared(),
        first ? "first" : "max",
        type == MethodType.ONLINE ? null : theorem ? "theorem" : "certified",
        fixed == null ? null : finite(fixed.objective().size()),
        constrained ? finite(rowSteps.min().orElseThrow()) : null,
        type.takesSteps() ? exponent : null,
        stochastic ? Objects.requireNonNullElse(given.batchSize(), BATCH_SIZE) : null,
        stochastic ? Objects.requireNonNullElse(given.seed(), 0L) : null,
        type == MethodType.ONLINE ? given.horizon() : null,
        List.copyOf(constants.derived()));
  }

  private static ResolvedReference describe(Reference reference) {
    if (reference instanceof Euclidean euclidean) {
      return new ResolvedReference("euclidean", euclidean.scales(), null);
    }
    return reference instanceof Polynomial polynomial
        ? new ResolvedReference("polynomial", null, polynomial.coefficients())
        : new ResolvedReference("entropy", null, null);
  }
}
