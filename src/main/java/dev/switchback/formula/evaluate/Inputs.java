package dev.switchback.formula.evaluate;

import dev.switchback.formula.syntax.Span;
import dev.switchback.formula.syntax.Statement;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.model.Signature;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds, from the statements alone, the names that a model takes from outside and gives back. */
public final class Inputs {
  private final Map<String, Boolean> required = new LinkedHashMap<>();
  private final List<String> values = new ArrayList<>();
  private final List<Signature.Use> uses = new ArrayList<>();
  private final List<Signature.Lines> statements = new ArrayList<>();

  /** The inputs that each defined name is computed from. */
  private final Map<String, Set<String>> sources = new HashMap<>();

  private Inputs() {}

  public static Signature of(List<Statement> statements) {
    Inputs inputs = new Inputs();
    statements.forEach(inputs::add);
    return new Signature(inputs.required, inputs.values, inputs.uses, inputs.statements);
  }

  private void add(Statement statement) {
    Set<String> used = new LinkedHashSet<>();
    int last = statement.span().line();
    Deque<Syntax> open = new ArrayDeque<>(expressions(statement));
    while (!open.isEmpty()) {
      Syntax node = open.removeFirst();
      last = Math.max(last, node.span().line());
      List<Syntax> children = node.children();
      for (int k = children.size() - 1; k >= 0; k--) {
        open.addFirst(children.get(k));
      }
      if (node instanceof Syntax.Name name) {
        Set<String> known = sources.get(name.name());
        if (known != null) {
          used.addAll(known);
        } else if (!Scope.isConstant(name.name())) {
          used.add(input(name, true));
        }
      }
    }
    if (statement instanceof Statement.Parameter parameter) {
      used.add(input(parameter.name(), parameter.value() == null));
    }
    if (statement instanceof Statement.Definition definition) {
      sources.put(definition.name().name(), used);
      if (statement instanceof Statement.Declare || statement instanceof Statement.Show) {
        values.add(definition.name().name());
      }
    }
    statements.add(new Signature.Lines(statement.span().line(), last, used));
  }

  private String input(Syntax.Name name, boolean needed) {
    Span span = name.span();
    required.merge(name.name(), needed, Boolean::logicalOr);
    uses.add(new Signature.Use(name.name(), span.line(), span.column()));
    return name.name();
  }

  private static List<Syntax> expressions(Statement statement) {
    if (statement instanceof Statement.Declare declare) {
      return Stream.concat(
              declare.axes().stream(), declare.bounds().stream().map(Statement.Limit::value))
          .toList();
    } else if (statement instanceof Statement.Parameter parameter) {
      return Stream.ofNullable(parameter.value()).toList();
    } else if (statement instanceof Statement.Let let) {
      return List.of(let.value());
    } else if (statement instanceof Statement.Show show) {
      return List.of(show.value());
    } else if (statement instanceof Statement.Optimize optimize) {
      return List.of(optimize.value());
    }
    return List.of(((Statement.Require) statement).relation());
  }
}
