package dev.switchback.problem.data;

import dev.switchback.problem.Datasets.Lease;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import dev.switchback.problem.fault.Origin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A matrix whose faults at loading point at its place in the request. */
public record LocatedMatrix(MatrixSource source, Origin origin) implements MatrixSource {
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
  public Lease open() {
    return origin.load(source::open);
  }
}
