package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** The sum of some terms; zero if there are none. */
public final class SumTerm implements Term {
  private final Term[] terms;

  public SumTerm(List<? extends Term> terms) {
    this.terms = terms.toArray(new Term[0]);
  }

  public List<Term> terms() {
    return List.of(terms);
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (Term term : terms) {
      sum += term.value(x);
    }
    return sum;
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    double sum = 0;
    for (Term term : terms) {
      sum += term.evaluate(x, factor, slope);
    }
    return sum;
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    for (Term term : terms) {
      term.addMagnitudes(sizes);
    }
  }

  @Override
  public Growth growth(Norm norm) {
    return Arrays.stream(terms).map(term -> term.growth(norm)).reduce(Growth.ZERO, Growth::plus);
  }

  @Override
  public double floor() {
    return Arrays.stream(terms).mapToDouble(Term::floor).sum();
  }

  /** Each term is at most the level less the floors of the others. */
  @Override
  public double reach(double level) {
    double[] floors = Arrays.stream(terms).mapToDouble(Term::floor).toArray();
    double known = Arrays.stream(floors).filter(Double::isFinite).sum();
    long unknown = Arrays.stream(floors).filter(floor -> !Double.isFinite(floor)).count();
    double reach = Double.POSITIVE_INFINITY;
    for (int k = 0; k < terms.length; k++) {
      boolean finite = Double.isFinite(floors[k]);
      if (unknown == (finite ? 0 : 1)) {
        reach = Math.min(reach, terms[k].reach(level - known + (finite ? floors[k] : 0)));
      }
    }
    return reach;
  }

  @Override
  public void sample(
      double[] x, int batchSize, RandomGenerator random, double factor, double[] slope) {
    for (Term term : terms) {
      term.sample(x, batchSize, random, factor, slope);
    }
  }

  @Override
  public Growth sampleGrowth(Norm norm) {
    return Arrays.stream(terms)
        .map(term -> term.sampleGrowth(norm))
        .reduce(Growth.ZERO, Growth::plus);
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    for (Term term : terms) {
      term.addPieces(weight, over, pieces);
    }
  }
}
