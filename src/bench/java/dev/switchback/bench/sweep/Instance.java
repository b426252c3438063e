package dev.switchback.bench.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.MethodType;
import java.util.List;

/**
 * A problem whose data is already loaded, as a cached dataset is. Closing it frees the matrix.
 *
 * @param fields its JSON fields, in which $A stands for the matrix and $b for the vector
 */
record Instance(String fields, Matrix a, double[] b) implements Datasets, AutoCloseable {

  OpenProblem open(MethodType method, double seconds) {
    String json =
        "{%s, \"method\": {\"type\": \"%s\"}, \"limits\": {\"seconds\": %s}}"
            .formatted(fields, method.label(), seconds)
            .replace("$A", "{\"dataset\": \"A\"}")
            .replace("$b", "{\"dataset\": \"b\", \"column\": 0}");
    return new ProblemReader(SizeLimits.DEFAULT).read(json.getBytes(UTF_8), this).open();
  }

  @Override
  public MatrixSource matrix(MatrixQuery query) {
    return new Loaded(a, a.rows(), a.columns(), null, Memory.NONE);
  }

  @Override
  public ColumnSource column(ColumnQuery query) {
    return new Values(b.length, null, b.clone());
  }

  @Override
  public void close() {
    a.close();
  }

  private record Loaded(Matrix matrix, int rows, int columns, List<String> names, Memory memory)
      implements MatrixSource, Lease {
    @Override
    public Lease open() {
      return this;
    }

    @Override
    public void close() {
      // The instance owns the matrix.
    }
  }

  private record Values(int rows, List<String> levels, double[] read) implements ColumnSource {}
}
