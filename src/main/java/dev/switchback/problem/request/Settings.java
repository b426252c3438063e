package dev.switchback.problem.request;

import dev.switchback.formula.FormulaCompiler;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.model.Model;
import dev.switchback.model.data.Loader;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.terms.Layout;
import dev.switchback.problem.terms.ReferenceTypes;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import dev.switchback.solve.Refusal;
import dev.switchback.solve.plan.Engines;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a request's model is to be solved. The reference and the start are not loaded yet.
 *
 * @param faultless whether each field was read, so that it makes sense to ask how they combine
 */
public record Settings(
    MethodSettings method,
    Supplier<ReferenceSettings> reference,
    Accuracy accuracy,
    @Nullable VectorSource start,
    Limits limits,
    MethodType chosen,
    boolean faultless) {

  static Settings read(FieldValues problem, Layout layout) {
    Supplier<ReferenceSettings> reference =
        Optional.ofNullable(problem.get(ProblemFields.REFERENCE))
            .flatMap(values -> layout.describe(values, ReferenceTypes.UNION))
            .orElse(() -> ReferenceSettings.AUTO);
    MethodSettings method = MethodFields.settings(problem.get(ProblemFields.METHOD));
    return new Settings(
        problem.get(ProblemFields.SENSITIVITY, false) ? method.withSensitivity() : method,
        reference,
        ProblemFields.accuracy(problem),
        layout.describe(problem, loader -> loader.vector(ProblemFields.START)).orElse(null),
        ProblemFields.limits(problem),
        chosen(problem),
        ProblemFields.settingsRead(problem));
  }

  /** Whether the request asks for one of the paper's methods, by name or by its reference. */
  static boolean mirrorDescent(FieldValues problem) {
    return Engines.switching(chosen(problem));
  }

  static boolean level(FieldValues problem) {
    return chosen(problem) == MethodType.LEVEL;
  }

  boolean mirrorDescent() {
    return Engines.switching(chosen);
  }

  private static MethodType chosen(FieldValues problem) {
    MethodType type = MethodFields.settings(problem.get(ProblemFields.METHOD)).type();
    FieldValues reference = problem.get(ProblemFields.REFERENCE);
    return Engines.choose(type, reference != null && ReferenceTypes.curved(reference), false);
  }

  /** What loading the model and running the method on it take. */
  Memory memory(Model model) {
    MemoryEstimate estimate = model.estimate();
    ProgramShape shape =
        new ProgramShape(model.dimension(), estimate.rows(), estimate.denseEntries());
    estimate.addHeap((double) Engines.memoryBytes(chosen, shape));
    return estimate.memory();
  }

  /**
   * Loads the model and these settings.
   *
   * @param faults those found so far
   * @throws ProblemException with those and every further one
   */
  Problem load(Model model, Loader loader, Faults faults) {
    Optional<Program> program =
        faults.attempt(() -> FormulaCompiler.loading(() -> model.build(loader)));
    ReferenceSettings geometry = faults.attempt(reference).orElse(ReferenceSettings.AUTO);
    double[] first = start == null ? null : faults.attempt(start::read).orElse(null);
    if (faults.any() && faultless) {
      Planner.check(method, geometry, accuracy)
          .forEach(fault -> faults.add(fault.pointer(), fault.detail()));
    }
    faults.throwIfAny();
    return new Problem(
        program.orElseThrow(),
        model.allNames(),
        method,
        new ReferenceSettings(
            geometry.type(), padded(geometry.scales(), 1, model), geometry.coefficients()),
        accuracy,
        padded(first, 0, model),
        limits);
  }

  /** The problem's plan as a job. */
  public static Plan plan(Problem problem) {
    try {
      return Planner.plan(problem);
    } catch (Refusal refusal) {
      throw new ProblemException(refusal);
    }
  }

  /** A vector over the user's variables, with the given entry for each auxiliary one. */
  private static double @Nullable [] padded(double @Nullable [] vector, double entry, Model model) {
    if (vector == null) {
      return null;
    }
    double[] whole = Vectors.filled(model.dimension(), entry);
    System.arraycopy(vector, 0, whole, 0, Math.min(vector.length, model.declared()));
    return whole;
  }
}
