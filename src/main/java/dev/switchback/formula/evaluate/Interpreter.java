package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.BoundSigns;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.FormulaLimits;
import dev.switchback.formula.syntax.Span;
import dev.switchback.formula.syntax.Statement;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a model's statements in order, once. Before a solve the variables are expressions, whose
 * curvature is checked; at an answer they are data, and the same statements give every value.
 */
public final class Interpreter {
  private final Workspace workspace;
  private final List<Statement> statements;
  private final Scope scope;
  private final ExpressionEvaluator evaluator;
  private final double @Nullable [] answer;
  private final Map<String, Sign> signs;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<FormulaException> faults = new ArrayList<>();
  private final Map<String, Double> parameters = new LinkedHashMap<>();
  private final List<Declaration> variables = new ArrayList<>();
  private final Set<String> integers = new HashSet<>();
  private final List<Relation> relations = new ArrayList<>();
  private final Map<Syntax.Name, Value> outputs = new LinkedHashMap<>();
  private final Set<String> constraintNames = new HashSet<>();
  private final Map<String, Integer> repeats = new HashMap<>();

  /** The values that depend on the variables, among the constraints' sides; by their place. */
  private final Set<Span> varying;

  private final List<Goal> goals = new ArrayList<>();
  private @Nullable BoundSigns bounds;
  private int dimension;
  private double resultBytes;

  /** What all runs of one formulation share. */
  public record Context(List<Statement> statements, RequestData data, Workspace workspace) {}

  private Interpreter(
      Context context,
      Memo memo,
      Map<String, Double> numbers,
      double @Nullable [] answer,
      Set<Span> varying) {
    workspace = context.workspace;
    statements = context.statements;
    scope = new Scope(context.data, numbers, statements);
    evaluator = new ExpressionEvaluator(workspace, memo, answer != null, this::find, warnings);
    signs = Declaration.constrainedSigns(statements);
    this.answer = answer;
    this.varying = varying;
  }

  /** Checks the statements, with these numbers for parameters and data. See {@link #faults}. */
  public static Interpreter check(Context context, Memo memo, Map<String, Double> numbers) {
    return new Interpreter(context, memo, numbers, null, new HashSet<>()).run();
  }

  /** The same, with the signs that follow from the variables' bounds. */
  public static Interpreter check(
      Context context, Memo memo, Map<String, Double> numbers, BoundSigns bounds) {
    Interpreter interpreter = new Interpreter(context, memo, numbers, null, new HashSet<>());
    interpreter.bounds = bounds;
    return interpreter.run();
  }

  /** The same statements with the variables at x. Only outputs can have faults there. */
  public Interpreter at(double[] x, Context context, Memo memo, Map<String, Double> numbers) {
    return new Interpreter(context, memo, numbers, x, varying).run();
  }

  private Value find(Syntax.Name name) {
    return scope.find(name, evaluator);
  }

  private Interpreter run() {
    for (Statement statement : statements) {
      try {
        // What is past a limit leaves no room for the statements after it.
        if ((faults.size() < FormulaLimits.FAULTS && !isTooLarge()) || answer != null) {
          workspace.enter(statement.span());
          execute(statement);
        }
      } catch (FormulaException e) {
        fail(statement, e);
      } catch (Argument.NeedsAnswer e) {
        fail(statement, e.reason());
      } catch (ProblemException e) {
        fail(statement, FormulaException.of(e));
      }
    }
    for (String name : scope.unusedData()) {
      warnings.add("The model does not use the data %s.".formatted(Spelling.quote(name)));
    }
    for (Declaration variable : variables) {
      if (!scope.isUsed(variable.name().name())) {
        warnings.add(
            "The model does not use the variable %s."
                .formatted(Spelling.quote(variable.name().name())));
      }
    }
    return this;
  }

  public boolean isTooLarge() {
    return faults.stream().anyMatch(fault -> fault.kind() == ProblemException.Kind.TOO_LARGE);
  }

  /** Counts an array that the result will show, before any of it is computed. */
  private void show(Axes axes, int entryBytes) {
    double bytes = ResultSize.of(axes, entryBytes);
    workspace.keep(bytes);
    resultBytes += bytes;
  }

  private void fail(Statement statement, FormulaException fault) {
    faults.add(fault.at(statement.span()));
    if (statement instanceof Statement.Definition definition) {
      scope.define(definition, new Unavailable(null));
    }
    if (statement instanceof Statement.Show show) {
      outputs.put(show.name(), new Unavailable(null));
    }
  }

  private void execute(Statement statement) {
    if (statement instanceof Statement.Definition definition) {
      scope.checkFree(definition);
      scope.define(definition, value(definition));
    } else if (statement instanceof Statement.Optimize optimize) {
      objective(optimize);
    } else {
      require((Statement.Require) statement);
    }
  }

  private Value value(Statement.Definition definition) {
    if (definition instanceof Statement.Let let) {
      return evaluator.evaluate(let.value()).value();
    } else if (definition instanceof Statement.Show show) {
      Argument shown = evaluator.evaluate(show.value());
      if (!(shown.value() instanceof Unavailable)) {
        show(shown.operand().axes(), ResultSize.OUTPUT);
      }
      outputs.put(
          show.name(), shown.value() instanceof Unavailable ? shown.value() : shown.operand());
      return shown.value();
    } else if (definition instanceof Statement.Parameter parameter) {
      return parameter(parameter);
    }
    return declare((Statement.Declare) definition);
  }

