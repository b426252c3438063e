package dev.switchback.verify.cut;

import dev.switchback.function.LossRows;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.method.LinearConstraint;
import java.util.List;

/**
 * Finds the linear rows r ≥ 0 outside which a function is +∞, such as the arguments of logarithms.
 * Every point with a finite value meets them, so they give cuts like any constraint's rows.
 */
public record ArgumentRows(Selection over) implements Shape.Visitor<List<LinearConstraint>> {
  public static List<LinearConstraint> of(Term function, Selection over) {
    return Piece.of(function, over).stream()
        .flatMap(piece -> piece.shape().accept(new ArgumentRows(piece.over())).stream())
        .toList();
  }

  @Override
  public List<LinearConstraint> linear(Shape.Linear shape) {
    return List.of();
  }

  @Override
  public List<LinearConstraint> quadratic(Shape.Quadratic shape) {
    return List.of();
  }

  @Override
  public List<LinearConstraint> losses(Shape.Losses shape) {
    LossRows rows = shape.rows();
    if (!shape.loss().nonNegativeDomain() || rows.staysClearOfZero()) {
      return List.of();
    }
    Box sides = Box.free(rows.count());
    for (int i = 0; i < rows.count(); i++) {
      if (shape.weights()[i] > 0) {
        (rows.sign(i) > 0 ? sides.lower() : sides.upper())[i] = rows.sign(i) * rows.offsets()[i];
      }
    }
    return List.of(new LinearConstraint("", rows.matrix(), over, sides.lower(), sides.upper()));
  }

  @Override
  public List<LinearConstraint> softmax(Shape.Softmax shape) {
    return List.of();
  }

  @Override
  public List<LinearConstraint> distances(Shape.Distances shape) {
    return List.of();
  }

  @Override
  public List<LinearConstraint> norm(Shape.EuclideanNorm shape) {
    return List.of();
  }

  @Override
  public List<LinearConstraint> powerNorm(Shape.PowerNorm shape) {
    return norm(shape.euclidean());
  }

  @Override
  public List<LinearConstraint> spectral(Shape.Spectral shape) {
    return List.of();
  }

  @Override
  public List<LinearConstraint> maximum(Shape.Maximum shape) {
    return shape.branches().stream().flatMap(branch -> of(branch, over).stream()).toList();
  }

  @Override
  public List<LinearConstraint> oracle() {
    return List.of();
  }
}
