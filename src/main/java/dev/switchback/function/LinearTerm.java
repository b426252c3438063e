package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Vectors;
import java.util.List;

/** ⟨c,x⟩ + constant. */
public record LinearTerm(double[] coefficients, double constant) implements Term {

  @Override
  public double value(double[] x) {
    return Vectors.dot(coefficients, x) + constant;
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    Vectors.addScaled(factor, coefficients, slope);
    return value(x);
  }

  @Override
  public Growth growth(Norm norm) {
    return new Growth(norm.dual(coefficients), 0);
  }

  @Override
  public double floor() {
    return Vectors.maxAbs(coefficients) == 0 ? constant : Double.NEGATIVE_INFINITY;
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(new Piece(weight, over, this, new Shape.Linear(coefficients, constant)));
  }
}
