package dev.switchback.formula.compile;

import dev.switchback.formula.canonical.VariableBounds;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.evaluate.Declaration;
import dev.switchback.formula.evaluate.Goal;
import dev.switchback.formula.evaluate.Interpreter;
import dev.switchback.formula.evaluate.Relation;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.Objectives.Blend;
import dev.switchback.model.Objectives.Fraction;
import dev.switchback.model.data.Dimensions;
import dev.switchback.model.report.NamedArray;
import dev.switchback.model.report.Presentation;
import dev.switchback.model.report.Readout;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads an answer by evaluating the user's own formulas at it, and never the compiled model. */
final class AnswerReader implements Presentation {
  private final Interpreter checked;
  private final @Nullable Blend minimized;
  private final ConstraintLinks links;
  private final VariableBounds box;
  private final Function<double[], Interpreter> atAnswer;

  AnswerReader(
      Interpreter checked,
      @Nullable Blend minimized,
      ConstraintLinks links,
      VariableBounds box,
      Function<double[], Interpreter> atAnswer) {
    this.checked = checked;
    this.minimized = minimized;
    this.links = links;
    this.box = box;
    this.atAnswer = atAnswer;
  }

  @Override
  public boolean maximize() {
    return minimized != null && checked.goals().get(minimized.objective()).maximize();
  }

  @Override
  public List<String> warnings() {
    return checked.warnings();
  }

  @Override
  public Readout read(
      double[] x,
      double @Nullable [][] multipliers,
      double @Nullable [] domainMultipliers,
      @Nullable Double totalMultiplier) {
    Interpreter answer = atAnswer.apply(x);
    List<String> warnings = new ArrayList<>();
    answer.faults().forEach(fault -> warnings.add(atTheAnswer(fault)));
    List<NamedArray> values = new ArrayList<>();
    for (Declaration variable : checked.variables()) {
      double[] entries = variable.at(x);
      values.add(new NamedArray(variable.name().name(), variable.axes().toShape(), entries));
    }
    double least =
        minimized == null
            ? 0
            : minimized.at(fraction(checked.goals().get(minimized.objective()), answer, warnings));
    double objective = maximize() ? 0.0 - least : least;
    double[] @Nullable [] rates = multipliers(multipliers, domainMultipliers, totalMultiplier);
    Map<String, Relation> evaluated = new HashMap<>();
    answer.relations().forEach(relation -> evaluated.put(relation.name(), relation));
    List<Readout.ConstraintValues> constraints = new ArrayList<>();
    double violation = 0;
    for (Relation relation : checked.relations()) {
      int size = relation.axes().size();
      NamedArray array =
          new NamedArray(
              relation.name(), relation.axes().toShape(), Vectors.filled(size, Double.NaN));
      Readout.ConstraintValues read =
          new Readout.ConstraintValues(
              array,
              rates[constraints.size()],
              Vectors.filled(size, Double.NaN),
              Vectors.filled(size, Double.POSITIVE_INFINITY),
              new double[size]);
      Relation own = evaluated.get(relation.name());
      violation = Math.max(violation, own == null ? Double.NaN : measure(own, read, warnings));
      constraints.add(read);
    }
    answer.outputs().forEach((name, value) -> values.add(output(name, value, warnings)));
    return new Readout(values, objective, violation, constraints, warnings);
  }

  /** An objective's p and q at an answer; NaN where they have no value. */
  static Fraction fraction(Goal goal, Interpreter answer, List<String> warnings) {
    Goal.Ratio ratio = goal.ratio();
    if (ratio != null) {
      return answer
          .quotient(ratio.quotient().span())
          .map(
              both ->
                  new Fraction(
                      ratio.factor() * entries(both.dividend(), warnings)[0],
                      ratio.side() * entries(both.divisor(), warnings)[0]))
          .orElse(new Fraction(Double.NaN, Double.NaN));
    }
    double value =
        answer.goals().stream()
            .filter(each -> each.value().span().equals(goal.value().span()))
            .mapToDouble(each -> entries(each.value(), warnings)[0])
            .findFirst()
            .orElse(Double.NaN);
    return new Fraction(goal.maximize() ? 0.0 - value : value, 1);
  }

