package dev.switchback.solve.plan;

import dev.switchback.geometry.Euclidean;
import dev.switchback.geometry.Reference;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.ProgramShape;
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
    Engine engine = TallPrograms.wrap(direct(type), problem.program(), type, study);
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
    Tolerance tolerance = tolerance(accuracy);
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

  /** What the user gives is in the problem's own units. What is left out has none. */
  private static Tolerance tolerance(Accuracy accuracy) {
    Double epsilon = accuracy.epsilon();
    double absolute = (epsilon == null ? 0 : epsilon) + accuracy.delta();
    return new Tolerance(
        absolute,
        Objects.requireNonNullElse(
            accuracy.relativeGap(), epsilon == null ? Tolerance.DEFAULT.relativeGap() : 0),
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
