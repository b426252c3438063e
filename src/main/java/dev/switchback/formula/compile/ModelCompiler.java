package dev.switchback.formula.compile;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.canonical.PendingTerm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.evaluate.Declaration;
import dev.switchback.formula.evaluate.Interpreter;
import dev.switchback.formula.evaluate.Relation;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.model.Model;
import dev.switchback.model.ModelDomain;
import dev.switchback.model.Variable;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Compiles checked statements to a model. */
public final class ModelCompiler {
  private ModelCompiler() {}

  /**
   * The model, whose presentation evaluates the statements again at an answer.
   *
   * @param rowsOnly whether every constraint stays a row, and none joins the domain
   * @param atAnswer from x to the statements with the variables there
   */
  public static Model compile(
      Interpreter checked,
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
    checked
        .objective()
        .ifPresent(
            value ->
                within(
                    model,
                    value.span(),
                    () ->
                        objective.addAll(
                            model.terms(
                                model.form(value.operand()).times(checked.maximizes() ? -1 : 1)))));
    ModelDomain domain = constraints.finish();
    return new Model(
        checked.variables().stream()
            .map(
                v ->
                    new Variable(
                        v.name().name(),
                        v.axes().toShape(),
                        IntStream.range(0, checked.isInteger(v) ? v.axes().size() : 0).toArray()))
            .toList(),
        PendingTerm.at(domain.dimension(), objective),
        model.constraints().at(domain.dimension()),
        domain,
        new AnswerReader(checked, constraints.links(), model.bounds(), atAnswer));
  }

  private static List<Operand> roots(Interpreter checked) {
    List<Argument> roots = new ArrayList<>(checked.objective().stream().toList());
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

  private static void declare(Declaration variable, Canonicalizer model) {
    model.variables(variable.axes().size());
    for (boolean upper : new boolean[] {false, true}) {
      for (Argument bound : upper ? variable.upper() : variable.lower()) {
        double[] entries = variable.entries(bound);
        ConstraintCompiler.requireUsable(entries, bound, !upper, upper, variable.axes());
        for (int k = 0; k < entries.length; k++) {
          if (!model.bounds().tighten(variable.first() + k, upper, entries[k])) {
            throw fault(
                bound.span(),
                "The upper bound %s%s is below the lower bound %s. Swap or correct them.",
                Words.number(entries[k]),
                variable.axes().place(k),
                Words.number(model.bounds().lower(variable.first() + k)));
          }
        }
      }
    }
  }
}
