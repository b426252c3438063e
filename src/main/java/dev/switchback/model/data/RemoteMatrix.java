package dev.switchback.model.data;

import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.table.RowValue;
import java.util.List;

/** A matrix that stays in a registered table. */
public interface RemoteMatrix extends RemoteSource, Datasets.MatrixSource {
  /** One value for each of its columns. */
  List<RowValue> entries();

  /** The same columns in other rows. */
  RemoteMatrix in(RemoteRows rows);

  @Override
  default int rows() {
    return selection().count();
  }

  @Override
  default Memory memory() {
    return Memory.NONE;
  }

  @Override
  default Datasets.Lease open() {
    throw RemoteSource.cannotLoad();
  }
}
