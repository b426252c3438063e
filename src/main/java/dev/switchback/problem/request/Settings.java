package dev.switchback.problem.request;

import dev.switchback.method.Program;
import dev.switchback.method.level.LevelMethod;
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
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a request's model is to be solved. The reference and the start are not loaded yet.
 *
 * @param faultless whether each field was read, so that it makes sense to ask how they combine
 */
record Settings(
    MethodSettings method,
    Supplier<ReferenceSettings> reference,
    Accuracy accuracy,
    @Nullable VectorSource start,
    Limits limits,
    boolean mirrorDescent,
    boolean faultless) {

  /** The most that a switching method keeps of the products of constraint rows. */
  private static final double GRAM_BYTES = 1 << 23;

  static Settings read(FieldValues problem, Layout layout) {
    Supplier<ReferenceSettings> reference =
        Optional.ofNullable(problem.get(ProblemFields.REFERENCE))
            .flatMap(values -> layout.describe(values, ReferenceTypes.UNION))
            .orElse(() -> ReferenceSettings.AUTO);
    return new Settings(
        MethodFields.settings(problem.get(ProblemFields.METHOD)),
        reference,
        ProblemFields.accuracy(problem),
        layout.describe(problem, loader -> loader.vector(ProblemFields.START)).orElse(null),
        ProblemFields.limits(problem),
        mirrorDescent(problem),
        ProblemFields.settingsRead(problem));
  }

  /** Whether the request asks for one of the paper's methods, by name or by its reference. */
  static boolean mirrorDescent(FieldValues problem) {
    MethodType type = MethodFields.settings(problem.get(ProblemFields.METHOD)).type();
    FieldValues reference = problem.get(ProblemFields.REFERENCE);
    return type == null
        ? reference != null && ReferenceTypes.curved(reference)
        : type != MethodType.LEVEL;
  }

  /** What loading the model and running the method on it take. */
  Memory memory(Model model) {
    MemoryEstimate estimate = model.estimate();
    long rows = estimate.rows();
    estimate.addHeap(
        mirrorDescent
            ? Math.min(GRAM_BYTES, (double) Double.BYTES * rows * rows)
            : (double) LevelMethod.memoryBytes(model.dimension(), rows, estimate.denseEntries()));
    return estimate.memory();
  }

  /**
   * Loads the model and these settings.
   *
   * @param faults those found so far
   * @throws ProblemException with those and every further one
   */
  Problem load(Model model, Loader loader, Faults faults) {
    Optional<Program> program = faults.attempt(() -> model.build(loader));
    ReferenceSettings geometry = faults.attempt(reference).orElse(ReferenceSettings.AUTO);
    double[] first = start == null ? null : faults.attempt(start::read).orElse(null);
    if (faults.any() && faultless) {
      Planner.check(method, geometry, accuracy)
          .forEach(fault -> faults.add(fault.pointer(), fault.detail()));
    }
    faults.throwIfAny();
    return new Problem(
        program.orElseThrow(), model.names(), method, geometry, accuracy, first, limits);
  }
}
