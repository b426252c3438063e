package dev.switchback.problem.request;

import dev.switchback.model.data.DataValue;
import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import io.swagger.v3.oas.models.media.ObjectSchema;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The values to try for some parameters, and the cases of data. Runs go through every combination,
 * the last name fastest. A run names its case by its position, as the first of its parameters.
 */
record Sweep(Map<String, double[]> values, List<Map<String, DataValue>> cases) {
  static final String CASE = "case";

  static final int MOST_RUNS = 1000;

  static final ValueType<Sweep> TYPE =
      ValueType.of(
          Sweep::read,
          registry ->
              new ObjectSchema()
                  .additionalProperties(NumberList.ANY.schema(registry))
                  .nullable(true));

  static final Sweep NONE = new Sweep(Map.of(), List.of());

  /** The runs that a request's fields ask for. Records the faults of their combination. */
  static Sweep of(FieldValues problem) {
    Sweep grid = problem.get(ProblemFields.SWEEP, NONE);
    List<Map<String, DataValue>> cases = problem.get(ProblemFields.CASES);
    if (cases == null) {
      return grid;
    }
    Node node = problem.at(ProblemFields.CASES);
    if (cases.isEmpty()) {
      node.fault(
          "The list is empty. Add a case such as {\"demand\": [3, 8]}, or remove the field.");
    } else if (grid.values.containsKey(CASE)) {
      node.fault("Each run gives its case under the name \"case\". Rename the swept parameter.");
    } else if (withinLimit(node, (double) cases.size() * grid.runs())) {
      return new Sweep(grid.values, cases);
    }
    throw node.reading().faults().refusal();
  }

  private static @Nullable Sweep read(Node node) {
    Map<String, double[]> values =
        ValueTypes.members(node, Sweep::list, "an object such as {\"cap\": [0.01, 0.02]}");
    if (values == null) {
      return null;
    }
    double runs =
        values.values().stream().mapToDouble(list -> list.length).reduce(1, (a, b) -> a * b);
    return withinLimit(node, runs) ? new Sweep(values, List.of()) : null;
  }

  private static boolean withinLimit(Node node, double runs) {
    if (runs > MOST_RUNS) {
      node.reading()
          .faults()
          .addTooLarge(
              node.pointer(),
              "The combinations make %s runs, and the limit is %s. Use fewer values, or several jobs."
                  .formatted(Words.number(runs), MOST_RUNS));
    }
    return runs <= MOST_RUNS;
  }

  private static double @Nullable [] list(Node node) {
    double[] list = NumberList.ANY.read(node);
    return list != null && list.length == 0 ? node.expected("a list of one or more numbers") : list;
  }

  boolean isEmpty() {
    return values.isEmpty() && cases.isEmpty();
  }

  int runs() {
    return values.values().stream()
        .mapToInt(list -> list.length)
        .reduce(Math.max(1, cases.size()), (a, b) -> a * b);
  }

  /** The parameters of a run. */
  Map<String, Double> at(int run) {
    Map<String, Double> parameters = new LinkedHashMap<>();
    int stride = runs();
    if (!cases.isEmpty()) {
      stride /= cases.size();
      int position = run / stride;
      parameters.put(CASE, (double) position);
    }
    for (Map.Entry<String, double[]> entry : values.entrySet()) {
      double[] list = entry.getValue();
      stride /= list.length;
      parameters.put(entry.getKey(), list[run / stride % list.length]);
    }
    return parameters;
  }

  static int caseOf(Map<String, Double> run) {
    return run.getOrDefault(CASE, 0.0).intValue();
  }

  /** The data that a run's case replaces. */
  Map<String, DataValue> data(Map<String, Double> run) {
    return cases.isEmpty() ? Map.of() : cases.get(caseOf(run));
  }

  /** The model's own parameters, among a run's. */
  Map<String, Double> parameters(Map<String, Double> run) {
    Map<String, Double> own = new HashMap<>(run);
    own.keySet().retainAll(values.keySet());
    return own;
  }

  /**
   * Where faults show: each case, and the first run with each parameter at its least and largest.
   */
  Set<Map<String, Double>> extremes() {
    Set<Map<String, Double>> extremes = new LinkedHashSet<>();
    values.forEach(
        (name, list) -> {
          DoubleSummaryStatistics range = Arrays.stream(list).summaryStatistics();
          for (double value : new double[] {range.getMin(), range.getMax()}) {
            Map<String, Double> parameters = at(0);
            parameters.put(name, value);
            extremes.add(parameters);
          }
        });
    // Sizes multiply, so the largest model may be the one with all parameters at one end.
    for (DoubleBinaryOperator end : List.<DoubleBinaryOperator>of(Math::min, Math::max)) {
      Map<String, Double> corner = at(0);
      values.forEach(
          (name, list) -> corner.put(name, Arrays.stream(list).reduce(end).orElseThrow()));
      extremes.add(corner);
    }
    for (int k = 1; k < cases.size(); k++) {
      extremes.add(at(k * (runs() / cases.size())));
    }
    extremes.remove(at(0));
    return extremes;
  }

  /** Does a step of one run, and names the run's parameters in any fault. */
  static <T> T naming(Map<String, Double> parameters, Supplier<T> step) {
    try {
      return step.get();
    } catch (ProblemException refusal) {
      if (parameters.isEmpty()) {
        throw refusal;
      }
      String run =
          parameters.entrySet().stream()
              .map(entry -> entry.getKey() + " = " + Words.number(entry.getValue()))
              .collect(Collectors.joining(", ", " This is in the run with ", "."));
      throw new ProblemException(
          refusal.kind(),
          refusal.faults().stream()
              .map(
                  fault ->
                      new Fault(
                          fault.pointer(), fault.detail() + run, fault.line(), fault.column()))
              .toList());
    }
  }
}
