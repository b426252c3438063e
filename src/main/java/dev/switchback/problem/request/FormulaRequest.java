package dev.switchback.problem.request;

import dev.switchback.formula.FormulaCompiler;
import dev.switchback.formula.data.Index;
import dev.switchback.model.FormulaInput;
import dev.switchback.model.Formulation;
import dev.switchback.model.Model;
import dev.switchback.model.ModelConstraint;
import dev.switchback.model.Objectives;
import dev.switchback.model.Signature;
import dev.switchback.model.data.Loader;
import dev.switchback.problem.Memory;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.objective.Denominator;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.terms.Layout;
import dev.switchback.problem.terms.Variables;
import dev.switchback.solve.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request whose model is written as formulas, with any sweep and cases.
 *
 * @param doubtful the runs, of those compiled so far, in which a denominator's sign is not known
 */
record FormulaRequest(
    RunCompiler compiler,
    Sweep sweep,
    Model first,
    Settings settings,
    Memory memory,
    List<String> warnings,
    List<Map<String, Double>> doubtful)
    implements Request {

  /** One entry of a run's result: in x, among the values, and as JSON. */
  private static final int RESULT_ENTRY_BYTES = 300;

  /**
   * A case of up to this size is loaded as it is read, for the faults that only its numbers show.
   */
  private static final long TRIAL_BYTES = 20_000_000;

  static FormulaRequest read(FieldValues problem, long documentBytes, @Nullable SavedCall call) {
    Reading reading = problem.node().reading();
    refuseTerms(problem);
    if (Stream.of(ProblemFields.MODEL, ProblemFields.DATA, ProblemFields.SWEEP, ProblemFields.CASES)
        .anyMatch(problem::faulty)) {
      throw reading.faults().refusal();
    }
    Sweep sweep = Sweep.of(problem);
    FormulaInput input = input(problem, call != null || !sweep.isEmpty());
    RunCompiler compiler =
        reading
            .faults()
            .require(() -> new RunCompiler(input, problem.at(ProblemFields.DATA), sweep, call));
    try {
      if (!sweep.values().isEmpty()) {
        checkNames(
            problem.at(ProblemFields.SWEEP), sweep, compiler.formulation().parameters().keySet());
      }
      if (!sweep.cases().isEmpty()) {
        checkCases(problem.at(ProblemFields.CASES), sweep, compiler.formulation().signature());
      }
      return read(problem, documentBytes, compiler, sweep);
    } catch (RuntimeException | Error e) {
      compiler.close();
      throw e;
    }
  }

  static void refuseTerms(FieldValues problem) {
    Stream.of(
            ProblemFields.VARIABLES,
            ProblemFields.INTEGERS,
            ProblemFields.OBJECTIVE,
            ProblemFields.CONSTRAINTS,
            ProblemFields.DOMAIN)
        .forEach(field -> problem.atMostOne(ProblemFields.MODEL, field));
  }

  static FormulaInput input(FieldValues problem, boolean repeated) {
    Reading reading = problem.node().reading();
    return new FormulaInput(
        problem.need(ProblemFields.MODEL),
        problem.get(ProblemFields.DATA, Map.of()),
        reading.datasets(),
        reading.limits(),
        reading.budget(),
        repeated,
        Settings.mirrorDescent(problem),
        Settings.level(problem),
        problem.get(ProblemFields.SENSITIVITY, false));
  }

  private static FormulaRequest read(
      FieldValues problem, long documentBytes, RunCompiler compiler, Sweep sweep) {
    Reading reading = problem.node().reading();
    Settings unplaced = Settings.read(problem, new Layout(null));
    Memory largest = Memory.NONE;
    List<Map<String, Double>> doubtful = new ArrayList<>();
    for (Map<String, Double> run : sweep.extremes()) {
      Model model = reading.faults().require(() -> compiler.model(run));
      if (Denominator.isInDoubt(compiler.formulation().objectives())) {
        doubtful.add(run);
      }
      largest = largest.max(memory(model, unplaced, compiler.formulation(), sweep));
      reading.checkMemory(largest, compiler.formulation().largestStatement());
      if (reading.faults().tooLarge()) {
        throw reading.faults().refusal();
      }
      if (!sweep.cases().isEmpty() && model.estimate().memory().totalBytes() <= TRIAL_BYTES) {
        reading.faults().require(() -> compiler.explaining(run, () -> tryLoading(model)));
      }
    }
    Model first = reading.faults().require(() -> compiler.model(sweep.at(0)));
    if (Denominator.isInDoubt(compiler.formulation().objectives())) {
      doubtful.add(0, sweep.at(0));
    }
    Memory memory =
        largest
            .max(memory(first, unplaced, compiler.formulation(), sweep))
            .plus(compiler.formulation().memory())
            .plus(new Memory(documentBytes, 0));
    reading.checkMemory(memory, compiler.formulation().largestStatement());
    // A registered table's cached rows are freed with the request, so nothing of it is kept.
    if (reading.datasetIds().stream().allMatch(id -> reading.datasets().remote(id) == null)) {
      compiler.keep(memory);
    }
    Layout layout = new Layout(new Variables(first.declared(), null, "/model"));
    return new FormulaRequest(
        compiler,
        sweep,
        first,
        Settings.read(problem, layout),
        memory,
        List.copyOf(reading.warnings()),
        doubtful);
  }

  private static Model tryLoading(Model model) {
    try (Loader loader = new Loader()) {
      FormulaCompiler.loading(() -> model.build(loader));
      return model;
    }
  }

  /** A misspelt name would leave the usual value in its place. */
  private static void checkCases(Node node, Sweep sweep, Signature signature) {
    Set<String> inputs = signature.inputs().keySet();
    for (int k = 0; k < sweep.cases().size(); k++) {
      for (String name : sweep.cases().get(k).keySet()) {
        if (!inputs.contains(Index.key(name))) {
          node.item(k).member(name).fault(ModelInput.notAmong(name, inputs));
        } else if (sweep.values().containsKey(name)) {
          node.item(k)
              .member(name)
              .fault(
                  "The sweep also gives %s, and would replace this value in every run. Remove it from the cases or from the sweep."
                      .formatted(Spelling.quote(name)));
        }
      }
    }
    node.reading().faults().throwIfAny();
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

  private static Memory memory(
      Model model, Settings settings, Formulation formulation, Sweep sweep) {
    double entries =
        model.declared() + model.constraints().stream().mapToDouble(ModelConstraint::rows).sum();
    double result = Math.max(RESULT_ENTRY_BYTES * entries, formulation.resultBytes());
    Objectives objectives = formulation.objectives();
    if (objectives == null) {
      return settings.memory(model).plus(Memory.of(result * sweep.runs(), 0));
    }
    // A solve's matrices are loaded before the last one's are freed, and each objective keeps a
    // result.
    return settings
        .memory(objectives.largest())
        .plus(model.estimate().memory())
        .plus(Memory.of(result * (sweep.runs() + objectives.list().size()), 0));
  }

  @Override
  public LoadedRequest load(Loader loader, Faults faults) {
    Supplier<Problem> load = () -> settings.load(first, loader, faults);
    FormulaRuns runs =
        new FormulaRuns(
            this,
            loader,
            compiler.explaining(sweep.cases().isEmpty() ? Map.of() : sweep.at(0), load));
    runs.checkDenominators(doubtful);
    return runs;
  }

  @Override
  public void close() {
    compiler.close();
  }
}
