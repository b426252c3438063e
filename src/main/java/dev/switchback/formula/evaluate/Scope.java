package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Statement;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.problem.Spelling;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The names that a statement may use: those defined above it, the request's data, and a few
 * constants.
 */
final class Scope {
  private static final Map<String, Double> CONSTANTS =
      Map.of(
          "inf",
          Double.POSITIVE_INFINITY,
          "pi",
          Math.PI,
          "True",
          1.0,
          "False",
          0.0,
          "true",
          1.0,
          "false",
          0.0);

  private final RequestData data;
  private final Map<String, Double> numbers;
  private final List<Statement> statements;
  private final Map<String, Value> values = new LinkedHashMap<>();
  private final Map<String, Statement.Definition> definitions = new HashMap<>();
  private final Set<String> used = new HashSet<>();

  /** The numbers are those of the data, and of a sweep's run. */
  Scope(RequestData data, Map<String, Double> numbers, List<Statement> statements) {
    this.data = data;
    this.numbers = numbers;
    this.statements = statements;
  }

  static boolean isConstant(String name) {
    return name.equals("None") || name.equals("...") || CONSTANTS.containsKey(name);
  }

  /** What the request gives for the name, if anything. */
  Optional<Value> given(String name, ExpressionEvaluator evaluator) {
    used.add(name);
    if (numbers.containsKey(name)) {
      return Optional.of(evaluator.number(numbers.get(name)));
    }
    return data.names().contains(name) ? Optional.of(data.get(name)) : Optional.empty();
  }

  Value find(Syntax.Name name, ExpressionEvaluator evaluator) {
    String text = name.name();
    Value value = values.get(text);
    if (value != null) {
      used.add(text);
      return value;
    }
    Optional<Value> given = FormulaException.within(name.span(), () -> given(text, evaluator));
    if (given.isPresent()) {
      return given.get();
    } else if (text.equals("None")) {
      return new Value.None();
    } else if (text.equals("...")) {
      return new Value.Ellipsis();
    } else if (CONSTANTS.containsKey(text)) {
      Numbers number = evaluator.number(CONSTANTS.get(text));
      return text.equals("inf") || text.equals("pi") ? number : number.asMask();
    }
    throw fault(name.span(), "%s is not defined. %s", name.span(), remedy(name));
  }

  private String remedy(Syntax.Name name) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Definition later
          && later.name().name().equals(name.name())
          && later.name().span().start() > name.span().start()) {
        return "Its definition comes later, in line %d: move that up."
            .formatted(later.name().span().line());
      }
    }
    for (String table : Stream.concat(values.keySet().stream(), data.made().stream()).toList()) {
      Value value = values.containsKey(table) ? values.get(table) : data.get(table);
      if (value instanceof Frame frame && frame.names().has(name.name())) {
        return "For the table's column, write %s.%s.".formatted(table, name.name());
      }
    }
    Set<String> known = new LinkedHashSet<>(values.keySet());
    known.addAll(data.names());
    String nearest = known.isEmpty() ? "" : Spelling.suggest(name.name(), known);
    if (Catalog.has(name.name())) {
      return "For the function, write %s(…).".formatted(name.name());
    }
    return nearest.endsWith("?")
        ? nearest
        : ("Declare it with `variable`, `parameter` or `let`, or send data under that name. "
                + nearest.replace("Use one of", "The names so far are"))
            .strip();
  }

  /**
   * Refuses a second meaning for a name. Only `let` may replace a `let` or data, as `output` may.
   */
  void checkFree(Statement.Definition definition) {
    Syntax.Name name = definition.name();
    Statement.Definition earlier = definitions.get(name.name());
    boolean replaces = definition instanceof Statement.Let || definition instanceof Statement.Show;
    if (earlier != null && !(replaces && earlier instanceof Statement.Let)) {
      throw fault(
          name.span(),
          "%s is already defined, in line %d. Choose another name.",
          name.span(),
          earlier.name().span().line());
    } else if (definition instanceof Statement.Declare && data.names().contains(name.name())) {
      throw fault(
          name.span(),
          "%s is also a name in the request's data. Rename the variable.",
          name.span());
    }
  }

  void define(Statement.Definition definition, Value value) {
    definitions.put(definition.name().name(), definition);
    values.put(definition.name().name(), value);
  }

  boolean isUsed(String name) {
    return used.contains(name);
  }

  List<String> unusedData() {
    return data.names().stream().filter(name -> !used.contains(name)).toList();
  }
}
