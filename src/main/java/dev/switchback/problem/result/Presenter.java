package dev.switchback.problem.result;

import dev.switchback.model.Model;
import dev.switchback.model.ModelConstraint;
import dev.switchback.model.data.Dimensions;
import dev.switchback.model.report.NamedArray;
import dev.switchback.model.report.Presentation;
import dev.switchback.model.report.Readout;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rewrites what the solver reports of a model into what its user asked about. */
public final class Presenter {
  private final Presentation presentation;
  private final int declared;
  private final @Nullable List<String> names;
  private final List<String> constraintNames;

  public Presenter(Model model, Presentation presentation) {
    this.presentation = presentation;
    declared = model.declared();
    names = model.names();
    constraintNames = model.constraints().stream().map(ModelConstraint::name).toList();
  }

  public @Nullable List<String> names() {
    return names;
  }

  public List<String> warnings() {
    return presentation.warnings();
  }

  /** A moment of the solve, with the maximised objective under {@code maximize}. */
  public Progress progress(Progress solved) {
    return presentation.maximize()
        ? new Progress(
            solved.iteration(),
            solved.seconds(),
            solved.fraction(),
            negated(solved.objective()),
            null,
            solved.gap(),
            solved.violation(),
            solved.x(),
            negated(solved.lowerBound()))
        : solved;
  }

  /** The result without auxiliary variables, and with the user's expressions evaluated at x. */
  public Result result(Result solved, @Nullable Map<String, Double> parameters) {
    Readout readout =
        presentation.read(
            solved.x(), multipliers(solved), solved.domainMultipliers(), solved.totalMultiplier());
    boolean maximize = presentation.maximize();
    Double objective = finite(readout.objective());
    Double bound = maximize ? negated(solved.lowerBound()) : solved.lowerBound();
    Double gap =
        objective == null || bound == null
            ? null
            : finite(Math.max(0, maximize ? bound - objective : objective - bound));
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    readout.values().forEach(array -> values.put(array.name(), ValueTree.of(array)));
    Result.Certificate scope = solved.certificate();
    List<Result.Conflict> conflict = conflict(solved.conflict());
    List<String> warnings = new ArrayList<>(solved.warnings());
    warnings.addAll(readout.warnings());
    if (conflict != null && conflict.isEmpty()) {
      warnings.add(
          "No constraint takes part in the conflict: a function such as log or sqrt is defined nowhere within the bounds.");
    }
    return new Result(
        solved.status(),
        solved.limit(),
        Arrays.copyOf(solved.x(), declared),
        names,
        objective,
        finite(readout.maxViolation()),
        maximize ? null : bound,
        gap,
        scope == null
            ? null
            : new Result.Certificate(scope.scope(), declared(scope.center()), scope.radius()),
        readout.constraints().stream().map(Presenter::report).toList(),
        conflict,
        solved.guarantee(),
        solved.online(),
        solved.method(),
        solved.reference(),
        solved.iterations(),
        solved.productiveSteps(),
        solved.seconds(),
        warnings,
        declared(solved.domainMultipliers()),
        solved.totalMultiplier(),
        maximize ? bound : null,
        values,
        parameters,
        null);
  }

  private static double @Nullable [][] multipliers(Result solved) {
    List<Result.ConstraintReport> reports = solved.constraints();
    return reports.stream().anyMatch(report -> report.multipliers() == null)
        ? null
        : reports.stream().map(Result.ConstraintReport::multipliers).toArray(double[][]::new);
  }

  private static Result.ConstraintReport report(Readout.ConstraintValues constraint) {
    NamedArray array = constraint.values();
    Dimensions shape = array.shape();
    return new Result.ConstraintReport(
        array.name(),
        finite(array.entries()),
        finite(constraint.multipliers()),
        shape.labelled() ? IntStream.range(0, shape.size()).mapToObj(shape::label).toList() : null);
  }

  private @Nullable List<Result.Conflict> conflict(@Nullable List<Result.Conflict> rows) {
    if (rows == null) {
      return null;
    }
    Map<String, Integer> indices = new HashMap<>();
    for (int c = 0; c < constraintNames.size(); c++) {
      indices.put(constraintNames.get(c), c);
    }
    return rows.stream()
        .flatMap(
            row ->
                presentation
                    .entries(Objects.requireNonNull(indices.get(row.name())), row.row())
                    .stream())
        .distinct()
        .map(entry -> new Result.Conflict(entry.constraint(), entry.row(), entry.label()))
        .toList();
  }

  private double @Nullable [] declared(double @Nullable [] vector) {
    return vector == null ? null : Arrays.copyOf(vector, declared);
  }

  private static @Nullable Double negated(@Nullable Double value) {
    return value == null ? null : 0.0 - value;
  }

  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static double @Nullable [] finite(double @Nullable [] vector) {
    return vector != null && Arrays.stream(vector).allMatch(Double::isFinite) ? vector : null;
  }
}
