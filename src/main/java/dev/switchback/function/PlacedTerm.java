package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** weight·term(x[over]), for a weight of at least 0. A term of weight 0 is never evaluated. */
public record PlacedTerm(Term term, double weight, Selection over) implements Term {

  /** The terms that a function adds up, none of them a sum, a placed term or of weight 0. */
  public static List<PlacedTerm> summands(Term function, int dimension) {
    List<PlacedTerm> summands = new ArrayList<>();
    new PlacedTerm(function, 1, Selection.all(dimension)).addSummands(summands);
    return summands;
  }

  private void addSummands(List<PlacedTerm> summands) {
    if (term instanceof SumTerm sum) {
      sum.terms().forEach(part -> new PlacedTerm(part, weight, over).addSummands(summands));
    } else if (term instanceof PlacedTerm inner) {
      new PlacedTerm(inner.term, weight * inner.weight, over.then(inner.over))
          .addSummands(summands);
    } else if (weight > 0) {
      summands.add(this);
    }
  }

  @Override
  public double value(double[] x) {
    return weight == 0 ? 0 : weight * term.value(over.gather(x));
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    if (weight == 0) {
      return 0;
    }
    double value = term.evaluate(over.gather(x), factor * weight, over.open(slope));
    over.scatter(slope);
    return weight * value;
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    if (weight > 0) {
      term.addMagnitudes(over.open(sizes));
      over.scatter(sizes);
    }
  }

  @Override
  public Growth growth(Norm norm) {
    return term.growth(norm.on(over)).times(weight);
  }

  @Override
  public double floor() {
    return weight == 0 ? 0 : weight * term.floor();
  }

  @Override
  public double reach(double level) {
    return weight > 0 && over.covers() ? term.reach(level / weight) : Double.POSITIVE_INFINITY;
  }

  @Override
  public void sample(
      double[] x, int batchSize, RandomGenerator random, double factor, double[] slope) {
    if (weight > 0) {
      term.sample(over.gather(x), batchSize, random, factor * weight, over.open(slope));
      over.scatter(slope);
    }
  }

  @Override
  public Growth sampleGrowth(Norm norm) {
    return term.sampleGrowth(norm.on(over)).times(weight);
  }

  @Override
  public void addPieces(double outerWeight, Selection outer, List<Piece> pieces) {
    if (weight > 0) {
      term.addPieces(outerWeight * weight, outer.then(over), pieces);
    }
  }
}
