package dev.switchback.problem.request;

import dev.switchback.formula.FormulaCompiler;
import dev.switchback.formula.data.Index;
import dev.switchback.model.FormulaInput;
import dev.switchback.model.Formulation;
import dev.switchback.model.Signature;
import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.terms.Layout;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model that is to be saved, checked as far as its default data allows.
 *
 * @param values the names of its variables and outputs
 */
public record ModelOutline(
    @Nullable String description,
    List<ModelInput> inputs,
    List<String> values,
    Set<String> datasetIds) {

  /** Whether it can be solved without further data. */
  public boolean complete() {
    return inputs.stream().noneMatch(ModelInput::required);
  }

  /**
   * Reads the fields of a model.
   *
   * @throws ProblemException with every fault but the absence of an input
   */
  public static ModelOutline of(FieldValues problem) {
    Reading reading = problem.node().reading();
    if (!problem.given(ProblemFields.MODEL)) {
      problem
          .at(ProblemFields.MODEL)
          .fault("\"model\" is missing. A saved model is written as formulas: add them.");
    }
    Stream.of(ProblemFields.SWEEP, ProblemFields.CASES, ProblemFields.CALLBACK)
        .filter(problem::given)
        .forEach(
            field ->
                problem.refuse(
                    field,
                    Spelling.quote(field.name())
                        + " belongs to one call. Remove it here, and send it with the call."));
    FormulaRequest.refuseTerms(problem);
    Settings.read(problem, new Layout(null));
    reading.faults().throwIfAny();
    FormulaInput input = FormulaRequest.input(problem, false);
    try (Formulation formulation = FormulaCompiler.compile(input)) {
      Signature signature = formulation.signature();
      Map<String, Double> numbers = formulation.parameters();
      Map<String, ModelInput> inputs = new LinkedHashMap<>();
      signature
          .inputs()
          .forEach(
              (name, required) ->
                  inputs.put(
                      name,
                      Double.isNaN(numbers.getOrDefault(name, Double.NaN))
                          ? ModelInput.unknown(name, required)
                          : ModelInput.number(name)));
      input
          .data()
          .forEach(
              (name, value) ->
                  inputs.put(
                      Index.key(name), ModelInput.of(Index.key(name), value, input.datasets())));
      ModelOutline outline =
          new ModelOutline(
              problem.get(ProblemFields.DESCRIPTION),
              List.copyOf(inputs.values()),
              signature.values(),
              reading.datasetIds());
      if (!outline.complete()) {
        outline.checkTheRest(formulation);
      }
      return outline;
    }
  }

  private void checkTheRest(Formulation formulation) {
    Set<String> absent =
        inputs.stream()
            .filter(ModelInput::required)
            .map(ModelInput::name)
            .collect(Collectors.toSet());
    Set<List<Integer>> places =
        formulation.signature().uses().stream()
            .filter(use -> absent.contains(use.input()))
            .map(use -> List.of(use.line(), use.column()))
            .collect(Collectors.toSet());
    try {
      formulation.model(Map.of());
    } catch (ProblemException refusal) {
      List<Fault> others =
          refusal.faults().stream()
              .filter(fault -> !places.contains(Arrays.asList(fault.line(), fault.column())))
              .toList();
      if (!others.isEmpty()) {
        throw new ProblemException(refusal.kind(), others);
      }
    }
  }
}
