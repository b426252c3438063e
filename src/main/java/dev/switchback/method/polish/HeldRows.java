package dev.switchback.method.polish;

import dev.switchback.function.LossRows;
import dev.switchback.function.Selection;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.dense.DenseKernels;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a piece that are not far out on a flat tail at some point, and so hold it there.
 *
 * @param all whether no row is on a tail
 * @param entries visits the entries of one of them, by the program's variables
 */
record HeldRows(int count, boolean all, BiConsumer<Integer, Matrix.EntryVisitor> entries) {
  /** A row is on its tail once its loss has less curvature than this. */
  private static final double FLAT = 1e-4;

  /** Null if the piece has no flat tail. */
  static @Nullable HeldRows of(Piece piece, double[] x) {
    if (piece.shape() instanceof Shape.Softmax softmax) {
      return of(softmax.groups(), piece.over(), x);
    }
    return piece.shape() instanceof Shape.Losses losses && hasTail(losses.loss())
        ? of(losses, piece.over(), x)
        : null;
  }

  /** Whether the loss falls for ever on one side, as exp(r) does and a hinge does not. */
  private static boolean hasTail(ConicLoss loss) {
    return loss.smooth()
        && ((loss.leastSubgradient() == 0 && loss.derivative(-1) > 0)
            || (loss.greatestSubgradient() == 0 && loss.derivative(1) < 0));
  }

  private static HeldRows of(Shape.Losses losses, Selection over, double[] x) {
    LossRows rows = losses.rows();
    double[] products = new double[rows.count()];
    DenseKernels.multiply(rows.matrix(), over.gather(x), products);
    int[] held =
        IntStream.range(0, products.length)
            .filter(
                i -> {
                  double residual = rows.sign(i) * products[i] - rows.offsets()[i];
                  boolean flat =
                      losses.loss().curvature(residual) < FLAT
                          && Math.abs(losses.loss().derivative(residual)) < 0.5;
                  return !flat && losses.weights()[i] > 0;
                })
            .toArray();
    return new HeldRows(
        held.length,
        held.length == products.length,
        (k, out) -> rows.matrix().forEachEntry(held[k], (j, a) -> out.visit(over.index(j), a)));
  }

  /** Each score whose share is not tiny holds its difference from the first such of its group. */
  private static HeldRows of(ScoreGroups groups, Selection over, double[] x) {
    double[][] shares = groups.newScores();
    groups.evaluate(over.gather(x), 1, shares, new double[over.size()]);
    int classes = groups.classes();
    IntStream.Builder found = IntStream.builder();
    for (int g = 0; g < groups.count(); g++) {
      int first = -1;
      for (int score = classes * groups.start(g); score < classes * groups.start(g + 1); score++) {
        if (shares[score % classes][score / classes] < FLAT * groups.weights()[g]) {
          continue;
        }
        if (first >= 0) {
          found.add(first).add(score);
        }
        first = first < 0 ? score : first;
      }
    }
    int[] pairs = found.build().toArray();
    Matrix matrix = groups.matrix();
    return new HeldRows(
        pairs.length / 2,
        pairs.length / 2 == classes * matrix.rows() - groups.count(),
        (k, out) -> {
          for (int side = 0; side < 2; side++) {
            int score = pairs[2 * k + side];
            int shift = score % classes * matrix.columns();
            double sign = 2 * side - 1;
            matrix.forEachEntry(
                score / classes, (j, a) -> out.visit(over.index(shift + j), sign * a));
          }
        });
  }
}
