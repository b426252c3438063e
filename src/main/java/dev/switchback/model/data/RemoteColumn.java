package dev.switchback.model.data;

import dev.switchback.problem.Datasets;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.table.RowValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column that stays in a registered table. */
public record RemoteColumn(
    RemoteRows selection, List<Integer> used, RowValue value, @Nullable List<String> levels)
    implements RemoteSource, Datasets.ColumnSource {
  public RemoteColumn in(RemoteRows rows) {
    return new RemoteColumn(rows, used, value, levels);
  }

  @Override
  public int rows() {
    return selection.count();
  }

  @Override
  public double[] read() {
    throw RemoteSource.cannotLoad();
  }
}