  private Value parameter(Statement.Parameter parameter) {
    Syntax.Name name = parameter.name();
    Syntax written = parameter.value();
    parameters.put(name.name(), Double.NaN);
    Optional<Value> given = scope.given(name.name(), evaluator);
    if (given.isEmpty() && written == null) {
      throw fault(
          name.span(),
          "%s has no value. Write `parameter %s = 1`, or give it in `data`.",
          name.span(),
          name.name());
    }
    Argument value =
        given
            .map(v -> new Argument(v, name.span(), workspace))
            .orElseGet(() -> evaluator.evaluate(Objects.requireNonNull(written)));
    if (isAvailable(List.of(value))
        && value.value() instanceof Operand
        && value.numbers().axes().rank() == 0) {
      parameters.put(name.name(), value.scalar());
    }
    return value.value();
  }

  /** False if one has a fault that is reported already. Refuses one that needs the answer. */
  private static boolean isAvailable(List<Argument> arguments) {
    for (Argument argument : arguments) {
      if (argument.value() instanceof Unavailable unavailable) {
        if (unavailable.reason() != null) {
          throw unavailable.reason();
        }
        return false;
      }
    }
    return true;
  }

  private Value declare(Statement.Declare declare) {
    List<Argument> lengths = declare.axes().stream().map(evaluator::evaluate).toList();
    List<Argument> lower = new ArrayList<>();
    List<Argument> upper = new ArrayList<>();
    declare
        .bounds()
        .forEach(bound -> (bound.upper() ? upper : lower).add(evaluator.evaluate(bound.value())));
    if (!isAvailable(lengths) || !isAvailable(lower) || !isAvailable(upper)) {
      return new Unavailable(null);
    }
    Axes axes = new Axes(lengths.stream().map(Argument::axis).map(Index::asVariable).toList());
    long total = dimension + Declaration.size(axes, declare.structure());
    if (total > workspace.limits().variables()) {
      throw FormulaException.tooLarge(
          "With this the model has %,d variables, and the limit is %,d. Use shorter axes.",
          total, workspace.limits().variables());
    }
    Declaration variable =
        new Declaration(declare.name(), axes, dimension, lower, upper, declare.structure());
    show(axes, ResultSize.VARIABLE_OR_ROW);
    workspace.meter().allowForVariables(axes.size());
    variables.add(variable);
    if (declare.integer()) {
      integers.add(declare.name().name());
    }
    dimension = (int) total;
    double[] x = answer;
    if (x != null) {
      return Numbers.of(workspace, axes, () -> variable.at(x));
    }
    variable.check();
    Sign sign = variable.sign(signs.getOrDefault(declare.name().name(), Sign.UNKNOWN));
    return evaluator.shared(
        "variable",
        List.of(
            variable.first(),
            sign,
            variable.symmetric(),
            Optional.ofNullable(bounds),
            lengths.stream().map(Argument::value).toList()),
        () -> variable.unknown(sign, bounds));
  }

  private void objective(Statement.Optimize optimize) {
    Argument value = evaluator.evaluate(optimize.value());
    if (!isAvailable(List.of(value))) {
      return;
    }
    goals.add(Goal.of(value, optimize.maximize(), evaluator.quotients().values()));
  }

  private void require(Statement.Require require) {
    Syntax.Name given = require.name();
    if (given != null && !constraintNames.add(given.name())) {
      throw fault(
          given.span(),
          "Another constraint is already called %s. Choose another name.",
          given.span());
    }
    Span span = require.relation().span();
    List<Argument> sides = require.relation().children().stream().map(evaluator::evaluate).toList();
    if (!isAvailable(sides)) {
      return;
    }
    sides.stream()
        .filter(side -> side.value() instanceof Expression)
        .forEach(side -> varying.add(side.span()));
    // A longer chain is one constraint for each comparison.
    int count = sides.size() <= 3 ? sides.size() : 2;
    for (int k = 0; k + count <= sides.size(); k++) {
      List<Argument> part = sides.subList(k, k + count);
      Relation relation =
          Relation.of(
              given != null && k == 0
                  ? given.name()
                  : freeName(given != null ? given.name() : "line " + span.line()),
              given != null,
              span,
              part,
              require.relation().operators().subList(k, k + count - 1),
              part.stream().map(side -> varying.contains(side.span())).toList());
      relation.requireConvex();
      relation
          .broadcast()
          .warning()
          .ifPresent(
              warning -> warnings.add("Line %d: %s %s".formatted(span.line(), span, warning)));
      show(relation.axes(), ResultSize.VARIABLE_OR_ROW);
      relations.add(relation);
    }
  }

  private String freeName(String stem) {
    String name = stem;
    while (!constraintNames.add(name)) {
      name = stem + " (" + (1 + repeats.merge(stem, 1, Integer::sum)) + ")";
    }
    return name;
  }

  public List<FormulaException> faults() {
    return faults;
  }

  /** The heap that the result takes, without the outputs whose shapes need the answer. */
  public double resultBytes() {
    return resultBytes;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Each parameter's value; NaN if it has none, or is not a number. */
  public Map<String, Double> parameters() {
    return parameters;
  }

  public List<Declaration> variables() {
    return variables;
  }

  public boolean isInteger(Declaration variable) {
    return integers.contains(variable.name().name());
  }

  /** The objectives, in the order of their priority. */
  public List<Goal> goals() {
    return goals;
  }

  /** The use of / at a place, unless that has no value. */
  public Optional<Quotient> quotient(Span span) {
    return Optional.ofNullable(evaluator.quotients().get(span));
  }

  public List<Relation> relations() {
    return relations;
  }

  /** Each output's value. It is no {@link Operand} if it has a fault or needs the answer. */
  public Map<Syntax.Name, Value> outputs() {
    return outputs;
  }
}
