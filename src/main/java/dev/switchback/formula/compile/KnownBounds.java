package dev.switchback.formula.compile;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.VariableBounds;
import dev.switchback.formula.evaluate.Goal;
import dev.switchback.formula.evaluate.Interpreter;
import dev.switchback.formula.evaluate.Relation;
import dev.switchback.formula.expression.BoundSigns;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.problem.ProblemException;
import java.util.HashMap;
import java.util.Optional;
import java.util.stream.IntStream;

/** The bounds that a model declares or sets by constraints, from which more signs follow. */
public final class KnownBounds {
  private KnownBounds() {}

  /**
   * Empty if they cannot help: the rules alone prove the model, or no variable has a bound. They
   * read data and tie each expression to the bounds, which a model that does without is spared.
   */
  public static Optional<BoundSigns> of(Interpreter checked, Workspace workspace) {
    boolean unsigned =
        checked.goals().stream()
            .map(Goal::ratio)
            .anyMatch(ratio -> ratio != null && !ratio.signKnown(checked.relations()));
    if ((checked.faults().isEmpty() && !unsigned) || checked.isTooLarge()) {
      return Optional.empty();
    }
    Canonicalizer model = new Canonicalizer(workspace, false, new HashMap<>());
    try {
      checked.variables().forEach(variable -> ModelCompiler.declare(variable, model));
      checked.relations().forEach(relation -> tighten(relation, model));
    } catch (FormulaException | ProblemException e) {
      // Compiling reports it at its place.
      return Optional.empty();
    }
    VariableBounds box = model.bounds();
    return IntStream.range(0, box.count())
            .anyMatch(j -> Double.isFinite(box.lower(j)) || Double.isFinite(box.upper(j)))
        ? Optional.of(new BoundSigns(model))
        : Optional.empty();
  }

  private static void tighten(Relation relation, Canonicalizer model) {
    if (!Convexity.of(relation.subject().operand()).isAffine()
        || relation.sides().stream().anyMatch(Relation.Side::varies)) {
      return;
    }
    LinearForm subject = model.form(relation.subject().operand(), relation.broadcast().gather(0));
    for (int k = 0; k < relation.sides().size(); k++) {
      Relation.Side side = relation.sides().get(k);
      double[] bound =
          relation
              .broadcast()
              .gather(k + 1)
              .apply(side.other().numbers().values(), model.workspace());
      BoundedForm both = new BoundedForm(subject, bound, bound);
      BoundedForm bounded =
          side.isLower() && side.isUpper()
              ? both
              : side.isLower() ? both.onlyLower() : both.onlyUpper();
      if (bounded.boundsVariables()) {
        for (int i = 0; i < bound.length; i++) {
          int j = subject.coefficients().column(i);
          model.bounds().tighten(j, false, bounded.variableBound(i, false));
          model.bounds().tighten(j, true, bounded.variableBound(i, true));
        }
      }
    }
  }
}
