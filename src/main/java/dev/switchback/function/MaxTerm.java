package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import java.util.Arrays;
import java.util.List;

/** The largest of one or more terms. */
public final class MaxTerm implements Term {
  private final Term[] branches;
  private int top;

  public MaxTerm(List<? extends Term> branches) {
    this.branches = branches.toArray(new Term[0]);
  }

  public List<Term> branches() {
    return List.of(branches);
  }

  @Override
  public double value(double[] x) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < branches.length; k++) {
      double value = branches[k].value(x);
      top = k == 0 || value > largest ? k : top;
      largest = Math.max(largest, value);
    }
    return largest;
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    double largest = value(x);
    branches[top].evaluate(x, factor, slope);
    return largest;
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    branches[top].addMagnitudes(sizes);
  }

  @Override
  public Growth growth(Norm norm) {
    return Arrays.stream(branches).map(term -> term.growth(norm)).reduce(Growth.ZERO, Growth::max);
  }

  @Override
  public double floor() {
    return Arrays.stream(branches).mapToDouble(Term::floor).max().orElseThrow();
  }

  @Override
  public double reach(double level) {
    return Arrays.stream(branches).mapToDouble(term -> term.reach(level)).min().orElseThrow();
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(new Piece(weight, over, this, new Shape.Maximum(branches())));
  }
}
