package dev.switchback.problem.request;

import dev.switchback.formula.FormulaCompiler;
import dev.switchback.model.FormulaInput;
import dev.switchback.model.Formulation;
import dev.switchback.model.Model;
import dev.switchback.model.ModelConstraint;
import dev.switchback.model.data.Loader;
import dev.switchback.problem.Memory;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.terms.Layout;
import dev.switchback.problem.terms.Variables;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** A request whose model is written as formulas, with any sweep. */
record FormulaRequest(
    Formulation formulation,
    Sweep sweep,
    Model first,
    Settings settings,
    Memory memory,
    List<String> warnings)
    implements Request {

  /** One entry of a run's result: in x, among the values, and as JSON. */
  private static final int RESULT_ENTRY_BYTES = 300;

  static FormulaRequest read(FieldValues problem, long documentBytes) {
    Reading reading = problem.node().reading();
    Stream.of(
            ProblemFields.VARIABLES,
            ProblemFields.OBJECTIVE,
            ProblemFields.CONSTRAINTS,
            ProblemFields.DOMAIN)
        .forEach(field -> problem.atMostOne(ProblemFields.MODEL, field));
    if (Stream.of(ProblemFields.MODEL, ProblemFields.DATA, ProblemFields.SWEEP)
        .anyMatch(problem::faulty)) {
      throw reading.faults().refusal();
    }
    Sweep sweep = problem.get(ProblemFields.SWEEP, Sweep.NONE);
    FormulaInput input =
        new FormulaInput(
            problem.need(ProblemFields.MODEL),
            problem.get(ProblemFields.DATA, Map.of()),
            reading.datasets(),
            reading.limits(),
            sweep.values().keySet(),
            Settings.mirrorDescent(problem));
    Formulation formulation = reading.faults().require(() -> FormulaCompiler.compile(input));
    try {
      checkNames(problem.at(ProblemFields.SWEEP), sweep, formulation.parameters().keySet());
      return read(problem, documentBytes, formulation, sweep);
    } catch (RuntimeException | Error e) {
      formulation.close();
      throw e;
    }
  }

  private static FormulaRequest read(
      FieldValues problem, long documentBytes, Formulation formulation, Sweep sweep) {
    Reading reading = problem.node().reading();
    Function<Map<String, Double>, Model> compile =
        run -> reading.faults().require(() -> Sweep.naming(run, () -> formulation.model(run)));
    Settings unplaced = Settings.read(problem, new Layout(null));
    Memory largest = Memory.NONE;
    for (Map<String, Double> run : sweep.extremes()) {
      largest = largest.max(memory(compile.apply(run), unplaced, sweep));
    }
    Model first = compile.apply(sweep.at(0));
    Memory memory =
        largest
            .max(memory(first, unplaced, sweep))
            .plus(formulation.memory())
            .plus(new Memory(documentBytes, 0));
    reading.checkMemory(memory);
    Layout layout = new Layout(new Variables(first.declared(), null, "/model"));
    return new FormulaRequest(
        formulation,
        sweep,
        first,
        Settings.read(problem, layout),
        memory,
        List.copyOf(reading.warnings()));
  }

  private static void checkNames(Node node, Sweep sweep, Set<String> parameters) {
    List<String> unknown =
        sweep.values().keySet().stream().filter(name -> !parameters.contains(name)).toList();
    for (String name : unknown) {
      node.member(name)
          .fault(
              "The model has no parameter %s. %s"
                  .formatted(
                      Spelling.quote(name),
                      parameters.isEmpty()
                          ? "Declare it, as in `parameter cap = 0.02`."
                          : Spelling.suggest(name, parameters)));
    }
    if (!unknown.isEmpty()) {
      throw node.reading().faults().refusal();
    }
  }

  private static Memory memory(Model model, Settings settings, Sweep sweep) {
    double entries =
        model.declared() + model.constraints().stream().mapToDouble(ModelConstraint::rows).sum();
    return settings.memory(model).plus(Memory.of(RESULT_ENTRY_BYTES * entries * sweep.runs(), 0));
  }

  @Override
  public LoadedRequest load(Loader loader, Faults faults) {
    return new FormulaRuns(this, loader, settings.load(first, loader, faults));
  }

  @Override
  public void close() {
    formulation.close();
  }
}
