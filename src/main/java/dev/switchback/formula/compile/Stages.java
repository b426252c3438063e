package dev.switchback.formula.compile;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.evaluate.Goal;
import dev.switchback.formula.evaluate.Interpreter;
import dev.switchback.formula.evaluate.Relation;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.model.Model;
import dev.switchback.model.Objectives;
import dev.switchback.problem.fault.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The models of one run: one for each solve that its objectives take. */
public final class Stages implements Objectives {
  /** Each priority takes a solve, and is a constraint in those after it. */
  private static final int MOST_OBJECTIVES = 20;

  private final Interpreter checked;
  private final boolean rowsOnly;
  private final Supplier<Canonicalizer> canonicalizers;
  private final Function<double[], Interpreter> atAnswer;
  private final UnaryOperator<Supplier<Model>> later;
  private final List<Objective> objectives;

  /**
   * @param rowsOnly whether every constraint must stay a row, to have a range
   * @param atAnswer from x to the statements with the variables there
   * @param later wraps the compiling of each model but the first
   */
  public Stages(
      Interpreter checked,
      boolean rowsOnly,
      Supplier<Canonicalizer> canonicalizers,
      Function<double[], Interpreter> atAnswer,
      UnaryOperator<Supplier<Model>> later) {
    this.checked = checked;
    this.rowsOnly = rowsOnly;
    this.canonicalizers = canonicalizers;
    this.atAnswer = atAnswer;
    this.later = later;
    if (checked.goals().size() > MOST_OBJECTIVES) {
      throw FormulaException.tooLarge(
              "A model has at most %d objectives. Add those of equal priority together.",
              MOST_OBJECTIVES)
          .at(checked.goals().get(MOST_OBJECTIVES).value().span());
    }
    objectives = checked.goals().stream().map(goal -> describe(goal, checked.relations())).toList();
  }

  /** Whether the objectives take more than one solve. */
  public static boolean areNeeded(Interpreter checked) {
    return checked.goals().size() > 1
        || checked.goals().stream().anyMatch(goal -> goal.ratio() != null);
  }

  private static Objective describe(Goal goal, List<Relation> relations) {
    Span span = goal.value().span();
    Origin origin = Origin.inModel(span.line(), span.column());
    Goal.Ratio ratio = goal.ratio();
    if (ratio == null) {
      return new Objective(origin, goal.maximize(), null);
    }
    Span divisor = ratio.quotient().divisor().span();
    Convexity convexity = ratio.convexity();
    boolean known = ratio.signKnown(relations);
    if (!known && !convexity.isConvex()) {
      throw fault(
          divisor,
          "The denominator %s is concave, and cannot be shown to keep its sign. If only its positive values count, add the constraint `%s >= 0`.",
          divisor,
          divisor.text());
    }
    return new Objective(
        origin,
        goal.maximize(),
        new Ratio(
            ratio.offset(), convexity.isConvex(), convexity.isConcave(), divisor.text(), known));
  }

  /** With the first objective alone, if there is any. */
  public Model first() {
    return compile(objectives.isEmpty() ? null : Objectives.typical(objectives, 0), List.of());
  }

  @Override
  public List<Objective> list() {
    return objectives;
  }

  @Override
  public Model model(Blend minimized, List<Blend> held) {
    return later.apply(() -> compile(minimized, held)).get();
  }

  private Model compile(@Nullable Blend minimized, List<Blend> held) {
    return ModelCompiler.compile(
        checked, minimized, held, canonicalizers.get(), rowsOnly, atAnswer);
  }

  @Override
  public List<Fraction> at(double[] x) {
    Interpreter answer = atAnswer.apply(x);
    return checked.goals().stream()
        .map(goal -> AnswerReader.fraction(goal, answer, new ArrayList<>()))
        .toList();
  }
}
