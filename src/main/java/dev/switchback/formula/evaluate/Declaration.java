package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Statement;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.problem.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A declared variable, and its entries' place in x. A bound is data that broadcasts to its shape.
 */
public record Declaration(
    Syntax.Name name, Axes axes, int first, List<Argument> lower, List<Argument> upper) {

  /** A bound with one number for each entry. */
  public double[] entries(Argument bound) {
    Numbers numbers = bound.numbers();
    return fitted(bound).apply(numbers.values(), numbers.workspace());
  }

  private Gather fitted(Argument bound) {
    return FormulaException.within(
            bound.span(), () -> Broadcast.onto(axes, bound.numbers().axes(), bound.workspace()))
        .orElseThrow(() -> bound.expected("a bound for " + axes.description()));
  }

  /** Refuses bounds of another shape, and labels that repeat. */
  void check() {
    for (Index index : axes.indices()) {
      Optional<String> repeated = index.repeatedLabel();
      if (repeated.isPresent()) {
        throw fault(
            "The label %s occurs more than once, but a variable's labels must be distinct. Write unique(…) for one entry for each label, or use rows(t) of a table without an index.",
            Spelling.quote(repeated.get()));
      }
    }
    Stream.concat(lower.stream(), upper.stream()).forEach(this::fitted);
  }

  /** The sign that the bounds give, or that a constraint is known to. */
  Sign sign(Sign constrained) {
    return Sign.of(
        constrained.nonNegative()
            || lower.stream().anyMatch(bound -> bound.numbers().sign().nonNegative()),
        constrained.nonPositive()
            || upper.stream().anyMatch(bound -> bound.numbers().sign().nonPositive()));
  }

  /** The sign that constraints such as {@code x >= 0} give a name. */
  static Map<String, Sign> constrainedSigns(List<Statement> statements) {
    Map<String, Sign> signs = new HashMap<>();
    for (Statement statement : statements) {
      if (statement instanceof Statement.Require require) {
        List<Syntax> sides = require.relation().children();
        for (int k = 1; k < sides.size(); k++) {
          boolean rising = require.relation().operators().get(k - 1).equals("<=");
          Syntax smaller = sides.get(rising ? k - 1 : k);
          Syntax larger = sides.get(rising ? k : k - 1);
          if (larger instanceof Syntax.Name name
              && smaller instanceof Syntax.Numeric bound
              && bound.value() >= 0) {
            signs.put(name.name(), Sign.NON_NEGATIVE);
          } else if (smaller instanceof Syntax.Name name
              && larger instanceof Syntax.Numeric bound
              && bound.value() <= 0) {
            signs.put(name.name(), Sign.NON_POSITIVE);
          }
        }
      }
    }
    return signs;
  }
}
