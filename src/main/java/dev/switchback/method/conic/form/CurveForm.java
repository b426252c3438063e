package dev.switchback.method.conic.form;

import dev.switchback.function.LossRows;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.Curve;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sum of smooth losses in the objective as a {@link Curve}. Rows of several entries each get a
 * column that equals their residual.
 */
public final class CurveForm {
  private final SeparablePart part;
  private final int rows;
  private final int[] kept;
  private final int firstLoss;

  /** The first of the rows that define the residuals, or −1 if there are none. */
  private int firstRow = -1;

  /** Whether it is a sum that would need cones for each of its rows. */
  public static boolean suits(Shape.Losses shape) {
    return shape.reduction().additive()
        && shape.loss().smooth()
        && !ConicForm.of(shape.loss()).memberships().isEmpty();
  }

  CurveForm(ConicBuilder builder, SeparablePart part, Piece piece, Shape.Losses shape) {
    this.part = part;
    LossRows data = shape.rows();
    rows = data.count();
    kept = IntStream.range(0, rows).filter(i -> shape.weights()[i] > 0).toArray();
    double[] weights = Vectors.pick(shape.weights(), kept);
    Vectors.scale(piece.weight(), weights);
    Curve curve =
        new Curve(
            shape.loss(),
            new int[kept.length],
            Arrays.stream(kept).mapToDouble(data::sign).toArray(),
            Vectors.pick(data.offsets(), kept),
            weights);
    if (data.matrix() instanceof SparseMatrix sparse && isMonomial(sparse)) {
      place(curve, sparse, piece.over());
    } else if (kept.length > 0) {
      define(curve, builder, data, piece.over());
    }
    firstLoss = part.add(curve);
  }

  private boolean isMonomial(SparseMatrix matrix) {
    return Arrays.stream(kept)
        .allMatch(
            i -> matrix.start(i + 1) == matrix.start(i) + 1 && matrix.value(matrix.start(i)) != 0);
  }

  private void place(Curve curve, SparseMatrix matrix, Selection over) {
    for (int k = 0; k < kept.length; k++) {
      curve.columns()[k] = over.index(matrix.column(matrix.start(kept[k])));
      curve.factors()[k] *= matrix.value(matrix.start(kept[k]));
    }
  }

  private void define(Curve curve, ConicBuilder builder, LossRows data, Selection over) {
    int first = builder.addVariables(kept.length);
    firstRow = builder.addLinearRows(kept.length, true);
    int[] defining = IntStream.range(firstRow, firstRow + kept.length).toArray();
    builder.addData(builder.select(data.matrix(), kept), over, defining, curve.factors());
    for (int k = 0; k < kept.length; k++) {
      builder.add(firstRow + k, first + k, -1);
      builder.addConstant(firstRow + k, -curve.offsets()[k]);
      curve.columns()[k] = first + k;
    }
    Arrays.fill(curve.factors(), 1);
    Arrays.fill(curve.offsets(), 0);
  }

  PieceDual dual(ConicPoint point) {
    double[] own = part.multipliers(point.z(), firstLoss, kept.length);
    double[] u = new double[rows];
    for (int k = 0; k < kept.length; k++) {
      u[kept[k]] = firstRow < 0 ? own[k] : -point.z()[firstRow + k];
    }
    return PieceDual.of(u);
  }
}
