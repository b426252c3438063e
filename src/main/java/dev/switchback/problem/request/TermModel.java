package dev.switchback.problem.request;

import dev.switchback.model.Model;
import dev.switchback.model.ModelConstraint;
import dev.switchback.model.ModelDomain;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.terms.ConstraintTypes;
import dev.switchback.problem.terms.DomainTypes;
import dev.switchback.problem.terms.Layout;
import dev.switchback.problem.terms.VariableInference;
import dev.switchback.problem.terms.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the model of a problem that is written as terms. */
final class TermModel {
  private TermModel() {}

  /** The variables, given or inferred; null once a fault is recorded. */
  static @Nullable Variables variables(FieldValues problem) {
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
  static @Nullable Model read(FieldValues problem, Layout layout, @Nullable Variables variables) {
    List<ModelTerm> objective = layout.terms(problem.get(ProblemFields.OBJECTIVE, List.of()));
    List<ModelConstraint> constraints =
        problem.get(ProblemFields.CONSTRAINTS, List.of()).stream()
            .flatMap(constraint -> layout.describe(constraint, ConstraintTypes.UNION).stream())
            .toList();
    Optional<ModelDomain> domain =
        Optional.ofNullable(problem.get(ProblemFields.DOMAIN))
            .flatMap(set -> layout.describe(set, DomainTypes.UNION));
    return variables == null
        ? null
        : new Model(
            List.of(variables.vector()),
            objective,
            constraints,
            domain.orElse(ModelDomain.free(variables.count())),
            null);
  }
}
