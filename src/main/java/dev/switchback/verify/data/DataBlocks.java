package dev.switchback.verify.data;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/** Lists the matrices A through which a piece reads the variables, as A·x[over]. */
public record DataBlocks(Selection over) implements Shape.Visitor<List<DataBlocks.Block>> {
  public record Block(Matrix matrix, Selection over) {}

  /** Identities are left out, as their columns cannot be dependent. */
  public static List<Block> of(Piece piece) {
    return piece.shape().accept(new DataBlocks(piece.over())).stream()
        .filter(block -> !block.matrix().isIdentity())
        .toList();
  }

  @Override
  public List<Block> linear(Shape.Linear shape) {
    return List.of();
  }

  /** P holds squares, so a difference in the tenth digit is already lost in its entries. */
  @Override
  public List<Block> quadratic(Shape.Quadratic shape) {
    return List.of();
  }

  @Override
  public List<Block> losses(Shape.Losses shape) {
    return List.of(new Block(shape.rows().matrix(), over));
  }

  @Override
  public List<Block> softmax(Shape.Softmax shape) {
    return IntStream.range(0, shape.groups().classes())
        .mapToObj(k -> new Block(shape.groups().matrix(), shape.groups().variables(over, k)))
        .toList();
  }

  @Override
  public List<Block> distances(Shape.Distances shape) {
    return List.of();
  }

  @Override
  public List<Block> norm(Shape.EuclideanNorm shape) {
    return List.of(new Block(shape.matrix(), over));
  }

  @Override
  public List<Block> powerNorm(Shape.PowerNorm shape) {
    return norm(shape.euclidean());
  }

  @Override
  public List<Block> spectral(Shape.Spectral shape) {
    return List.of(new Block(shape.matrix(), over));
  }

  @Override
  public List<Block> maximum(Shape.Maximum shape) {
    return shape.branches().stream()
        .flatMap(branch -> Piece.of(branch, over).stream())
        .flatMap(piece -> of(piece).stream())
        .toList();
  }

  @Override
  public List<Block> oracle() {
    return List.of();
  }
}
