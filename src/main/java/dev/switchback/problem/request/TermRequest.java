package dev.switchback.problem.request;

import dev.switchback.model.Model;
import dev.switchback.model.ModelConstraint;
import dev.switchback.model.ModelDomain;
import dev.switchback.model.data.Loader;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.Key;
import dev.switchback.problem.Memory;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.result.Loosening;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.terms.ConstraintTypes;
import dev.switchback.problem.terms.DomainTypes;
import dev.switchback.problem.terms.Layout;
import dev.switchback.problem.terms.VariableInference;
import dev.switchback.problem.terms.Variables;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solution;
import dev.switchback.solve.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request whose model is written as JSON terms. */
record TermRequest(Model model, Settings settings, Memory memory, List<String> warnings)
    implements Request {

  static TermRequest read(FieldValues problem, long documentBytes) {
    Reading reading = problem.node().reading();
    Stream.of(ProblemFields.DATA, ProblemFields.SWEEP, ProblemFields.CASES)
        .filter(problem::given)
        .forEach(
            field ->
                problem.refuse(
                    field,
                    Spelling.quote(field.name())
                        + " has a meaning only beside \"model\". Add the formulas, or remove it."));
    Variables variables = variables(problem);
    Layout layout = new Layout(variables);
    Model model = model(problem, layout, variables);
    Settings settings = Settings.read(problem, layout);
    if (model == null) {
      throw reading.faults().refusal();
    }
    Memory memory = settings.memory(model).plus(new Memory(documentBytes, 0));
    reading.checkMemory(memory);
    return new TermRequest(model, settings, memory, List.copyOf(reading.warnings()));
  }

  @Override
  public LoadedRequest load(Loader loader, Faults faults) {
    return new Loaded(settings.load(model, loader, faults), warnings);
  }

  @Override
  public void close() {}

  /** Keeps no model, whose sources hold the parsed JSON. */
  private record Loaded(Problem problem, List<String> warnings) implements LoadedRequest {
    @Override
    public int variableCount() {
      return problem.program().dimension();
    }

    @Override
    public @Nullable List<String> variables() {
      return problem.variables();
    }

    @Override
    public Solution solve(Plan plan, Monitor monitor) {
      Solution solution = Solver.solve(plan, monitor);
      Result result = Loosening.of(problem, solution.result(), constraint -> false, monitor);
      return new Solution(result.withWarnings(warnings), solution.trace());
    }

    @Override
    public void close() {}
  }

  /** The variables, given or inferred; null once a fault is recorded. */
  private static @Nullable Variables variables(FieldValues problem) {
    if (problem.faulty(ProblemFields.VARIABLES)) {
      return null;
    }
    List<FieldValues> objects = new ArrayList<>(problem.get(ProblemFields.OBJECTIVE, List.of()));
    objects.addAll(problem.get(ProblemFields.CONSTRAINTS, List.of()));
    Stream.of(ProblemFields.DOMAIN, ProblemFields.REFERENCE)
        .map(problem::get)
        .filter(Objects::nonNull)
        .forEach(objects::add);
    objects.add(problem);
    Variables variables = VariableInference.of(problem.get(ProblemFields.VARIABLES), objects);
    if (variables == null && !problem.node().reading().faults().any()) {
      problem
          .at(ProblemFields.VARIABLES)
          .fault(
              "No matrix or list shows how many variables there are. Give \"variables\": a count, or a list of names.");
    }
    return variables;
  }

  /** The parts that have no fault. Without variables there is no model, but rows are checked. */
  private static @Nullable Model model(
      FieldValues problem, Layout layout, @Nullable Variables variables) {
    List<ModelTerm> objective = layout.terms(problem.get(ProblemFields.OBJECTIVE, List.of()));
    List<ModelConstraint> constraints =
        problem.get(ProblemFields.CONSTRAINTS, List.of()).stream()
            .flatMap(constraint -> layout.describe(constraint, ConstraintTypes.UNION).stream())
            .toList();
    Optional<ModelDomain> domain =
        Optional.ofNullable(problem.get(ProblemFields.DOMAIN))
            .flatMap(set -> layout.describe(set, DomainTypes.UNION));
    List<Key> integers = problem.get(ProblemFields.INTEGERS, List.of());
    if (!integers.isEmpty()
        && domain.filter(set -> !(set instanceof ModelDomain.Bounds)).isPresent()) {
      problem
          .at(ProblemFields.DOMAIN)
          .fault(
              "With \"integers\" the domain must be a box. Write a simplex as a lower bound of 0 and a linear constraint on the sum, and a ball as a convex constraint.");
    }
    return variables == null
        ? null
        : new Model(
            List.of(variables.vector(integers, problem.at(ProblemFields.INTEGERS))),
            objective,
            constraints,
            domain.orElse(ModelDomain.free(variables.count())),
            null);
  }
}
