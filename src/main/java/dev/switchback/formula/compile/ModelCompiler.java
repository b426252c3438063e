package dev.switchback.formula.compile;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.MatrixForms;
import dev.switchback.formula.canonical.PendingTerm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.evaluate.Declaration;
import dev.switchback.formula.evaluate.Goal;
import dev.switchback.formula.evaluate.Interpreter;
import dev.switchback.formula.evaluate.Relation;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.formula.syntax.Structure;
import dev.switchback.model.Model;
import dev.switchback.model.ModelDomain;
import dev.switchback.model.Objectives.Blend;
import dev.switchback.model.Variable;
import dev.switchback.model.term.SymmetryCheck;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compiles checked statements to a model. */
final class ModelCompiler {
  /** What the constraints that hold earlier objectives are called. Results do not list them. */
  private static final String PRIORITY = "earlier objective";

  private ModelCompiler() {}

  /**
   * The model, whose presentation evaluates the statements again at an answer.
   *
   * @param rowsOnly whether every constraint stays a row, and none joins the domain
   * @param minimized null if there is no objective
   * @param held earlier objectives, each at most 0
   * @param atAnswer from x to the statements with the variables there
   */
  static Model compile(
      Interpreter checked,
      @Nullable Blend minimized,
      List<Blend> held,
      Canonicalizer model,
      boolean rowsOnly,
      Function<double[], Interpreter> atAnswer) {
    for (Declaration variable : checked.variables()) {
      within(model, variable.name().span(), () -> declare(variable, model));
    }
    model.use(roots(checked));
    List<PendingTerm> objective = new ArrayList<>();
    ConstraintCompiler constraints =
        new ConstraintCompiler(
            model,
            checked.relations(),
            model.bounds().count(),
            rowsOnly,
            checked.variables().stream().anyMatch(checked::isInteger));
    for (int k = 0; k < checked.relations().size(); k++) {
      int at = k;
      within(model, checked.relations().get(at).span(), () -> constraints.compile(at));
    }
    for (Goal goal : checked.goals()) {
      // Every objective's domain holds in every solve.
      parts(goal).stream()
          .filter(part -> Expression.hasDomain(part.operand()))
          .forEach(part -> within(model, part.span(), () -> model.form(part.operand())));
    }
    for (Blend blend : held) {
      Goal goal = checked.goals().get(blend.objective());
      within(model, goal.value().span(), () -> hold(form(goal, blend, model), model));
    }
    if (minimized != null) {
      Goal goal = checked.goals().get(minimized.objective());
      within(
          model,
          goal.value().span(),
          () -> objective.addAll(model.terms(form(goal, minimized, model))));
    }
    ModelDomain domain = constraints.finish();
    return new Model(
        checked.variables().stream()
            .map(
                v ->
                    new Variable(
                        v.name().name(),
                        v.axes().toShape(),
                        IntStream.range(0, checked.isInteger(v) ? v.size() : 0).toArray(),
                        v.symmetric()))
            .toList(),
        PendingTerm.at(domain.dimension(), objective),
        model.constraints().at(domain.dimension()),
        domain,
        new AnswerReader(checked, minimized, constraints.links(), model.bounds(), atAnswer));
  }

  private static List<Argument> parts(Goal goal) {
    Goal.Ratio ratio = goal.ratio();
    return ratio == null
        ? List.of(goal.value())
        : List.of(ratio.quotient().dividend(), ratio.quotient().divisor());
  }

  private static LinearForm form(Goal goal, Blend blend, Canonicalizer model) {
    Goal.Ratio ratio = goal.ratio();
    LinearForm form =
        ratio == null
            ? model.form(goal.value().operand()).times(goal.maximize() ? -blend.ofP() : blend.ofP())
            : model
                .form(ratio.quotient().dividend().operand())
                .times(blend.ofP() * ratio.factor())
                .plus(
                    model
                        .form(ratio.quotient().divisor().operand())
                        .times(blend.ofQ() * ratio.side()));
    return blend.constant() == 0 ? form : form.plus(blend.constant());
  }

  private static void hold(LinearForm form, Canonicalizer model) {
    if (form.isAffine()) {
      model
          .constraints()
          .linear(PRIORITY, form, new double[] {Double.NEGATIVE_INFINITY}, new double[1]);
    } else {
      model.requireAtMost(PRIORITY, form, 0);
    }
  }

  private static List<Operand> roots(Interpreter checked) {
    List<Argument> roots = new ArrayList<>();
    checked.goals().forEach(goal -> roots.addAll(parts(goal)));
    for (Relation relation : checked.relations()) {
      roots.add(relation.subject());
      relation.sides().forEach(side -> roots.add(side.other()));
    }
    return roots.stream().map(Argument::operand).toList();
  }

  private static void within(Canonicalizer model, Span span, Runnable work) {
    model.enter(span);
    try {
      work.run();
    } catch (FormulaException e) {
      throw e.at(span);
    } catch (ProblemException e) {
      throw FormulaException.of(e).at(span);
    }
  }

  static void declare(Declaration variable, Canonicalizer model) {
    LinearForm own = model.variables(variable.size());
    if (variable.structure() == Structure.PSD) {
      MatrixForms.requireSemidefinite(
          MatrixForms.mirrored(own, variable.axes().rows()),
          SymmetryCheck.inModel(model.origin(), variable.name().span().toString()),
          model);
    }
    for (boolean upper : new boolean[] {false, true}) {
      for (Argument bound : upper ? variable.upper() : variable.lower()) {
        double[] entries = variable.entries(bound);
        ConstraintCompiler.requireUsable(entries, bound, !upper, upper, variable.axes());
        for (int k = 0; k < entries.length; k++) {
          if (!model.bounds().tighten(variable.place(k), upper, entries[k])) {
            throw fault(
                bound.span(),
                "The upper bound %s%s is below the lower bound %s. Swap or correct them.",
                Words.number(entries[k]),
                variable.axes().place(k),
                Words.number(model.bounds().lower(variable.place(k))));
          }
        }
      }
    }
  }
}
