package dev.switchback.solve;

import dev.switchback.geometry.Euclidean;
import dev.switchback.geometry.Reference;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Settles a problem's method and constants. */
public final class Planner {
  private static final double LEVEL_EPSILON = 1e-9;
  private static final double LEVEL_VIOLATION = 1e-6;
  private static final double RELATIVE_GAP = 1e-6;

  private Planner() {}

  /** Plans a job, or throws a {@link Refusal} with every fault. */
  public static Plan plan(Problem problem) {
    return plan(problem, false);
  }

  /** With {@code remote}, the program holds a function that only a client can evaluate. */
  static Plan plan(Problem problem, boolean remote) {
    long began = System.nanoTime();
    MethodType type = type(problem.method(), problem.reference());
    List<Refusal.Fault> faults =
        new ArrayList<>(check(problem.method(), problem.reference(), problem.accuracy()));
    List<String> warnings = new ArrayList<>(UnusedSettings.warnings(problem, type));
    if (type != MethodType.LEVEL) {
      return new SwitchingPlanner(problem, type, remote, faults, warnings).plan(began);
    }
    if (!faults.isEmpty()) {
      throw new Refusal(faults);
    }
    double[] start = start(problem, new Euclidean(problem.program().domain(), null), warnings);
    ResolvedReference reference = new ResolvedReference("euclidean", null, null);
    return new Plan(
        problem, level(problem.accuracy()), reference, start, null, warnings, since(began));
  }

  /** The faults that show without the program. */
  public static List<Refusal.Fault> check(
      MethodSettings method, ReferenceSettings reference, Accuracy accuracy) {
    MethodType type = type(method, reference);
    if (type == MethodType.LEVEL && curved(reference)) {
      return List.of(
          new Refusal.Fault(
              "/reference",
              "The level method fits a Euclidean metric to the data, and takes no other reference."
                  + " Leave the reference out, or use the adaptive method."));
    }
    boolean online = type == MethodType.ONLINE;
    if (type != MethodType.LEVEL
        && accuracy.epsilon() == null
        && !(online && method.horizon() != null)) {
      return List.of(
          new Refusal.Fault(
              "/epsilon",
              "The %s method needs an accuracy. Give epsilon, such as 0.01%s."
                  .formatted(type.label(), online ? ", or method.horizon" : "")));
    }
    return List.of();
  }

  static MethodType type(MethodSettings method, ReferenceSettings reference) {
    return Objects.requireNonNullElse(
        method.type(), curved(reference) ? MethodType.ADAPTIVE : MethodType.LEVEL);
  }

  private static boolean curved(ReferenceSettings reference) {
    return reference.type() == ReferenceSettings.Type.ENTROPY
        || reference.type() == ReferenceSettings.Type.POLYNOMIAL;
  }

  static double[] start(Problem problem, Reference reference, List<String> warnings) {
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

  static double relativeGap(Accuracy accuracy, MethodType type) {
    boolean relative = type == MethodType.LEVEL && accuracy.epsilon() == null;
    return Objects.requireNonNullElse(accuracy.relativeGap(), relative ? RELATIVE_GAP : 0);
  }

  static double since(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  private static ResolvedMethod level(Accuracy accuracy) {
    double epsilon = Objects.requireNonNullElse(accuracy.epsilon(), LEVEL_EPSILON);
    double violation = accuracy.epsilon() == null ? LEVEL_VIOLATION : epsilon + accuracy.delta();
    return new ResolvedMethod(
        MethodType.LEVEL.label(),
        epsilon,
        accuracy.delta(),
        relativeGap(accuracy, MethodType.LEVEL),
        Objects.requireNonNullElse(accuracy.feasibilityTolerance(), violation),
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
  }
}
