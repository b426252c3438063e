package dev.switchback.formula.array;

import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets.Lease;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A matrix that is opened once for all who hold it: the solver's terms, and the formulas. */
final class SharedSource implements MatrixSource {
  private final MatrixSource source;
  private final Meter meter;
  private final @Nullable Span place;
  private @Nullable Lease lease;
  private int holders;

  SharedSource(MatrixSource source, Meter meter, @Nullable Span place) {
    this.place = place;
    this.meter = meter;
    this.source = source;
  }

  @Override
  public int rows() {
    return source.rows();
  }

  @Override
  public int columns() {
    return source.columns();
  }

  @Override
  public @Nullable List<String> names() {
    return source.names();
  }

  @Override
  public Memory memory() {
    return source.memory();
  }

  @Override
  public synchronized Lease open() {
    if (lease == null) {
      lease =
          FormulaException.within(
              place,
              () -> {
                meter.check();
                return source.open();
              });
    }
    holders++;
    Matrix matrix = lease.matrix();
    return new Lease() {
      private boolean closed;

      @Override
      public Matrix matrix() {
        return matrix;
      }

      @Override
      public void close() {
        if (!closed) {
          closed = true;
          release();
        }
      }
    };
  }

  private synchronized void release() {
    if (--holders == 0 && lease != null) {
      lease.close();
      lease = null;
    }
  }
}
