package dev.switchback.function.softmax;

import dev.switchback.function.Growth;
import dev.switchback.function.Magnitudes;
import dev.switchback.function.Norm;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Σ w_g·log Σ exp(z), with the inner sum over each group's scores. */
public final class SoftmaxTerm implements Term {
  private final ScoreGroups groups;
  private final Selection all;
  private final Magnitudes magnitudes;
  private final double[][] shares;

  public SoftmaxTerm(ScoreGroups groups) {
    this.groups = groups;
    all = Selection.all(groups.classes() * groups.matrix().columns());
    magnitudes = new Magnitudes(groups.matrix(), false);
    shares = groups.newScores();
  }

  @Override
  public double value(double[] x) {
    return evaluate(x, 0, new double[x.length]);
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    return groups.evaluate(x, factor, shares, slope);
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    for (int k = 0; k < shares.length; k++) {
      Selection own = groups.variables(all, k);
      magnitudes.add(shares[k], own.open(sizes));
      own.scatter(sizes);
    }
  }

  /** A group's gradient is a weighted mean of its scores' gradients. */
  @Override
  public Growth growth(Norm norm) {
    double[][] lengths = new double[groups.classes()][];
    Arrays.setAll(lengths, k -> norm.on(groups.variables(all, k)).rowNorms(groups.matrix()));
    return new Growth(
        IntStream.range(0, groups.count())
            .mapToDouble(g -> groups.weights()[g] * groups.max(g, lengths))
            .sum(),
        0);
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(new Piece(weight, over, this, new Shape.Softmax(groups)));
  }
}
