package dev.switchback.method.newton.objective;

import dev.switchback.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of several sparse loss terms, one above the other, so that B = AᵀWA. */
public final class SparseRows {
  private static final int PROBED_COLUMNS = 31;

  private final int dimension;
  private final List<RowPart> parts;

  private SparseRows(int dimension, List<RowPart> parts) {
    this.dimension = dimension;
    this.parts = parts;
  }

  static @Nullable SparseRows of(int dimension, List<SmoothPart> all) {
    List<RowPart> parts = new ArrayList<>();
    for (SmoothPart part : all) {
      if (part instanceof RowPart loss
          && !(part instanceof CoupledPart)
          && loss.matrix instanceof SparseMatrix) {
        parts.add(loss);
      } else if (!(part instanceof QuadraticPart linear && linear.matrix() == null)) {
        return null;
      }
    }
    return new SparseRows(dimension, parts);
  }

  /** The products in AᵀA's lower triangle, which bound its entries. */
  public double pairs() {
    return parts.stream().mapToDouble(part -> RowHessian.pairs((SparseMatrix) part.matrix)).sum();
  }

  /** AᵀA's entries below the diagonal, judged by the median of some evenly spaced columns. */
  public double expectedGramEntries() {
    int stride = dimension / PROBED_COLUMNS + 1;
    BitSet[] neighbours = new BitSet[(dimension + stride - 1) / stride];
    Arrays.setAll(neighbours, k -> new BitSet());
    for (RowPart part : parts) {
      SparseMatrix own = (SparseMatrix) part.matrix;
      for (int i = 0; i < own.rows(); i++) {
        for (int p = own.start(i); p < own.start(i + 1); p++) {
          int variable = part.over.index(own.column(p));
          if (variable % stride == 0) {
            own.forEachEntry(
                i, (j, value) -> neighbours[variable / stride].set(part.over.index(j)));
          }
        }
      }
    }
    int[] degrees = Arrays.stream(neighbours).mapToInt(BitSet::cardinality).sorted().toArray();
    return dimension / 2.0 * degrees[degrees.length / 2];
  }

  public int dimension() {
    return dimension;
  }

  public long entries() {
    return parts.stream().mapToLong(part -> part.matrix.entries()).sum();
  }

  /** A, as a copy over all the variables. */
  public SparseMatrix matrix() {
    int[] row = new int[Math.toIntExact(entries())];
    int[] column = new int[row.length];
    double[] value = new double[row.length];
    int rows = 0;
    int count = 0;
    for (RowPart part : parts) {
      SparseMatrix own = (SparseMatrix) part.matrix;
      for (int i = 0; i < own.rows(); i++, rows++) {
        for (int p = own.start(i); p < own.start(i + 1); p++) {
          row[count] = rows;
          column[count] = part.over.index(own.column(p));
          value[count++] = own.value(p);
        }
      }
    }
    return SparseMatrix.ofTriplets(rows, dimension, row, column, value);
  }

  /** W's frozen diagonal. */
  public double[] curvatures() {
    return parts.stream().flatMapToDouble(part -> Arrays.stream(part.curvatures)).toArray();
  }
}
