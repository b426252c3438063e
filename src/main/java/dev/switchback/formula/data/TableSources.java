package dev.switchback.formula.data;

import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import dev.switchback.table.TableMatrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts between a table's planned matrices and the model's. */
final class TableSources {
  private TableSources() {}

  static MatrixSource toSource(TableMatrix planned) {
    return new MatrixSource() {
      @Override
      public int rows() {
        return planned.rows();
      }

      @Override
      public int columns() {
        return planned.columns();
      }

      @Override
      public @Nullable List<String> names() {
        return null;
      }

      @Override
      public Memory memory() {
        return new Memory(planned.heapBytes(), planned.offHeapBytes());
      }

      @Override
      public Datasets.Lease open() {
        TableMatrix.Lease lease = planned.open();
        return new Opened(lease.matrix(), lease::close);
      }
    };
  }

  static TableMatrix toTableMatrix(MatrixSource source) {
    return new TableMatrix() {
      @Override
      public int rows() {
        return source.rows();
      }

      @Override
      public int columns() {
        return source.columns();
      }

      @Override
      public long heapBytes() {
        return source.memory().heapBytes();
      }

      @Override
      public long offHeapBytes() {
        return source.memory().offHeapBytes();
      }

      @Override
      public TableMatrix.Lease open() {
        Datasets.Lease lease = source.open();
        return new Opened(lease.matrix(), lease::close);
      }
    };
  }

  private record Opened(@Override Matrix matrix, Runnable release)
      implements Datasets.Lease, TableMatrix.Lease {
    @Override
    public void close() {
      release.run();
    }
  }
}
