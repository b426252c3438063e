package dev.switchback.problem.data;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.model.data.MatrixSources;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.NumberList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A matrix written as a list of rows. */
record DenseRows(double[][] values) implements Datasets.MatrixSource {
  static @Nullable DenseRows read(Node node, int count) {
    double[][] rows = new double[count][];
    int first = -1;
    int faults = 0;
    for (int i = 0; i < count && faults < NumberList.MOST_FAULTS; i++) {
      Node item = node.item(i);
      double[] row = NumberList.ANY.read(item);
      if (row != null && row.length == 0) {
        row = item.expected("a row with a number for each variable");
      } else if (row != null && first >= 0 && row.length != rows[first].length) {
        row =
            item.fault(
                "This row has %s, but row %s has %s. Give every row the same length."
                    .formatted(Words.count(row.length, "entry"), first, rows[first].length));
      }
      if (row == null) {
        faults++;
      } else {
        rows[i] = row;
        first = first < 0 ? i : first;
      }
    }
    return faults == 0 ? new DenseRows(rows) : null;
  }

  @Override
  public int rows() {
    return values.length;
  }

  @Override
  public int columns() {
    return values[0].length;
  }

  @Override
  public @Nullable List<String> names() {
    return null;
  }

  @Override
  public Memory memory() {
    return Memory.of(0, (double) Double.BYTES * rows() * columns());
  }

  @Override
  public Datasets.Lease open() {
    return MatrixSources.owned(DenseMatrix.of(values));
  }
}
