package dev.switchback.remote.pass;

import dev.switchback.linalg.Vectors;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.RowValue;
import java.util.List;
import java.util.stream.Stream;

/**
 * The data of a row term: in each row that passes the filter, a_i, b_i and a weight.
 *
 * @param weight at least 0
 */
public record RowLayout(RowValue filter, List<RowValue> entries, RowValue offset, RowValue weight)
    implements Cluster.Packer<RowBlock> {
  public RowLayout {
    entries = List.copyOf(entries);
  }

  /** All that it computes. */
  public List<RowValue> values() {
    return Stream.concat(entries.stream(), Stream.of(filter, offset, weight)).toList();
  }

  @Override
  public RowBlock pack(Batch batch) {
    int[] rows = batch.select(filter);
    int width = entries.size();
    double[] cells = new double[rows.length * width];
    for (int j = 0; j < width; j++) {
      double[] column = batch.values(entries.get(j));
      for (int i = 0; i < rows.length; i++) {
        cells[i * width + j] = column[rows[i]];
      }
    }
    return RowBlock.of(
        width,
        cells,
        Vectors.pick(batch.values(offset), rows),
        Vectors.pick(batch.values(weight), rows));
  }
}
