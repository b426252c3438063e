package dev.switchback.formula.expression;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.keys.Grouping;
import dev.switchback.formula.syntax.Span;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One use of a function or an operator: its arguments by parameter, and its place. */
public final class Call {
  private final Span span;
  private final Workspace workspace;
  private final boolean atAnswer;
  private final Consumer<String> warnings;
  private final Map<String, Argument> named = new HashMap<>();
  private final List<Argument> positional = new ArrayList<>();

  /**
   * A call without arguments yet.
   *
   * @param atAnswer whether the variables have their values
   */
  public Call(Span span, Workspace workspace, boolean atAnswer, Consumer<String> warnings) {
    this.span = span;
    this.workspace = workspace;
    this.atAnswer = atAnswer;
    this.warnings = warnings;
  }

  /** Matches the arguments to the function's parameters, as Python does, and runs it. */
  public Value run(Builtin function, List<Argument> given, Map<Syntax.Name, Argument> keywords) {
    List<String> parameters = function.parameters();
    List<String> names =
        parameters.stream().filter(p -> !p.equals("…")).map(p -> p.split("=", -1)[0]).toList();
    if (given.size() > names.size() && !function.isVariadic()) {
      throw fault(
          given.get(names.size()).span(),
          "%s takes at most %s, but has %d. Write %s.",
          function.name(),
          Words.count(names.size(), "argument"),
          given.size(),
          function.signature());
    }
    positional.addAll(given);
    for (int k = 0; k < Math.min(given.size(), names.size()); k++) {
      named.put(names.get(k), given.get(k));
    }
    keywords.forEach(
        (keyword, argument) -> {
          if (!names.contains(keyword.name()) || function.isVariadic()) {
            throw fault(
                keyword.span(),
                "%s has no parameter %s. %sWrite %s.",
                function.name(),
                keyword.span(),
                function.isVariadic() ? "" : Spelling.suggest(keyword.name(), names) + " ",
                function.signature());
          } else if (named.put(keyword.name(), argument) != null) {
            throw fault(keyword.span(), "%s is given twice. Give it once.", keyword.span());
          }
        });
    for (String parameter : parameters) {
      if (names.contains(parameter) && !named.containsKey(parameter)) {
        throw fault(
            span, "%s lacks its argument `%s`. Write %s.", span, parameter, function.signature());
      }
    }
    return function.body().apply(this);
  }

  public Span span() {
    return span;
  }

  public Workspace workspace() {
    return workspace;
  }

  public boolean atAnswer() {
    return atAnswer;
  }

  /** Adds a warning to the result, with the line. */
  public void warn(String warning) {
    warnings.accept("Line " + span.line() + ": " + warning);
  }

  /** The argument of a parameter that is required, or known to be given. */
  public Argument get(String parameter) {
    return Objects.requireNonNull(named.get(parameter));
  }

  /** The argument of an optional parameter, unless it is left out or None. */
  public Optional<Argument> find(String parameter) {
    return Optional.ofNullable(named.get(parameter))
        .filter(argument -> !(argument.value() instanceof Value.None));
  }

  /** Puts something else in place of a parameter's argument. */
  public void replace(String parameter, Argument argument) {
    named.put(parameter, argument);
  }

  /** A call at the same place with one argument, for a function that is built from another. */
  public Call with(String parameter, double value) {
    Call inner = new Call(span, workspace, atAnswer, warnings);
    inner.replace(parameter, new Argument(number(value), span, workspace));
    return inner;
  }

  /** The arguments without a name, in order. */
  public List<Argument> positional() {
    return positional;
  }

  public Operand operand(String parameter) {
    return get(parameter).operand();
  }

  /** The argument {@code axis}, among so many; the last is also −1. */
  public Optional<Integer> axis(int rank) {
    return find("axis").map(axis -> axis(axis, rank));
  }

  /** The same where it may be a list; all axes if it is left out. */
  public Set<Integer> axes(int rank) {
    Argument given = find("axis").orElse(null);
    if (given == null) {
      return IntStream.range(0, rank).boxed().collect(Collectors.toSet());
    }
    double[] each = given.numbers().values();
    Set<Integer> axes =
        Arrays.stream(each)
            .mapToObj(k -> axis(new Argument(number(k), given.span(), workspace), rank))
            .collect(Collectors.toSet());
    if (axes.size() < each.length) {
      throw fault(given.span(), "%s names an axis twice. Name each once.", given.span());
    }
    return axes;
  }

  private static int axis(Argument axis, int rank) {
    String valid =
        rank < 2
            ? "0 for a vector; a scalar has no axis"
            : rank == 2 ? "0 (down the rows) or 1 (along them)" : "from 0 to " + (rank - 1);
    return Math.floorMod(
        (int) axis.scalar(k -> k >= -rank && k < rank && k == Math.rint(k), valid), rank);
  }

  /** The order of groups, from the argument {@code sort}. */
  public Grouping.Order groupOrder() {
    return find("sort")
        .map(flag -> flag.scalar() != 0 ? Grouping.Order.SORTED : Grouping.Order.FIRST_SEEN)
        .orElse(Grouping.Order.DEFAULT);
  }

  public Operand apply(Atom atom) {
    return Expression.apply(atom, span, workspace);
  }

  public Numbers number(double value) {
    return Numbers.of(workspace, value);
  }
}
