package dev.switchback.problem.request;

import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import io.swagger.v3.oas.models.media.ObjectSchema;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The values to try for some parameters. Runs go through every combination, the last name fastest.
 */
record Sweep(Map<String, double[]> values) {
  static final int MOST_RUNS = 1000;

  static final ValueType<Sweep> TYPE =
      ValueType.of(
          Sweep::read,
          registry ->
              new ObjectSchema()
                  .additionalProperties(NumberList.ANY.schema(registry))
                  .nullable(true));

  static final Sweep NONE = new Sweep(Map.of());

  private static @Nullable Sweep read(Node node) {
    Map<String, double[]> values =
        ValueTypes.members(node, Sweep::list, "an object such as {\"cap\": [0.01, 0.02]}");
    if (values == null) {
      return null;
    }
    double runs =
        values.values().stream().mapToDouble(list -> list.length).reduce(1, (a, b) -> a * b);
    if (runs > MOST_RUNS) {
      node.reading()
          .faults()
          .addTooLarge(
              node.pointer(),
              "The combinations make %s runs, and the limit is %s. Use fewer values, or several jobs."
                  .formatted(Words.number(runs), MOST_RUNS));
      return null;
    }
    return new Sweep(values);
  }

  private static double @Nullable [] list(Node node) {
    double[] list = NumberList.ANY.read(node);
    return list != null && list.length == 0 ? node.expected("a list of one or more numbers") : list;
  }

  boolean isEmpty() {
    return values.isEmpty();
  }

  int runs() {
    return values.values().stream().mapToInt(list -> list.length).reduce(1, (a, b) -> a * b);
  }

  /** The parameters of a run. */
  Map<String, Double> at(int run) {
    Map<String, Double> parameters = new LinkedHashMap<>();
    int stride = runs();
    for (Map.Entry<String, double[]> entry : values.entrySet()) {
      double[] list = entry.getValue();
      stride /= list.length;
      parameters.put(entry.getKey(), list[run / stride % list.length]);
    }
    return parameters;
  }

  /** The first run with each parameter in turn at its least and its largest, where faults show. */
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