  /** Writes the constraint's values and slacks, and returns its largest violation. */
  private static double measure(
      Relation relation, Readout.ConstraintValues read, List<String> warnings) {
    double[] out = read.values().entries();
    double[] subject = entries(relation.subject(), warnings);
    Gather own = relation.broadcast().gather(0);
    double violation = 0;
    for (int k = 0; k < relation.sides().size(); k++) {
      Relation.Side side = relation.sides().get(k);
      double[] other = entries(side.other(), warnings);
      Gather gather = relation.broadcast().gather(k + 1);
      for (int i = 0; i < out.length; i++) {
        double value = subject[own.source(i)];
        double bound = other[gather.source(i)];
        double excess = value == bound ? 0 : value - bound;
        double slack =
            side.isUpper() && side.isLower()
                ? -Math.abs(excess)
                : side.isUpper() ? -excess : excess;
        slack = Double.isInfinite(bound) && value == bound ? Double.POSITIVE_INFINITY : slack;
        violation = Math.max(violation, -slack);
        if (!(slack >= read.slacks()[i])) {
          read.slacks()[i] = Math.min(slack, read.slacks()[i]);
          read.limits()[i] = relation.showsDifference() ? 0 : bound;
          read.sizes()[i] = Math.abs(value) + Math.abs(bound);
        }
        out[i] = relation.showsDifference() ? excess : value;
      }
    }
    return violation;
  }

  private static NamedArray output(Syntax.Name name, Value value, List<String> warnings) {
    if (!(value instanceof Numbers numbers)) {
      return new NamedArray(name.name(), Dimensions.SCALAR, new double[] {Double.NaN});
    }
    int before = warnings.size();
    double[] entries = entries(new Argument(numbers, name.span(), numbers.workspace()), warnings);
    if (warnings.size() == before && !Vectors.isFinite(entries)) {
      warnings.add(
          "The output %s is not a finite number everywhere at the answer, and shows null there. Look for a division by zero, or the logarithm or root of a negative number."
              .formatted(Spelling.quote(name.name())));
    }
    return new NamedArray(name.name(), numbers.axes().toShape(), entries);
  }

  /** NaN, with a warning, if they cannot be computed: the solve is not lost for it. */
  private static double[] entries(Argument argument, List<String> warnings) {
    try {
      return argument.numbers().values();
    } catch (FormulaException e) {
      warnings.add(atTheAnswer(e.at(argument.span())));
    } catch (ProblemException e) {
      warnings.add(atTheAnswer(FormulaException.of(e).at(argument.span())));
    }
    return Vectors.filled(argument.axes().size(), Double.NaN);
  }

  private static String atTheAnswer(FormulaException fault) {
    Span span = fault.span();
    return "Line %d has no value at the answer. %s"
        .formatted(span == null ? 1 : span.line(), fault.detail());
  }

  @Override
  public double[] @Nullable [] multipliers(
      double @Nullable [][] multipliers,
      double @Nullable [] domainMultipliers,
      @Nullable Double totalMultiplier) {
    return links.multipliers(
        checked.relations(), box, multipliers, domainMultipliers, totalMultiplier);
  }

  @Override
  public @Nullable RowSource source(int constraint, int row) {
    return links.source(constraint, row);
  }

  @Override
  public int coneOf(int constraint) {
    return links.coneOf(constraint);
  }

  @Override
  public boolean isAuxiliary(int constraint) {
    return links.isAuxiliary(constraint);
  }

  @Override
  public List<Entry> bounds(double[] domainMultipliers) {
    return named(links.bounds(domainMultipliers, box));
  }

  @Override
  public List<Entry> entries(int constraint, int row) {
    return named(links.entries(constraint, row));
  }

  private List<Entry> named(List<int[]> pairs) {
    List<Entry> entries = new ArrayList<>();
    for (int[] found : pairs) {
      Relation relation = checked.relations().get(found[0]);
      entries.add(new Entry(relation.name(), found[1], relation.axes().label(found[1])));
    }
    return entries;
  }
}
