package dev.switchback.model;

import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.model.data.Loader;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.report.Presentation;
import dev.switchback.model.term.BuildContext;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Faults;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimise the sum of the objective's terms over the domain, subject to the constraints.
 *
 * @param variables the user's, which fill the start of x in order. Any entries of x after them are
 *     auxiliary: a front end added them, and results leave them out
 * @param presentation how a result speaks of the model; null if as it stands
 */
public record Model(
    List<Variable> variables,
    List<ModelTerm> objective,
    List<ModelConstraint> constraints,
    ModelDomain domain,
    @Nullable Presentation presentation) {

  /** The points and subgradients of a method, and the result as JSON. */
  public static final int VARIABLE_BYTES = 428;

  /** A constraint row's constant, value and multiplier, also as JSON. */
  public static final int CONSTRAINT_ROW_BYTES = 120;

  /** A bound so near a whole number is one. */
  private static final double WHOLE = 1e-9;

  public Model {
    variables = List.copyOf(variables);
    objective = List.copyOf(objective);
    constraints = List.copyOf(constraints);
  }

  /** The length of x, auxiliary variables included. */
  public int dimension() {
    return domain.dimension();
  }

  /** The entries of x that belong to the user's variables. */
  public int declared() {
    return variables.stream().mapToInt(Variable::size).sum();
  }

  /** A name for each of those entries; null if the one variable has neither name nor labels. */
  public @Nullable List<String> names() {
    return names(declared());
  }

  /** The same, and one for each auxiliary variable, which a warning may need. */
  public @Nullable List<String> allNames() {
    return names(dimension());
  }

  private @Nullable List<String> names(int count) {
    return variables.stream().allMatch(Variable::anonymous)
        ? null
        : new EntryNames(variables, count);
  }

  /** What its data and functions take. An engine's own memory comes on top. */
  public MemoryEstimate estimate() {
    MemoryEstimate estimate = new MemoryEstimate();
    estimate.addHeap((double) VARIABLE_BYTES * dimension());
    objective.forEach(term -> term.estimate(estimate));
    for (ModelConstraint constraint : constraints) {
      constraint.estimate(estimate);
      estimate.addHeap((double) CONSTRAINT_ROW_BYTES * constraint.rows());
    }
    return estimate;
  }

  /**
   * Loads the data. The program is valid until the loader is closed.
   *
   * @throws ProblemException with every fault that only the numbers show
   */
  public Program build(Loader loader) {
    Faults faults = new Faults();
    Domain set = faults.attempt(domain::build).orElseGet(() -> Box.free(dimension()));
    BuildContext context = new BuildContext(loader, faults, set);
    Term sum = context.sum(objective);
    List<Constraint> built =
        constraints.stream()
            .flatMap(constraint -> faults.attempt(() -> constraint.build(context)).stream())
            .toList();
    faults.throwIfAny();
    int[] integers = integers();
    return new Program(
        sum,
        built,
        integers.length > 0 && set instanceof Box box ? widened(box, integers) : set,
        integers);
  }

  private int[] integers() {
    IntStream.Builder all = IntStream.builder();
    int first = 0;
    for (Variable variable : variables) {
      for (int entry : variable.integers()) {
        all.add(first + entry);
      }
      first += variable.size();
    }
    return all.build().toArray();
  }

  /** An integer's bound such as 0.3/0.1 means the whole number that it just misses. */
  private static Box widened(Box given, int[] integers) {
    Box box = new Box(given.lower().clone(), given.upper().clone());
    for (int j : integers) {
      box.lower()[j] = Math.min(box.lower()[j], Math.ceil(box.lower()[j] - WHOLE));
      box.upper()[j] = Math.max(box.upper()[j], Math.floor(box.upper()[j] + WHOLE));
    }
    return box;
  }
}
