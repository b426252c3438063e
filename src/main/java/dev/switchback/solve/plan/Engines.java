package dev.switchback.solve.plan;

import dev.switchback.geometry.Euclidean;
import dev.switchback.geometry.Reference;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.fewpass.FewPassEngine;
import dev.switchback.method.integer.IntegerRoute;
import dev.switchback.method.linear.Linearity;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import dev.switchback.solve.Refusal;
import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.ResolvedReference;
import dev.switchback.solve.switching.SwitchingEngine;
import dev.switchback.solve.switching.SwitchingPlanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The list of engines, and the one place where a method is chosen. */
public final class Engines {
  private Engines() {}

  /** The engine of a method that needs no constants; null for the switching methods, which do. */
  private static @Nullable Engine direct(MethodType type) {
    return switch (type) {
      case LEVEL, INTERIOR, AUTO -> new Routes(type);
      case ADAPTIVE, SWITCHING, NORMALIZED, MODEL, STOCHASTIC, ONLINE -> null;
    };
  }

  /**
   * The method that the user gave, or else the default, which {@code auto} stands for too.
   *
   * @param curved whether the reference function is the entropy or the polynomial
   * @param study whether a client evaluates
   */
  public static MethodType choose(@Nullable MethodType given, boolean curved, boolean study) {
    if (given != null && given != MethodType.AUTO) {
      return given;
    }
    return curved ? MethodType.ADAPTIVE : study ? MethodType.LEVEL : MethodType.AUTO;
  }

  /** The same from a problem's settings. */
  public static MethodType choose(
      MethodSettings method, ReferenceSettings reference, boolean study) {
    return choose(method.type(), curved(reference), study);
  }

  /** Whether the method is one of the paper's, or the adaptive one. */
  public static boolean switching(MethodType type) {
    return direct(type) == null;
  }

  /** The memory that a job is admitted by, beside that of its data. */
  public static long memoryBytes(MethodType type, ProgramShape shape) {
    Engine engine = direct(type);
    return engine == null ? SwitchingEngine.bytes(shape.rows()) : engine.memoryBytes(shape);
  }

  /** The faults that show without the program. */
  public static List<Refusal.Fault> check(
      MethodSettings method, ReferenceSettings reference, Accuracy accuracy) {
    MethodType type = choose(method, reference, false);
    if (switching(type)) {
      return SwitchingPlanner.check(type, method, accuracy);
    }
    String detail =
        "The %s method fits a Euclidean metric to the data, and takes no other reference. Leave the reference out, or use the adaptive method.";
    return curved(reference)
        ? List.of(new Refusal.Fault("/reference", detail.formatted(type.label())))
        : List.of();
  }

  /** Settles the problem's engine, or throws a {@link Refusal} with every fault. */
  public static EnginePlan plan(Problem problem, boolean study) {
    MethodType type = choose(problem.method(), problem.reference(), study);
    List<Refusal.Fault> faults =
        new ArrayList<>(check(problem.method(), problem.reference(), problem.accuracy()));
    List<String> warnings = new ArrayList<>(UnusedSettings.warnings(problem, type));
    faults.addAll(checkKind(problem, type, study));
    if (!faults.isEmpty() && problem.program().integers().length > 0) {
      throw new Refusal(faults);
    }
    Engine routes = switching(type) ? null : new Routes(type, problem.method().sensitivity());
    Engine engine = TallPrograms.wrap(routes, problem.program(), type, study);
    String refusal =
        engine == null
            ? Engine.refusalOfCones(type.label(), problem.program())
            : engine.refusal(problem.program());
    if (refusal != null) {
      faults.add(new Refusal.Fault("/method/type", refusal));
    } else if (engine == null) {
      return new SwitchingPlanner(problem, type, study, faults, warnings).plan();
    }
    if (engine == null || !faults.isEmpty()) {
      throw new Refusal(faults);
    }
    Accuracy accuracy = problem.accuracy();
    Tolerance tolerance = tolerance(accuracy, problem.program());
    ResolvedMethod method =
        new ResolvedMethod(
            engine.first(problem.program()).name(),
            Objects.requireNonNullElse(accuracy.epsilon(), 0.0),
            accuracy.delta(),
            tolerance.relativeGap(),
            tolerance.violation(),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            List.of());
    double[] start = start(problem, new Euclidean(problem.program().domain(), null), warnings);
    return new EnginePlan(
        engine,
        tolerance,
        start,
        method,
        new ResolvedReference("euclidean", null, null),
        null,
        warnings);
  }

  /** Integers and sensitivity each need a kind of program, and of method. */
  private static List<Refusal.Fault> checkKind(Problem problem, MethodType type, boolean study) {
    Program program = problem.program();
    List<Refusal.Fault> faults = new ArrayList<>();
    String integers = Engine.refusalOfIntegers(type.label(), program);
    if (integers != null && study) {
      faults.add(
          new Refusal.Fault(
              "",
              "A study takes no integer variables. Post a job, with the functions as terms or formulas."));
    } else if (integers != null && type != MethodType.AUTO) {
      faults.add(new Refusal.Fault("/method/type", integers));
    } else if (integers != null && FewPassEngine.isNeededBy(program)) {
      faults.add(
          new Refusal.Fault(
              "",
              "Integer variables need many passes over the data, so they cannot use a dataset that is registered by uri. Upload the data."));
    }
    if (problem.method().sensitivity()
        && (integers != null || Linearity.of(program) == Linearity.CURVED)) {
      faults.add(
          new Refusal.Fault(
              "/sensitivity",
              "Only a linear or piecewise-linear program without integers has a basis, and so ranges. Remove \"sensitivity\", and read the multipliers or sweep a parameter."));
    } else if (problem.method().sensitivity()
        && (study || (type != MethodType.AUTO && type != MethodType.INTERIOR))) {
      faults.add(
          new Refusal.Fault(
              "/sensitivity",
              "The %s method gives no ranges. Leave out the method and the reference, and post a job."
                  .formatted(type.label())));
    }
    return faults;
  }

  /** What the user gives is in the problem's own units. What is left out has none. */
  private static Tolerance tolerance(Accuracy accuracy, Program program) {
    double usual =
        program.integers().length > 0 ? IntegerRoute.RELATIVE_GAP : Tolerance.DEFAULT.relativeGap();
    Double epsilon = accuracy.epsilon();
    double absolute = (epsilon == null ? 0 : epsilon) + accuracy.delta();
    return new Tolerance(
        absolute,
        Objects.requireNonNullElse(accuracy.relativeGap(), epsilon == null ? usual : 0),
        Objects.requireNonNullElse(
            accuracy.feasibilityTolerance(),
            epsilon == null ? Tolerance.DEFAULT.violation() : absolute),
        epsilon == null,
        epsilon == null && accuracy.feasibilityTolerance() == null);
  }

  /** The user's start, moved into the domain with a warning, or else the reference's minimiser. */
  public static double[] start(Problem problem, Reference reference, List<String> warnings) {
    double[] given = problem.start();
    if (given == null) {
      return reference.minimiser();
    }
    double[] start = reference.admit(given);
    if (Vectors.distance(start, given) > 1e-9 * Vectors.norm(given)) {
      warnings.add("The start was moved inside the domain.");
    }
    return start;
  }

  private static boolean curved(ReferenceSettings reference) {
    return reference.type() == ReferenceSettings.Type.ENTROPY
        || reference.type() == ReferenceSettings.Type.POLYNOMIAL;
  }
}
