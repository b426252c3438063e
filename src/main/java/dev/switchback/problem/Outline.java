package dev.switchback.problem;

import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.problem.fault.Faults;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A problem whose shapes are settled and whose memory is known. Nothing in it is loaded. */
final class Outline {
  private final Values values;
  private final @Nullable Variables variables;
  private final Block root;
  private final List<Block> objective;
  private final List<Block> constraints;
  private final Optional<Block> domain;
  private final Optional<Block> reference;
  private final MethodSettings method;
  private final Limits limits;
  private final Memory memory;

  Outline(Values values, long documentBytes) {
    this.values = values;
    variables = variables(values);
    Layout layout = new Layout(variables);
    objective = layout.place(values.get(ProblemForm.OBJECTIVE, List.of()));
    constraints = layout.place(values.get(ProblemForm.CONSTRAINTS, List.of()));
    domain = Optional.ofNullable(values.get(ProblemForm.DOMAIN)).map(layout::place);
    reference = Optional.ofNullable(values.get(ProblemForm.REFERENCE)).map(layout::place);
    root = layout.place(values);
    method = MethodForm.settings(values.get(ProblemForm.METHOD));
    limits = ProblemForm.limits(values);
    memory = estimate(documentBytes);
  }

  private static @Nullable Variables variables(Values values) {
    if (values.faulty(ProblemForm.VARIABLES)) {
      return null;
    }
    List<Values> objects = new ArrayList<>(values.get(ProblemForm.OBJECTIVE, List.of()));
    objects.addAll(values.get(ProblemForm.CONSTRAINTS, List.of()));
    Stream.of(ProblemForm.DOMAIN, ProblemForm.REFERENCE)
        .map(values::get)
        .filter(Objects::nonNull)
        .forEach(objects::add);
    objects.add(values);
    Variables variables = Inference.of(values.get(ProblemForm.VARIABLES), objects);
    if (variables == null && !values.node().reading().faults().any()) {
      values
          .at(ProblemForm.VARIABLES)
          .fault(
              "No matrix or list shows how many variables there are. Give \"variables\": a count, or a list of names.");
    }
    return variables;
  }

  private Memory estimate(long documentBytes) {
    Estimate estimate = new Estimate(documentBytes);
    estimate.add(root);
    objective.forEach(estimate::add);
    constraints.forEach(estimate::addConstraint);
    boolean curved = reference.map(Block::values).filter(ReferenceTypes::curved).isPresent();
    estimate.addMethod(
        root.width(), method.type() == null ? !curved : method.type() == MethodType.LEVEL);
    return estimate.check(values.node().reading());
  }

  Memory memory() {
    return memory;
  }

  boolean hasVariables() {
    return variables != null;
  }

  /**
   * Loads the data and makes the checks that need it.
   *
   * @param finish makes the caller's object of a problem without faults, and takes over the
   *     assembly
   */
  <T> T build(BiFunction<Problem, Assembly, T> finish) {
    Assembly assembly = new Assembly(Objects.requireNonNull(variables));
    return assembly.handOver(() -> finish.apply(problem(assembly), assembly));
  }

  private Problem problem(Assembly assembly) {
    Optional<Domain> set =
        values.given(ProblemForm.DOMAIN)
            ? domain.flatMap(block -> assembly.build(block, DomainTypes.UNION::build))
            : Optional.of(Box.free(root.width()));
    assembly.useDomain(set.orElse(null));
    Term sum = assembly.sum(objective);
    List<Constraint> built =
        constraints.stream()
            .flatMap(block -> assembly.build(block, ConstraintTypes.UNION::build).stream())
            .toList();
    ReferenceSettings geometry =
        reference
            .flatMap(block -> assembly.build(block, ReferenceTypes.UNION::build))
            .orElse(ReferenceSettings.AUTO);
    double[] start = assembly.build(root, parts -> parts.vector(ProblemForm.START)).orElse(null);
    Accuracy accuracy = ProblemForm.accuracy(values);
    Faults faults = values.node().reading().faults();

    if (faults.any() && ProblemForm.settingsRead(values)) {
      Planner.check(method, geometry, accuracy)
          .forEach(fault -> faults.add(fault.pointer(), fault.detail()));
    }
    faults.throwIfAny();
    Program program = new Program(sum, built, set.orElseThrow());
    return new Problem(
        program, assembly.variables().names(), method, geometry, accuracy, start, limits);
  }
}
