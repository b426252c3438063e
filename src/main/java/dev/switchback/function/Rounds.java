package dev.switchback.function;

import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An objective read as a sequence of losses. Round i is row i of its row term, times the term's
 * weight and the row's, plus all the other terms. Under a mean the row weights average 1.
 */
public final class Rounds {
  private final RowTerm source;
  private final double[] factors;
  private final Term loss;
  private final double[] unused;
  private int round;

  private Rounds(PlacedTerm placed, List<PlacedTerm> summands) {
    source = (RowTerm) placed.term();
    factors = source.weights().clone();
    if (source.reduction().kind() == Reduction.Kind.MEAN) {
      Vectors.scale(factors.length, factors);
    }
    unused = new double[placed.over().size()];
    List<Term> terms = new ArrayList<>(summands);
    terms.set(summands.indexOf(placed), new PlacedTerm(new Row(), placed.weight(), placed.over()));
    loss = new SumTerm(terms);
  }

  /**
   * Empty unless the objective has exactly one row term with data, reduced by a sum or a mean.
   * Terms without a matrix, such as a ridge, count only if there is no other row term.
   */
  public static Optional<Rounds> of(Term objective, int dimension) {
    List<PlacedTerm> summands = PlacedTerm.summands(objective, dimension);
    List<PlacedTerm> all = summands.stream().filter(s -> s.term() instanceof RowTerm).toList();
    List<PlacedTerm> data = all.stream().filter(s -> !((RowTerm) s.term()).identity()).toList();
    List<PlacedTerm> found = data.isEmpty() ? all : data;
    return found.size() == 1 && ((RowTerm) found.get(0).term()).reduction().additive()
        ? Optional.of(new Rounds(found.get(0), summands))
        : Optional.empty();
  }

  public int count() {
    return factors.length;
  }

  /** The selected round's loss. Its growth bound covers every round. */
  public Term loss() {
    return loss;
  }

  /** Selects a round, from 0. */
  public void select(int index) {
    round = index;
  }

  private final class Row implements Term {
    @Override
    public double value(double[] x) {
      return evaluate(x, 0, unused);
    }

    @Override
    public double evaluate(double[] x, double factor, double[] slope) {
      return factors[round] * source.rows().evaluateRow(round, x, factor * factors[round], slope);
    }

    @Override
    public Growth growth(Norm norm) {
      return source.largestGrowth(norm, factors);
    }

    @Override
    public double floor() {
      return source.rows().floor();
    }
  }
}
