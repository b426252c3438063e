package dev.switchback.problem.result;

import dev.switchback.linalg.Vectors;
import dev.switchback.model.Model;
import dev.switchback.model.data.Dimensions;
import dev.switchback.model.report.NamedArray;
import dev.switchback.model.report.Presentation;
import dev.switchback.model.report.Readout;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import dev.switchback.solve.run.RowFigures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rewrites what the solver reports of a model into what its user asked about. */
public final class Presenter {
  /**
   * A slack that is this share of its two sides, or of the largest variable, is 0 to six digits.
   */
  private static final double BINDING = 1e-6;

  private final Presentation presentation;
  private final int declared;
  private final @Nullable List<String> names;

  public Presenter(Model model, Presentation presentation) {
    this.presentation = presentation;
    declared = model.declared();
    names = model.names();
  }

  public @Nullable List<String> names() {
    return names;
  }

  public List<String> warnings() {
    return presentation.warnings();
  }

  /** Whether the model's constraint at an index is none of the user's. */
  public boolean isAuxiliary(int constraint) {
    return presentation.isAuxiliary(constraint);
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
    List<Result.Conflict> conflict = solved.conflict();
    return solved.edited(
        result -> {
          result.x = Arrays.copyOf(solved.x(), declared);
          result.variables = names;
          result.objective = objective;
          result.maxViolation = finite(readout.maxViolation());
          result.lowerBound = maximize ? null : bound;
          result.upperBound = maximize ? bound : null;
          result.gap = gap;
          result.certificate =
              scope == null
                  ? null
                  : new Result.Certificate(
                      scope.scope(), declared(scope.center()), scope.radius(), scope.checked());
          result.constraints =
              RangePresenter.withRanges(reports(solved, readout), solved, presentation);
          result.warnings = new ArrayList<>(solved.warnings());
          result.warnings.addAll(readout.warnings());
          result.domainMultipliers = declared(solved.domainMultipliers());
          result.ray = ray(declared(solved.ray()));
          result.costRanges = costRanges(solved.costRanges());
          result.values = values;
          result.shapes = ValueTree.shapes(readout);
          result.parameters = parameters;
          if (conflict != null) {
            new ConflictPresenter(presentation, solved, conflict).writeTo(result);
          }
        });
  }

  private @Nullable List<Result.Range> costRanges(@Nullable List<Result.Range> ranges) {
    return ranges == null
        ? null
        : ranges.stream()
            .limit(declared)
            .map(
                range ->
                    presentation.maximize()
                        ? new Result.Range(negated(range.to()), negated(range.from()))
                        : range)
            .toList();
  }

  /** Scaled again, as its largest entry may have been an auxiliary variable's. */
  private static double @Nullable [] ray(double @Nullable [] direction) {
    double largest = direction == null ? 0 : Vectors.maxAbs(direction);
    return direction == null || largest == 0
        ? null
        : Arrays.stream(direction).map(entry -> entry / largest).toArray();
  }

  private static double @Nullable [][] multipliers(Result solved) {
    List<Result.ConstraintReport> reports = solved.constraints();
    return reports.stream().anyMatch(report -> report.multipliers() == null)
        ? null
        : reports.stream().map(Result.ConstraintReport::multipliers).toArray(double[][]::new);
  }

  private List<Result.ConstraintReport> reports(Result solved, Readout readout) {
    // The rows that bind in the compiled model, whose sizes the verifier knows.
    double[] @Nullable [] compiled =
        presentation.multipliers(
            solved.constraints().stream().map(Presenter::bindingRows).toArray(double[][]::new),
            new double[solved.x().length],
            0.0);
    double largest = Vectors.maxAbs(solved.x());
    double tolerance = solved.method().feasibilityTolerance();
    List<Result.ConstraintReport> reports = new ArrayList<>();
    for (Readout.ConstraintValues constraint : readout.constraints()) {
      double[] slacks = constraint.slacks();
      double[] rows = compiled[reports.size()];
      boolean[] binding = new boolean[slacks.length];
      for (int i = 0; i < binding.length; i++) {
        double least =
            rows != null && rows[i] != 0
                ? Math.max(tolerance, BINDING * largest)
                : tolerance * Math.min(1, largest);
        binding[i] =
            Double.isFinite(slacks[i])
                && Math.abs(slacks[i]) <= Math.max(least, BINDING * constraint.sizes()[i]);
      }
      int cone = presentation.coneOf(reports.size());
      reports.add(
          report(constraint, binding, cone < 0 ? null : solved.constraints().get(cone).duals()));
    }
    return reports;
  }

  private static double[] bindingRows(Result.ConstraintReport report) {
    boolean[] binding = Objects.requireNonNull(report.binding());
    return IntStream.range(0, binding.length).mapToDouble(i -> binding[i] ? 1 : 0).toArray();
  }

  private static Result.ConstraintReport report(
      Readout.ConstraintValues constraint, boolean[] binding, double @Nullable [] duals) {
    NamedArray array = constraint.values();
    Dimensions shape = array.shape();
    return new Result.ConstraintReport(
        array.name(),
        finite(array.entries()),
        finite(constraint.multipliers()),
        shape.labelled() ? IntStream.range(0, shape.size()).mapToObj(shape::label).toList() : null,
        new RowFigures(constraint.limits()),
        new RowFigures(constraint.slacks()),
        binding,
        duals,
        null);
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
