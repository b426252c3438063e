package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.BoundSigns;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Unknown;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Statement;
import dev.switchback.formula.syntax.Structure;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.problem.Spelling;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A declared variable, and its entries' place in x. A bound is data that broadcasts to its shape.
 */
public record Declaration(
    Syntax.Name name,
    Axes axes,
    int first,
    List<Argument> lower,
    List<Argument> upper,
    Structure structure) {

  public boolean symmetric() {
    return structure != Structure.GENERAL;
  }

  /** How many entries of x it takes. Of a symmetric matrix, only the upper triangle is there. */
  public int size() {
    return (int) size(axes, structure);
  }

  /** Where one of its entries lies in x. */
  public int place(int entry) {
    int n = axes.rows();
    return first + (symmetric() ? Symmetric.place(n, entry / n, entry % n) : entry);
  }

  /** All its entries at a point. */
  public double[] at(double[] x) {
    double[] entries = new double[axes.size()];
    Arrays.setAll(entries, k -> x[place(k)]);
    return entries;
  }

  /** Its entries as an expression. */
  Expression unknown(Sign sign, @Nullable BoundSigns bounds) {
    Axes own = symmetric() ? Axes.of(Index.of(size())) : axes;
    Expression entries = new Expression(new Unknown(own, first, sign, bounds), name.span());
    return symmetric()
        ? new Expression(
            new Rearrangement(entries, new Gather(axes, k -> place(k) - first)), name.span())
        : entries;
  }

  /** How many entries of x such a variable takes. A symmetric one must be square. */
  static long size(Axes axes, Structure structure) {
    if (structure == Structure.GENERAL) {
      return (long) axes.rows() * axes.columns();
    } else if (axes.rank() != 2 || axes.rows() != axes.columns()) {
      throw fault(
          "This is %s, but a symmetric variable must be a square matrix. Give it two axes of one length, as in `variable X[3, 3] psd`.",
          axes.description());
    } else if (Alignment.related(axes.get(0), axes.get(1))
        && Alignment.of(axes.get(0), axes.get(1)).order() != null) {
      throw fault(
          "The two axes have their labels in different orders, but those of a symmetric variable must agree. Write the same axis twice.");
    }
    return (long) axes.rows() * (axes.rows() + 1L) / 2;
  }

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
